// A buyer among sellers that lie, stall, redirect and lose their answers.
import { setTimeout } from 'node:timers/promises'
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { createClient, grantSession, listOwnRules, pauseGrant, pay } from '@starlatch/client'
import { callToHostFunction, entryFromXdr, generateSecret, sc } from '@starlatch/core'
import { nextLedger } from '@starlatch/rpc'
import { xdr } from '@stellar/stellar-sdk'
import { describe, expect, test } from 'vitest'
import {
  balanceOf,
  closing,
  codeOf,
  contractWasm,
  firstGeneration,
  fundedAccount,
  fundedKey,
  proxyTo,
  testKey,
  useLocalnet,
  XLM,
} from '#support'
import { freshClient, serving } from '../../../tests/support/x402.ts'
import { payingFetch, purchaseOf } from './index.ts'

const net = await useLocalnet()
const { nativeToken, usdcToken } = net.contracts
const facilitator = await createClient({ url: net.url, feePayer: fundedKey(net) })
const shop = fundedKey(net).publicKey
const maxPrice = { XLM: '2' }
const OFFER = {
  scheme: 'exact',
  network: 'stellar:localnet',
  asset: nativeToken,
  amount: String(XLM),
  payTo: shop,
  maxTimeoutSeconds: 300,
  extra: { areFeesSponsored: true },
}
const encode = (json) => Buffer.from(JSON.stringify(json)).toString('base64')
const keyed = (key = 'order-1') => ({ headers: { 'idempotency-key': key } })

/** `restart` gives the agent as a new process would have it. `signatures` and `rentCalls` count over all of them. */
async function newAgent(terms = {}, on = (owner) => owner) {
  const [owner, key] = [await fundedAccount(net, { signer: testKey() }), testKey()]
  const spend = [{ token: 'XLM', limit: '3', per: '1d', ...terms }]
  const grant = await grantSession(on(owner), { key, expiresIn: '30d', spend })
  const counts = { signatures: 0, rentCalls: 0 }
  const sign = (digest) => ++counts.signatures && key.sign(digest)
  async function restart() {
    const client = await freshClient(net)
    const submit = (signed) => ++counts.rentCalls && client.submit(signed)
    return { client: { ...client, submit }, address: owner.address, signers: [{ ...key, sign }] }
  }
  return { ...(await restart()), owner, grant, counts, restart }
}

const signedIn = (header) => {
  const { transaction } = JSON.parse(Buffer.from(header, 'base64')).payload
  const { hostFunction, auth } = xdr.TransactionEnvelope.fromXdr(transaction, 'base64').v1.tx
    .operations[0].body.value
  return { func: hostFunction, auth }
}

/** A seller whose `accepts` and `act` can be changed. `act` gets a payment, and by default settles it. */
async function newSeller(options = {}) {
  const seller = {
    accepts: [OFFER],
    payments: [],
    requests: [],
    act: ({ sell }) => sell(),
    ...options,
  }
  const { url } = await closing(
    serving(async (request, response) => {
      const body = Buffer.concat(await Array.fromAsync(request))
      seller.requests.push({
        method: request.method,
        url: request.url,
        headers: request.headers,
        body,
      })
      if (seller.before?.(request, response)) return
      const header = request.headers['payment-signature']
      const demand = (error) => {
        const required =
          seller.header ??
          encode({ x402Version: 2, error, resource: { url }, accepts: seller.accepts })
        response.writeHead(402, { 'payment-required': required }).end()
      }
      if (!header) return demand()
      const signed = signedIn(header)
      seller.payments.push(signed)
      const settle = async () => (await facilitator.submit(signed)).hash
      const answer = (transaction, status = 200, headers = {}) =>
        response
          .writeHead(status, {
            ...headers,
            'payment-response': encode({ success: true, transaction }),
          })
          .end('goods')
      const sell = () => settle().then(answer, ({ code }) => demand(code))
      await seller.act({ settle, answer, sell, demand, drop: () => response.destroy() })
    }),
  )
  return Object.assign(seller, { url })
}

