// The relayer on a localnet that closes ledgers on a timer, behind a proxy that misbehaves.
import { grantSession, revokeSession, signCall } from '@starlatch/client'
import { entryFromXdr, entryToXdr } from '@starlatch/core'
import { accountKey, baseAddress, getTransaction, readClassicAccount } from '@starlatch/rpc'
import { xdr } from '@stellar/stellar-sdk'
import { describe, expect, test } from 'vitest'
import {
  altered,
  balanceOf,
  bearer,
  fundedAccount,
  fundedKey,
  history,
  http,
  lateByALedger,
  OPERATOR_TOKEN,
  proxyTo,
  relay,
  serverOn,
  stockSession,
  testKey,
  transfer,
  useLocalnet,
  XLM,
} from '#support'

const net = await useLocalnet({ ledgerMs: 200 })
const owner = await fundedAccount(net, { signer: testKey() })
const shop = net.contracts.factory
const payment = (amount = 1n, account = owner, options?) =>
  signCall(account, {
    ...transfer(net, account.address, shop, amount),
    validForLedgers: 2000,
    ...options,
  })
const envelopeOf = (text) => xdr.TransactionEnvelope.fromXdr(text, 'base64').feeBump.tx
const bidOf = (text) =>
  (envelopeOf(text).fee - envelopeOf(text).innerTx.v1.tx.ext.sorobanData.resourceFee) / 2n
const refusing = (name) => ({
  status: 'ERROR',
  errorResultXdr: new xdr.TransactionResult({
    feeCharged: 0n,
    result: xdr.TransactionResultResult[name](),
    ext: xdr.TransactionResultExt.v0(),
  }).toXdr('base64'),
})

/** `sends` has each envelope that reached the proxy. `onSend` decides their fate. */
async function behindProxy(relayer?) {
  const proxy = await proxyTo(net)
  const server = await serverOn(net, { rpc: proxy.url, relayer })
  const sponsorBalance = async () =>
    (await readClassicAccount(net, server.relayer.sponsorKey.publicKey)).balance
  const [shopBefore, sponsorBefore] = [await balanceOf(net, shop), await sponsorBalance()]
  const stage = {
    ...server,
    proxy,
    sends: [],
    onSend: ({ forward }) => forward(),
    onOther: ({ forward }) => forward(),
  }
  proxy.fault = (call) =>
    call.method === 'sendTransaction'
      ? stage.onSend(call, stage.sends.push(call.params.transaction))
      : stage.onOther(call)
  return Object.assign(stage, {
    paid: async () => (await balanceOf(net, shop)) - shopBefore,
    fees: async () => sponsorBefore - (await sponsorBalance()),
  })
}

test('a call goes out from a channel in a fee bump that counts the resource fee once', async () => {
  const server = await behindProxy()
  const { hash } = await relay(server, await payment())
  const { envelopeXdr, resultXdr } = await getTransaction(net, hash)
  const { feeSource, innerTx } = envelopeOf(envelopeXdr)
  expect([baseAddress(feeSource), bidOf(envelopeXdr)]).toEqual([
    server.relayer.sponsorKey.publicKey,
    1000n,
  ])
  expect((await readClassicAccount(net, baseAddress(innerTx.v1.tx.sourceAccount))).balance).toBe(
    XLM,
  )
  expect(await server.fees()).toBe(xdr.TransactionResult.fromXdr(resultXdr, 'base64').feeCharged)
})

test('many calls share few channels, several to a ledger, and all land', async () => {
  const server = await behindProxy()
  const replies = await Promise.all(
    (await Promise.all(Array.from({ length: 9 }, () => payment()))).map((signed) =>
      relay(server, signed),
    ),
  )
  const records = await Promise.all(replies.map(({ hash }) => getTransaction(net, hash)))
  expect(
    new Set(
      records.map(({ envelopeXdr }) =>
        baseAddress(envelopeOf(envelopeXdr).innerTx.v1.tx.sourceAccount),
      ),
    ).size,
  ).toBeLessThanOrEqual(3)
  expect(await server.paid()).toBe(9n)
})

test('the same request, at once, later and after a restart, gets the same answer and is paid once', async () => {
  const [server, signed] = [await behindProxy(), await payment()]
  const replies = await Promise.all([
    relay(server, signed),
    relay(server, signed),
    relay(server, signed),
  ])
  await server.stop()
  await server.start()
  replies.push(await relay(server, signed))
  expect([
    new Set(replies.map(({ text }) => text)).size,
    replies[0].status,
    await server.paid(),
  ]).toEqual([1, 'SUCCESS', 1n])
})