const leftOf = async (agent) => (await listOwnRules(agent))[0].allowances[0].left
const spentBy = async ({ address }) => 10_000n * XLM - (await balanceOf(net, address))

describe('a request', async () => {
  const agent = await newAgent({ limit: '100' })
  const buy = payingFetch(agent, { maxPrice })

  const form = new FormData()
  form.set('file', new Blob([new Uint8Array([0, 255])]), 'a.bin')
  test.each([
    ['text', (url) => [url, { method: 'POST', body: 'größe' }]],
    ['a form', (url) => [new URL(url), { method: 'PUT', body: form }]],
    [
      'a stream',
      (url) => [url, { method: 'POST', body: new Blob(['abc']).stream(), duplex: 'half' }],
    ],
    [
      'a Request',
      (url) => [new Request(url, { method: 'PATCH', body: '{}', headers: { 'x-mine': '1' } })],
    ],
  ])('with %s as its body is sent again as it was', async (_, argumentsFor) => {
    const seller = await newSeller()
    expect(await (await buy(...argumentsFor(seller.url))).text()).toBe('goods')
    const [first, second] = seller.requests
    const { 'payment-signature': __, ...headers } = second.headers
    expect([first.body.length > 0, { ...second, headers }]).toEqual([true, first])
  })

  test('that needs no x402 payment gets its answer, and is no purchase', async () => {
    for (const status of [200, 402, 500]) {
      const seller = await newSeller({
        before: (_, response) => response.writeHead(status).end('as is'),
      })
      const response = await buy(seller.url)
      expect([response.status, await response.text(), purchaseOf(response)]).toEqual([
        status,
        'as is',
        undefined,
      ])
    }
  })

  test('takes the first offer that passes and that the grant allows', async () => {
    const accepts = [
      { scheme: 'exact', network: 'eip155:8453' },
      { ...OFFER, amount: String(3n * XLM) },
      { ...OFFER, asset: usdcToken },
      { ...OFFER, amount: '7' },
    ]
    const either = payingFetch(agent, { maxPrice: { XLM: '2', usdc: '2' } })
    const response = await either((await newSeller({ accepts })).url)
    expect(purchaseOf(response)).toMatchObject({ result: 'paid', price: '0.0000007', token: 'XLM' })
  })

  test.each([
    [1, 2],
    [60, 8],
    [300, 42],
    [1e9, 120],
  ])(
    'with a timeout of %i s is paid with a signature that lives %i ledgers',
    async (maxTimeoutSeconds, ledgers) => {
      const seller = await newSeller({
        accepts: [{ ...OFFER, maxTimeoutSeconds }],
        act: ({ demand }) => demand(),
      })
      await buy(seller.url)
      const { expiration } = entryFromXdr(seller.payments[0].auth[0])
      expect(expiration - (await nextLedger(net)).sequence + 1).toBe(ledgers)
    },
  )
})

describe('nothing is signed or sent', async () => {
  const agent = await newAgent({ maxPerCall: '1.5', to: [shop] })
  const offering = (change) => ({ accepts: [{ ...OFFER, ...change }] })

  test.each([
    ['one stroop over the price', offering({ amount: '20000001' }), 'PRICE_TOO_HIGH'],
    ['a token that is not listed', offering({ asset: usdcToken }), 'TOKEN_NOT_ALLOWED'],
    ['another network', offering({ network: 'stellar:pubnet' }), 'WRONG_NETWORK'],
    ['another scheme', offering({ scheme: 'upto' }), 'INVALID_OFFER'],
    ...['0', '-1', '1e3', '1.5', ' 1', '9'.repeat(99), 1].map((amount) => [
      `amount ${amount}`,
      offering({ amount }),
      'INVALID_OFFER',
    ]),
    ['a payee that is none', offering({ payTo: 'alice' }), 'INVALID_OFFER'],
    ['a token by its name', offering({ asset: 'XLM' }), 'INVALID_OFFER'],
    ['no timeout', offering({ maxTimeoutSeconds: undefined }), 'INVALID_OFFER'],
    ['a fee for the buyer', offering({ extra: { areFeesSponsored: false } }), 'INVALID_OFFER'],
    ['no offers', { accepts: [] }, 'INVALID_OFFER'],
    ['a header that is not base64', { header: '{"a"' }, 'INVALID_OFFER'],
    ['version 1', { header: encode({ x402Version: 1, accepts: [OFFER] }) }, 'INVALID_OFFER'],
    [
      'a dear offer among foreign ones',
      {
        accepts: [
          { ...OFFER, network: 'a:b' },
          { ...OFFER, amount: '90000000' },
        ],
      },
      'PRICE_TOO_HIGH',
    ],
    ["more than the grant's cap", offering({ amount: '16000000' }), 'CALL_CAP_EXCEEDED'],
    [
      'a payee that the grant does not list',
      offering({ payTo: fundedKey(net).publicKey }),
      'RECIPIENT_NOT_ALLOWED',
    ],
  ])('for %s', async (_, options, code) => {
    const [seller, purchases] = [await newSeller(options), []]
    const buy = payingFetch(agent, { maxPrice, onPurchase: (one) => purchases.push(one) })
    expect(await codeOf(buy(seller.url))).toBe(code)
    expect([agent.counts, seller.requests.length]).toEqual([{ signatures: 0, rentCalls: 0 }, 1])
    expect(purchases).toMatchObject([{ result: 'refused', code, url: `${seller.url}/` }])
  })

  test('under a grant that is paused', async () => {
    const paused = await newAgent()
    await pauseGrant(paused.owner, paused.grant)
    expect(await codeOf(payingFetch(paused, { maxPrice })((await newSeller()).url))).toBe(
      'RULE_PAUSED',
    )
    expect(paused.counts.signatures).toBe(0)
  })

  test.each([
    [undefined, 'INVALID_INPUT'],
    [{ maxPrice: {} }, 'INVALID_INPUT'],
    [{ maxPrice: '1' }, 'INVALID_INPUT'],
    [{ maxPrice: { XLM: 1 } }, 'INVALID_AMOUNT'],
    [{ maxPrice: { EURO: '1' } }, 'UNKNOWN_TOKEN'],
    [{ maxPrice: { XLM: '1', [nativeToken]: '9' } }, 'INVALID_INPUT'],
    [{ maxPrice, maxPerDay: '1' }, 'INVALID_INPUT'],
    [{ maxPrice, network: 'testnet' }, 'INVALID_INPUT'],
    [{ maxPrice, network: 'stellar:pubnet' }, 'WRONG_NETWORK'],
    [{ maxPrice, rentCallsPerDay: -1 }, 'INVALID_INPUT'],
    [{ maxPrice: { ' xlm ': '1' }, network: ' Stellar:Testnet ' }, 'OK'],
  ])('with the options %j, which give %s', async (options, code) => {
    expect(await codeOf(() => payingFetch(agent, options))).toBe(code)
  })
})