describe('it pays once, and only reports what a ledger holds, when the node', () => {
  test.each([
    ['says TRY_AGAIN_LATER', () => ({ status: 'TRY_AGAIN_LATER' })],
    ['says DUPLICATE of a transaction that it has lost', () => ({ status: 'DUPLICATE' })],
    [
      'takes the transaction and loses its answer',
      async ({ forward }) => (await forward()) && 'drop',
    ],
    [
      'takes the transaction and says that its sequence number is bad',
      async ({ forward }) => (await forward()) && refusing('txBadSeq'),
    ],
    ['fails with a 502', () => new Response('', { status: 502 })],
  ])('%s', async (_, fault) => {
    const server = await behindProxy()
    server.onSend = (call, count) => (count === 1 ? fault(call) : call.forward())
    const { hash } = await relay(server, await payment())
    expect([(await getTransaction(net, hash)).status, await server.paid()]).toEqual(['SUCCESS', 1n])
  })
})

test('a call that lands in its last possible ledger is not sent anew, though the node is slow to show it', async () => {
  const server = await behindProxy()
  server.proxy.fault = lateByALedger()
  expect([(await relay(server, await payment())).status, await server.paid()]).toEqual([
    'SUCCESS',
    1n,
  ])
  expect(server.proxy.calls.filter((method) => method === 'simulateTransaction')).toHaveLength(1)
})

describe('a fee that is too low', () => {
  const needing = (bid) => (call) =>
    bidOf(call.params.transaction) < bid ? refusing('txInsufficientFee') : call.forward()

  test('is raised around the same inner transaction', async () => {
    const server = await behindProxy()
    server.onSend = needing(50_000n)
    expect((await relay(server, await payment())).status).toBe('SUCCESS')
    expect(server.sends.map(bidOf).slice(0, 3)).toEqual([1000n, 10_000n, 100_000n])
    expect(new Set(server.sends.map((text) => envelopeOf(text).innerTx.toXdr('base64'))).size).toBe(
      1,
    )
  })

  test('is not raised past the cap, and the call can be sent again later', async () => {
    const [server, signed] = [await behindProxy({ maxFee: '0.5' }), await payment()]
    server.onSend = needing(10n ** 7n)
    expect(await relay(server, signed)).toMatchObject({ http: 400, code: 'FEE_TOO_HIGH' })
    expect([
      server.sends.every((text) => envelopeOf(text).fee <= XLM / 2n),
      await server.fees(),
    ]).toEqual([true, 0n])
    server.onSend = needing(0n)
    expect((await relay(server, signed)).status).toBe('SUCCESS')
  })
})

describe('a channel', () => {
  const sequenceOf = (text) => envelopeOf(text).innerTx.v1.tx.seqNum

  test('is held after a timeout until the outcome is known, and the job goes on', async () => {
    const [server, first, second] = [
      await behindProxy({ channels: 1, timeoutMs: 700 }),
      await payment(),
      await payment(),
    ]
    server.onOther = ({ method, forward }) => (method === 'getTransaction' ? 'drop' : forward())
    await expect
      .poll(() => relay(server, first), { timeout: 20_000 })
      .toMatchObject({ http: 504, code: 'TRANSACTION_UNCONFIRMED', hash: expect.any(String) })
    expect([
      (await relay(server, second)).http,
      new Set(server.sends.map(sequenceOf)).size,
    ]).toEqual([504, 1])
    server.onOther = ({ forward }) => forward()
    await expect
      .poll(async () => [(await relay(server, first)).http, (await relay(server, second)).http], {
        timeout: 20_000,
      })
      .toEqual([200, 200])
    expect(await server.paid()).toBe(2n)
  })

  test('is used again at once, though the node still shows its old sequence number', async () => {
    const server = await behindProxy({ channels: 1 })
    await relay(server, await payment())
    const key = accountKey(
      baseAddress(envelopeOf(server.sends[0]).innerTx.v1.tx.sourceAccount),
    ).toXdr('base64')
    const stale = await net.rpc.request('getLedgerEntries', { keys: [key] })
    server.onOther = ({ params, forward }) => (params?.keys?.[0] === key ? stale : forward())
    for (const _ of [1, 2]) expect((await relay(server, await payment())).status).toBe('SUCCESS')
    const sequences = [...new Set(server.sends.map(sequenceOf))]
    expect(sequences).toEqual([0n, 1n, 2n].map((step) => sequences[0] + step))
  })

  test('takes a new transaction with the same sequence number once the old one can no longer land', async () => {
    const server = await behindProxy({ channels: 1 })
    const innerOf = (text) => envelopeOf(text).innerTx.toXdr('base64')
    server.onSend = (call) =>
      innerOf(call.params.transaction) === innerOf(server.sends[0])
        ? { status: 'PENDING' }
        : call.forward()
    expect((await relay(server, await payment())).status).toBe('SUCCESS')
    expect([
      new Set(server.sends.map(innerOf)).size,
      new Set(server.sends.map(sequenceOf)).size,
      await server.paid(),
    ]).toEqual([2, 1, 1n])
  })
})

test('a job is stored before it is sent, and a restart settles it unasked', async () => {
  const server = await behindProxy({ timeoutMs: 300 })
  server.onSend = () => 'drop'
  expect((await relay(server, await payment())).http).toBe(504)
  await server.stop()
  server.onSend = ({ forward }) => forward()
  await server.start()
  await expect.poll(server.paid, { timeout: 30_000 }).toBe(1n)
})

describe('calls in flight count, so a burst burns no fee on what must fail:', () => {
  async function burst(calls) {
    const server = await behindProxy()
    const replies = await Promise.all(
      (await Promise.all(calls)).map((signed) => relay(server, signed)),
    )
    const records = await Promise.all(
      replies.filter(({ hash }) => hash).map(({ hash }) => getTransaction(net, hash)),
    )
    expect(records.filter(({ status }) => status !== 'SUCCESS')).toEqual([])
    return replies.map(({ code = 'OK' }) => code).sort()
  }
  const sixOf = (make) => Array.from({ length: 6 }, make)

  test.each(['the permissions policy', 'the stock limit'])(
    'against a limit of %s',
    async (policy) => {
      const key = testKey()
      const agent =
        policy === 'the stock limit' ? await stockSession(net, owner) : { ...owner, signers: [key] }
      if (!agent.key)
        await grantSession(owner, {
          key,
          expiresIn: '1h',
          spend: [{ token: 'XLM', limit: '10', per: '1d' }],
        })
      expect(await burst(sixOf(() => payment(3n * XLM, agent)))).toEqual([
        ...Array(3).fill('LIMIT_EXCEEDED'),
        'OK',
        'OK',
        'OK',
      ])
    },
  )

  test('against the balance', async () => {
    const account = await fundedAccount(net, { signer: testKey() })
    expect(await burst(sixOf(() => payment(4000n * XLM, account)))).toEqual([
      ...Array(4).fill('INSUFFICIENT_BALANCE'),
      'OK',
      'OK',
    ])
  })

  test('against a nonce', async () => {
    expect(
      await burst([1n, 2n, 3n].map((amount) => payment(amount, owner, { nonce: 77n }))),
    ).toEqual(['NONCE_USED', 'NONCE_USED', 'OK'])
  })
})

test('an entry for the sponsor or a channel is refused, and so is one that the call does not use', async () => {
  const [server, signed] = [await behindProxy(), await payment()]
  await relay(server, await payment())
  const channel = baseAddress(envelopeOf(server.sends[0]).innerTx.v1.tx.sourceAccount)
  for (const address of [server.relayer.sponsorKey.publicKey, channel]) {
    expect(
      (
        await relay(
          server,
          altered(signed, () => ({ address })),
        )
      ).code,
    ).toBe('PAYER_AUTH_REFUSED')
  }
  const victim = await fundedAccount(net, { signer: testKey() })
  const unused = entryToXdr({ ...entryFromXdr(signed.auth[0]), address: victim.address })
  expect(await relay(server, { ...signed, auth: [unused, ...signed.auth] })).toMatchObject({
    http: 400,
    code: 'AUTH_MALFORMED',
  })
})

describe('a revocation', () => {
  const spend = [{ token: 'XLM', limit: '10', per: '1d' }]

  test("goes before the key's queued payments, which are then reported as refused", async () => {
    const [account, key] = [await fundedAccount(net, { signer: testKey() }), testKey()]
    const { ruleId } = await grantSession(account, { key, expiresIn: '1d', spend })
    const server = await behindProxy({ channels: 1 })
    const unfinished = async () =>
      (await http(`${server.url}/v1/metrics`, undefined, bearer(OPERATOR_TOKEN))).text.match(
        /^starlatch_relay_jobs_unfinished (\d+)/m,
      )[1]
    const gate = Promise.withResolvers()
    server.onSend = ({ forward }) => gate.promise.then(() => forward())

    const calls = await Promise.all(
      [1n, 2n, 3n].map((n) => payment(n, { ...account, signers: [key] })),
    )
    const replies = Promise.all(calls.map((call) => relay(server, call)))
    await expect
      .poll(async () => [await unfinished(), server.sends.length > 0])
      .toEqual(['3', true])
    const revoked = revokeSession({ ...account, client: server.client }, { ruleId })
    await expect.poll(unfinished).toBe('4')
    gate.resolve()
    await revoked
    expect((await replies).map(({ code = 'OK' }) => code).sort()).toEqual([
      'OK',
      'RULE_NOT_FOUND',
      'RULE_NOT_FOUND',
    ])
    const filter = { types: ['payment.refused'], loginToken: OPERATOR_TOKEN }
    const refusal = { code: 'RULE_NOT_FOUND', ruleId, keys: [key.publicKey], counterparty: shop }
    expect(await history({ ...account, client: server.client }, filter)).toMatchObject([
      refusal,
      refusal,
    ])
  })
})

test('a KMS that hangs fails the request, and holds up no other for long', async () => {
  const key = fundedKey(net)
  let hangs = false
  const signingKey = {
    ...key,
    sign: (digest) => (hangs ? new Promise(() => {}) : key.sign(digest)),
  }
  const [server, signed] = [await serverOn(net, { signingKey }), await payment()]
  hangs = true
  expect(await relay(server, signed)).toMatchObject({ http: 503, code: 'SIGNER_UNAVAILABLE' })
  hangs = false
  expect((await relay(server, signed)).status).toBe('SUCCESS')
})