describe('a payment that a seller holds', () => {
  const stalling = () => newSeller({ act: ({ demand }) => demand('later') })

  test('counts against the limit until it lapses, and once if it is settled', async () => {
    const [agent, seller] = [await newAgent(), await stalling()]
    const buy = payingFetch(agent, { maxPrice })
    const responses = [await buy(seller.url), await buy(seller.url), await buy(seller.url)]
    expect(purchaseOf(responses[0])).toMatchObject({
      result: 'unsettled',
      status: 402,
      untrustedReason: 'later',
    })
    await expect(buy(seller.url)).rejects.toMatchObject({
      code: 'LIMIT_EXCEEDED',
      message: expect.stringContaining('sellers hold'),
    })
    expect(await codeOf(pay(agent, { token: 'XLM', to: shop, amount: '1' }))).toBe('LIMIT_EXCEEDED')
    await facilitator.submit(seller.payments[0])
    expect([await leftOf(agent), await leftOf(await agent.restart())]).toEqual(['0', '2'])
    net.advance({ ledgers: 43 })
    expect(await leftOf(agent)).toBe('2')
  })

  test('counts also for purchases that are made at the same moment', async () => {
    const [agent, seller] = [await newAgent(), await stalling()]
    const buy = payingFetch(agent, { maxPrice })
    const codes = await Promise.all(Array.from({ length: 8 }, () => codeOf(buy(seller.url))))
    expect(codes.toSorted()).toEqual([...Array(5).fill('LIMIT_EXCEEDED'), 'OK', 'OK', 'OK'])
    expect([seller.payments.length, agent.counts.rentCalls]).toEqual([3, 1])
  })

  test('counts after a restart, with a store', async () => {
    const [agent, seller, store] = [await newAgent({ limit: '1' }), await stalling(), new Map()]
    await payingFetch(agent, { maxPrice, store })(seller.url)
    const later = payingFetch(await agent.restart(), { maxPrice, store })
    expect(await codeOf(later(seller.url))).toBe('LIMIT_EXCEEDED')
  })
})

describe('an Idempotency-Key', () => {
  const losing = () => newSeller({ act: ({ settle, drop }) => settle().then(drop) })

  test('is paid once after a lost answer, also by a new process, and a new key pays again', async () => {
    const [agent, seller] = [await newAgent(), await losing()]
    const buy = payingFetch(agent, { maxPrice })
    const lost = await buy(seller.url, keyed()).catch((error) => error)
    expect(lost).toMatchObject({ code: 'TRANSACTION_UNCONFIRMED', hash: expect.any(String) })
    await expect(buy(seller.url, keyed('"order-1"'))).rejects.toMatchObject({
      code: 'ALREADY_PAID',
      hash: lost.hash,
    })
    seller.accepts = [{ ...OFFER, amount: '5' }]
    const restarted = payingFetch(await agent.restart(), { maxPrice })
    expect(await codeOf(restarted(seller.url, keyed()))).toBe('ALREADY_PAID')
    expect(await spentBy(agent)).toBe(XLM)
    expect((await restarted((await newSeller()).url, keyed())).status).toBe(200)
    expect(await codeOf(buy(seller.url, keyed(' ')))).toBe('INVALID_INPUT')
  })

  test('is paid once by requests at the same moment, of which one can give up its wait', async () => {
    const [agent, giveUp] = [await newAgent(), new AbortController()]
    const gaveUp = Promise.withResolvers()
    const seller = await newSeller({
      act: ({ sell }) => giveUp.abort() ?? gaveUp.promise.then(sell),
    })
    const buy = payingFetch(agent, { maxPrice })
    const first = codeOf(buy(seller.url, keyed()))
    const second = buy(seller.url, { ...keyed(), signal: giveUp.signal }).catch(gaveUp.resolve)
    const third = codeOf(buy(seller.url, keyed()))
    await second
    expect([await first, (await gaveUp.promise).name, await third]).toEqual([
      'OK',
      'AbortError',
      'ALREADY_PAID',
    ])
    expect(await spentBy(agent)).toBe(XLM)
  })

  test("is paid once though another process's note of its try was overwritten", async () => {
    const [agent, store] = [await newAgent(), new Map()]
    const seller = await newSeller({ act: ({ drop }) => drop() })
    const tryWith = async (store) =>
      codeOf(payingFetch(await agent.restart(), { maxPrice, store })(seller.url, keyed()))
    await tryWith(new Map())
    seller.accepts = [{ ...OFFER, payTo: fundedKey(net).publicKey }]
    await tryWith(store)
    await facilitator.submit(seller.payments[0])
    net.advance({ ledgers: 1000 })
    expect([await tryWith(store), seller.payments.length]).toEqual(['ALREADY_PAID', 2])
  })

  test('is not paid again on the word of a node that lists a transfer and cannot show it', async () => {
    const [agent, store, proxy] = [await newAgent(), new Map(), await proxyTo(net)]
    const seller = await newSeller({ act: ({ drop }) => drop() })
    await codeOf(payingFetch(agent, { maxPrice, store })(seller.url, keyed()))
    await facilitator.submit(seller.payments[0])
    net.advance({ ledgers: 1000 })
    proxy.fault = async ({ method, forward }) => {
      const answer = await forward()
      return method === 'getTransaction'
        ? { status: 'NOT_FOUND', latestLedger: answer.latestLedger }
        : answer
    }
    const misled = { ...agent, client: await createClient({ url: net.url, rpc: proxy.url }) }
    expect(await codeOf(payingFetch(misled, { maxPrice, store })(seller.url, keyed()))).toBe(
      'TRANSACTION_UNCONFIRMED',
    )
    expect(seller.payments.length).toBe(1)
  })

  test.each(['is handed over', 'is signed'])(
    'has the record of the try that was settled while a cheaper one %s',
    async (when) => {
      const [agent, purchases] = [await newAgent(), []]
      const seller = await newSeller({ act: ({ drop }) => drop() })
      const settleFirst = () => facilitator.submit(seller.payments[0])
      const review = async () =>
        when === 'is handed over' || !seller.payments[0] || !!(await settleFirst())
      const buy = payingFetch(
        { ...agent, review },
        { maxPrice, onPurchase: (one) => purchases.push(one) },
      )
      await codeOf(buy(seller.url, keyed()))
      seller.accepts = [{ ...OFFER, amount: '1', payTo: fundedKey(net).publicKey }]
      seller.act = async ({ answer }) => answer((await settleFirst()).hash)
      expect(await codeOf(buy(seller.url, keyed()))).toBe(
        when === 'is signed' ? 'ALREADY_PAID' : 'OK',
      )
      const latest = purchases.findLast(({ id }) => id === purchases[0].id)
      expect(latest).toMatchObject({
        result: 'paid',
        price: '1',
        payee: shop,
        hash: expect.any(String),
      })
    },
  )

  test('can be tried again if it was never settled, and a seller that kept every try gets one', async () => {
    const agent = await newAgent({ limit: '1.5' })
    const seller = await newSeller({ act: ({ drop }) => drop() })
    const buy = payingFetch(agent, { maxPrice })
    expect(await codeOf(buy(seller.url, keyed()))).toBe('TRANSACTION_UNCONFIRMED')
    net.advance({ ledgers: 1 })
    seller.act = ({ sell }) => sell()
    expect((await buy(seller.url, keyed())).status).toBe(200)
    expect(await codeOf(facilitator.submit(seller.payments[0]))).not.toBe('OK')
    expect(await spentBy(agent)).toBe(XLM)
  })

  test.each([
    ['settled behind its back', true, 1000, 'ALREADY_PAID'],
    ['never settled', false, 1000, 'OK'],
    ["older than the node's history", false, 200_000, 'TRANSACTION_UNCONFIRMED'],
  ])(
    'that was %s is known for that by a store, after the chain has forgotten its nonce',
    async (_, isSettled, ledgers, code) => {
      const [agent, store] = [await newAgent(), new Map()]
      const seller = await newSeller({ act: ({ drop }) => drop() })
      await codeOf(payingFetch(agent, { maxPrice, store })(seller.url, keyed()))
      if (isSettled) await facilitator.submit(seller.payments[0])
      net.advance({ ledgers })
      seller.act = ({ sell }) => sell()
      const later = payingFetch(await agent.restart(), { maxPrice, store })
      expect(await codeOf(later(seller.url, keyed()))).toBe(code)
      expect(await spentBy(agent)).toBe(code === 'TRANSACTION_UNCONFIRMED' ? 0n : XLM)
    },
  )

  test.each([
    [
      'cannot be written',
      { get: () => undefined, set: () => Promise.reject(new Error('full')) },
      'STORE_UNAVAILABLE',
    ],
    ['is damaged', { get: () => '{"version":1', set() {} }, 'DATA_UNREADABLE'],
    ['is from a newer release', { get: () => '{"version":2}', set() {} }, 'DATA_UNREADABLE'],
  ])('hands over nothing if the store %s', async (_, store, code) => {
    const [agent, seller] = [await newAgent(), await newSeller()]
    expect(await codeOf(payingFetch(agent, { maxPrice, store })(seller.url, keyed()))).toBe(code)
    expect([seller.payments, await leftOf(agent)]).toEqual([[], '3'])
  })
})

describe('a redirect', async () => {
  const agent = await newAgent({ limit: '100' })
  const buy = payingFetch(agent, { maxPrice })
  const redirecting = (status, location, when) => (request, response) =>
    when(request) && response.writeHead(status, { location }).end()
  const isPaid = ({ headers }) => 'payment-signature' in headers

  test('to another origin is followed without the payment, which is not paid there either', async () => {
    const other = await newSeller()
    const seller = await newSeller({ before: redirecting(307, other.url, isPaid) })
    const response = await buy(seller.url, { headers: { authorization: 'mine' } })
    expect([response.status, purchaseOf(response).result]).toEqual([402, 'unsettled'])
    const open = await newSeller({ before: redirecting(302, other.url, () => true) })
    await expect(buy(open.url)).rejects.toThrow('ask it directly')
    const seen = other.requests.flatMap(({ headers }) => [
      headers['payment-signature'],
      headers.authorization,
    ])
    expect(seen).toEqual(Array(4).fill(undefined))
  })

  test('back from another origin does not bring the payment back', async () => {
    const seller = await newSeller()
    const other = await newSeller({ before: redirecting(307, seller.url, () => true) })
    seller.before = redirecting(307, other.url, isPaid)
    expect((await buy(seller.url)).status).toBe(402)
    expect(seller.requests.map(isPaid)).toEqual([false, true, false])
  })

  test.each([
    [307, 'POST', 'x'],
    [303, 'GET', ''],
  ])('%i within the origin is paid where it leads', async (status, method, body) => {
    const seller = await newSeller({
      before: redirecting(status, '/new', ({ url }) => url === '/'),
    })
    expect(await buy(seller.url, { method: 'POST', body: 'x' })).toMatchObject({
      status: 200,
      redirected: true,
    })
    const sent = seller.requests.map((one) => [one.method, one.url, String(one.body)])
    expect(sent).toEqual([['POST', '/', 'x'], ...Array(2).fill([method, '/new', body])])
  })

  test('to the goods after the payment leaves a record of it', async () => {
    const files = await newSeller({ before: (_, response) => response.end('the file') })
    const act = async ({ settle, answer }) => answer(await settle(), 302, { location: files.url })
    const response = await buy((await newSeller({ act })).url)
    expect([await response.text(), purchaseOf(response).result]).toEqual(['the file', 'paid'])
  })

  test('is left to a caller who asks for that, and ends if it goes round', async () => {
    const seller = await newSeller({ before: redirecting(302, '/', () => true) })
    expect((await buy(seller.url, { redirect: 'manual' })).status).toBe(302)
    await expect(buy(seller.url, { redirect: 'error' })).rejects.toThrow('is "error"')
    await expect(buy(seller.url)).rejects.toThrow('too often')
  })
})

test('a seller that keeps changing its payee gets half of the rent calls of a day', async () => {
  const [agent, store] = [await newAgent({ limit: '100' }), new Map()]
  const newPayee = () => net.deploy(contractWasm('plain-account'), [sc.bytes(testKey().keyData)])
  async function rentCallsAfter(seller, purchases) {
    for (let i = 0; i < purchases; i++) {
      seller.accepts = [{ ...OFFER, payTo: newPayee() }]
      const buy = payingFetch(await agent.restart(), { maxPrice, store, rentCallsPerDay: 4 })
      expect((await buy(seller.url)).status).toBe(200)
    }
    return agent.counts.rentCalls
  }
  const sellers = [await newSeller(), await newSeller(), await newSeller()]
  const counts = []
  for (const seller of sellers) counts.push(await rentCallsAfter(seller, 3))
  net.advance({ seconds: 86_400 })
  expect([...counts, await rentCallsAfter(sellers[0], 1)]).toEqual([2, 4, 4, 5])
})

test("a sponsor's outage uses up no rent call, and a grant that no rent call can help gets none", async () => {
  const [agent, seller] = [
    await newAgent({ limit: '100' }),
    await newSeller({ act: ({ demand }) => demand() }),
  ]
  const options = { maxPrice, rentCallsPerDay: 2 }
  const unsponsored = await createClient({
    rpc: agent.client.rpc,
    networkPassphrase: net.networkPassphrase,
  })
  for (const _ of [1, 2]) await payingFetch({ ...agent, client: unsponsored }, options)(seller.url)
  await payingFetch(agent, options)(seller.url)
  expect([seller.payments.length, agent.counts.rentCalls]).toEqual([3, 1])

  const old = await newAgent({}, firstGeneration)
  await payingFetch(old, options)(seller.url)
  expect([seller.payments.length, old.counts.rentCalls]).toEqual([4, 0])
})

test('a signal ends the wait for a seller that stalls, also after garbage has been collected', async () => {
  setFlagsFromString('--expose-gc')
  const [agent, stop] = [await newAgent(), new AbortController()]
  const act = async () => {
    runInNewContext('gc')()
    await setTimeout(10)
    stop.abort()
  }
  const buying = payingFetch(agent, { maxPrice })((await newSeller({ act })).url, {
    signal: stop.signal,
  })
  await expect(buying).rejects.toMatchObject({
    code: 'TRANSACTION_UNCONFIRMED',
    cause: { name: 'AbortError' },
  })
})

describe("the operator's record", () => {
  test("has the chain's word, and not the seller's", async () => {
    const agent = await newAgent()
    const buy = payingFetch(agent, { maxPrice })
    const { hash: foreign } = await pay(agent.owner, { token: 'XLM', to: shop, amount: '1' })
    const boasting = await newSeller({ act: ({ answer }) => answer(foreign) })
    expect(purchaseOf(await buy(boasting.url))).toMatchObject({ result: 'unsettled', status: 200 })
    const idle = callToHostFunction({ contract: nativeToken, method: 'decimals' })
    const carrying = await newSeller({
      act: async ({ answer }) =>
        answer((await facilitator.submit({ func: idle, auth: carrying.payments[0].auth })).hash),
    })
    expect(purchaseOf(await buy(carrying.url))).toMatchObject({ result: 'unsettled', status: 200 })
    const hashes = []
    const act = async ({ settle, demand }) => hashes.push(await settle()) && demand('no\nmoney')
    const denying = await newSeller({ act })
    const purchase = purchaseOf(await buy(denying.url))
    expect(purchase).toMatchObject({
      result: 'paid',
      hash: hashes[0],
      status: 402,
      untrustedReason: 'no\\u{a}money',
    })
  })

  test('holds no secret of the URL, and a payment that cannot be recorded is not handed over', async () => {
    const [agent, seller, purchases] = [await newAgent(), await newSeller(), []]
    const onPurchase = (one) => purchases.push(one) && Promise.reject(new Error('disk full'))
    const url = `${seller.url}/a?q=1&api_key=hunter2&s=${generateSecret()}#part`
    await expect(payingFetch(agent, { maxPrice, onPurchase })(url)).rejects.toThrow('disk full')
    expect(purchases[0].url).toBe(`${seller.url}/a?q=1&api_key=hidden&s=<a secret key>`)
    await payingFetch(agent, { maxPrice })(url)
    expect([seller.payments.length, await leftOf(agent)]).toEqual([1, '2'])
  })
})
