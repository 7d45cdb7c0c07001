// The layer between callers and nodes, behind proxies that fail, throttle and lie.
import { inspect } from 'node:util'
import { createClient, pay } from '@starlatch/client'
import { describe, expect, test } from 'vitest'
import {
  closing,
  codeOf,
  fundedAccount,
  fundedKey,
  proxyTo,
  startLocalnet,
  testKey,
  useLocalnet,
} from '#support'
import {
  accountKey,
  getTransaction,
  httpRpc,
  ledgerRange,
  networkOf,
  nextLedger,
  readContract,
  readEntries,
  seenLedger,
} from '../index.ts'

const net = await useLocalnet()
const { networkPassphrase } = net
const key = accountKey(fundedKey(net).publicKey)
const on = (...proxies) =>
  networkOf({ rpc: proxies.map(({ url }) => httpRpc(url)), networkPassphrase })
const read = (network) => readEntries(network, [key])
const status =
  (code, body = '', headers = {}) =>
  () =>
    new Response(body, { status: code, headers })
const failing = (times, fault) => (call) => (times-- > 0 ? fault(call) : call.forward())
const rpcError = (code, message) => () =>
  Response.json({ jsonrpc: '2.0', error: { code, message } })

/** Answers as a node of a public network that is so many ledgers and seconds further on. */
const shifted =
  (ledgers, seconds) =>
  async ({ forward }) => {
    const { localnet: _, ...reply } = await forward()
    const time =
      reply.latestLedgerCloseTime && String(Number(reply.latestLedgerCloseTime) + seconds)
    return { ...reply, latestLedger: reply.latestLedger + ledgers, latestLedgerCloseTime: time }
  }

describe('a read is tried again when the node', () => {
  test.each([
    ['answers 502', status(502)],
    ['cuts the connection', () => 'drop'],
    ['answers 429 without Retry-After', status(429)],
    ['throttles with a JSON-RPC error', rpcError(-32005, 'limit exceeded')],
    ['runs out of time inside', rpcError(-32001, 'request exceeded processing limit')],
    ['answers nonsense', () => ({ entries: 'none' })],
  ])('%s', async (_, fault) => {
    const proxy = await proxyTo(net)
    proxy.fault = failing(2, fault)
    expect((await read(on(proxy))).get(key).data.type).toBe('account')
    expect(proxy.calls).toHaveLength(3)
  })
})

test.each([
  ['a wrong API key', status(401)],
  ['wrong parameters', rpcError(-32602, 'invalid')],
])('what would be refused again is asked once: %s', async (_, fault) => {
  const proxy = await proxyTo(net)
  proxy.fault = fault
  expect([await codeOf(read(on(proxy))), proxy.calls.length]).toEqual(['NODE_UNAVAILABLE', 1])
})

describe('Retry-After', () => {
  test.each([
    ['in seconds', () => '1'],
    ['as a date', () => new Date(Date.now() + 2000).toUTCString()],
  ])('%s holds back every request to that node', async (_, value) => {
    const [proxy, arrivals] = [await proxyTo(net), []]
    const network = on(proxy)
    const throttled = Promise.withResolvers()
    proxy.fault = ({ forward }) => {
      if (arrivals.push(performance.now()) > 1) return forward()
      setTimeout(throttled.resolve, 300)
      return status(429, '', { 'retry-after': value() })()
    }
    await Promise.all([read(network), throttled.promise.then(() => ledgerRange(network))])
    expect(arrivals.slice(1).map((at) => at - arrivals[0] >= 1000)).toEqual([true, true])
  })

  test('that is too long to wait for is passed on at once, and heeded afterwards', async () => {
    const proxy = await proxyTo(net)
    const network = on(proxy)
    proxy.fault = status(429, '{"message":"monthly quota used"}', { 'retry-after': '120' })
    for (const _ of [1, 2]) {
      const error = await read(network).catch((error) => error)
      expect(error).toMatchObject({
        code: 'NODE_UNAVAILABLE',
        status: 429,
        reason: 'monthly quota used',
      })
      expect(error.retryAfter).toBeGreaterThan(100)
    }
    expect(proxy.calls).toHaveLength(1)
  })
})

test('throttling that goes on at any pace, as under a limit that others use up, starves no request', async () => {
  const proxy = await proxyTo(net)
  const network = on(proxy)
  proxy.fault = failing(7, status(429, '', { 'retry-after': '0' }))
  await read(network)
  const hashes = Array.from({ length: 36 }, (_, i) => String(i).padStart(64, '0'))
  const records = await Promise.all(hashes.map((hash) => getTransaction(network, hash)))
  expect(records.map(({ status }) => status)).toEqual(hashes.map(() => 'NOT_FOUND'))
})

describe('with several nodes', () => {
  test('the first is asked alone while it is well', async () => {
    const [first, spare] = [await proxyTo(net), await proxyTo(net)]
    const network = on(first, spare)
    for (const _ of [1, 2, 3]) await read(network)
    expect([first.calls.length, spare.calls]).toEqual([4, []])
  })

  test.each([
    ['is down', () => 'drop', 3],
    ['refuses the API key', status(403), 1],
    ['throttles', status(429, '', { 'retry-after': '60' }), 1],
  ])('one that %s is soon left alone', async (_, fault, tries) => {
    const [first, spare] = [await proxyTo(net), await proxyTo(net)]
    const network = on(first, spare)
    first.fault = fault
    for (let i = 0; i < 8; i++) expect((await read(network)).get(key)).toBeDefined()
    expect(first.calls).toHaveLength(tries)
  })

  test('one that hangs costs one timeout, and gets the requests back once it is well', async () => {
    const [first, spare] = [await proxyTo(net), await proxyTo(net)]
    const rpc = [httpRpc(first.url, { timeoutMs: 1000 }), spare.url]
    const network = networkOf({ rpc, networkPassphrase })
    first.fault = () => new Promise(() => {})
    for (const _ of [1, 2, 3]) await read(network)
    expect(first.calls).toHaveLength(1)
    first.fault = undefined
    const lastOfFirst = () => read(network).then(() => first.calls.at(-1))
    await expect.poll(lastOfFirst, { timeout: 30_000, interval: 500 }).toBe('getLedgerEntries')
  })

  test('a payment goes through while the first is down', async () => {
    const [first, owner] = [await proxyTo(net), await fundedAccount(net, { signer: testKey() })]
    first.fault = status(503)
    const client = await createClient({ url: net.url, rpc: [first.url, net.rpcUrl] })
    const payment = { token: 'XLM', to: fundedKey(net).publicKey, amount: '1' }
    expect(await codeOf(pay({ ...owner, client }, payment))).toBe('OK')
  })

  test('a spare on another network is refused at the start, or never used if it was down then', async () => {
    const [first, spare] = [await proxyTo(net), await proxyTo(net)]
    const elsewhere = async ({ forward }) => ({ ...(await forward()), passphrase: 'Another' })
    const connect = () => createClient({ rpc: [first.url, spare.url], networkPassphrase })
    spare.fault = elsewhere
    await expect(connect()).rejects.toThrow(/RPC node 2 is on network "Another"/)
    spare.fault = () => 'drop'
    const client = await connect()
    spare.fault = elsewhere
    first.fault = status(401)
    expect(await codeOf(read(client))).toBe('NODE_UNAVAILABLE')
    expect(spare.calls).not.toContain('getLedgerEntries')
  })

  test.each([[[]], [Array(9).fill(net.rpcUrl)], [[net.rpcUrl, 7]]])(
    'a list that cannot be used is refused',
    async (rpc) => {
      expect(await codeOf(createClient({ rpc, networkPassphrase }))).toBe('INVALID_INPUT')
    },
  )
})

test('a node that is down gets one request at a time, and the first success ends that', async () => {
  const proxy = await proxyTo(net)
  const network = on(proxy)
  proxy.fault = status(503)
  await codeOf(read(network))
  proxy.calls.length = 0
  const codes = await Promise.all(Array.from({ length: 30 }, () => codeOf(ledgerRange(network))))
  expect(new Set(codes)).toEqual(new Set(['NODE_UNAVAILABLE']))
  // Without the breaker it would be five tries for each.
  expect(proxy.calls.length).toBeLessThan(5 * 30 - 29)
  proxy.fault = undefined
  expect(await codeOf(read(network))).toBe('OK')
})

describe('an error', () => {
  const SECRETS = ['k3y-in-the-path', 'k3y+in/query', 'k3y-in-a-header']
  const keyed = (url, fetch?) => {
    const address = `${url}/v2/${SECRETS[0]}?apiKey=${encodeURIComponent(SECRETS[1])}`
    const headers = { authorization: `Bearer ${SECRETS[2]}` }
    return { networkPassphrase, rpc: httpRpc(address, { headers, fetch }) }
  }
  const leaks = (error) => /k3y/.exec(inspect(error, { depth: 10 }))

  test.each([
    ['JSON', (said) => status(403, JSON.stringify({ error: { message: said } }))],
    ['text', (said) => status(403, said)],
    ['a web page', (said) => status(403, `<html><title>${said}</title><body>…`)],
  ])("has the status and the provider's reason from %s, less any key", async (_, answering) => {
    const proxy = await proxyTo(net)
    proxy.fault = answering(`No plan for ${SECRETS.join(' ')}`)
    const error = await read(keyed(proxy.url)).catch((error) => error)
    expect(error).toMatchObject({
      code: 'NODE_UNAVAILABLE',
      status: 403,
      reason: 'No plan for … … …',
    })
    expect([error.message.includes(error.reason), leaks(error)]).toEqual([true, null])
  })

  test('keeps the cause, without the URL that some fetch functions put in it', async () => {
    const fetch = async (url) => {
      const cause = Object.assign(new Error('connect'), { code: 'ECONNREFUSED', url })
      throw new TypeError(`request to ${url} failed`, { cause })
    }
    const error = await keyed(net.url, fetch)
      .rpc.request('getHealth')
      .catch((error) => error)
    expect(error.cause).toMatchObject({ name: 'TypeError', cause: { code: 'ECONNREFUSED' } })
    expect([error.cause.message, leaks(error)]).toEqual([`request to ${net.url} failed`, null])
  })
})

describe('state that is older than what has been seen', () => {
  async function afterAnOldAnswer() {
    const proxy = await proxyTo(net)
    const network = on(proxy)
    const old = await net.rpc.request('getLedgerEntries', { keys: [key.toXdr('base64')] })
    net.advance({ ledgers: 2 })
    await read(network)
    return { proxy, network, old }
  }

  test('is asked for again until a node has caught up', async () => {
    const { proxy, network, old } = await afterAnOldAnswer()
    proxy.fault = failing(3, () => old)
    expect((await read(network)).ledger).toBe(old.latestLedger + 2)
  })

  test('is refused if none does', async () => {
    const { proxy, network, old } = await afterAnOldAnswer()
    proxy.fault = () => old
    await expect(read(network)).rejects.toThrow(/did not catch up with ledger/)
  })

  test('is taken after the localnet has been reverted', async () => {
    const own = await closing(startLocalnet())
    const [network, snapshot] = [on({ url: own.rpcUrl }), own.snapshot()]
    const { sequence } = await nextLedger(network)
    own.advance({ ledgers: 50 })
    await nextLedger(network)
    own.revert(snapshot)
    expect((await readEntries(network, [key])).ledger).toBe(sequence - 1)
  })

  test('is taken after a reset, which shows as a lower ledger that closed much later', async () => {
    const proxy = await proxyTo(net)
    const network = on(proxy)
    proxy.fault = shifted(5_000_000, -3600)
    const before = await nextLedger(network)
    proxy.fault = shifted(0, 0)
    expect((await nextLedger(network)).sequence).toBe(before.sequence - 5_000_000)
    expect((await read(network)).get(key)).toBeDefined()
  })

  test('is taken a few minutes after one answer named a ledger that is not to come', async () => {
    const proxy = await proxyTo(net)
    const network = on(proxy)
    proxy.fault = shifted(0, 0)
    const { sequence } = await nextLedger(network)
    proxy.fault = shifted(50_000_000, 0)
    await read(network)
    const later = [shifted(20, 100), shifted(40, 200)]
    proxy.fault = (call) => (later.length > 1 ? later.shift() : later[0])(call)
    expect((await nextLedger(network)).sequence).toBe(sequence + 40)
  })

  test.each([
    ['URL', () => ({ rpc: net.rpcUrl })],
    ['list', () => ({ rpc: [net.rpcUrl, net.rpc] })],
    ['URL and fetch', () => ({ rpc: net.rpcUrl, fetch })],
  ])('includes what was seen by another client with the same %s', async (_, options) => {
    const [one, other] = [1, 2].map(() => networkOf({ ...options(), networkPassphrase }))
    net.advance({ ledgers: 1 })
    const { ledger } = await read(one)
    expect(seenLedger(other)).toBe(ledger)
  })
})

test('a simulation that the node turns down unrun keeps its reason, and is not taken for lag', async () => {
  const proxy = await proxyTo(net)
  const network = on(proxy)
  await read(network)
  proxy.fault = () => ({ error: 'Could not unmarshal transaction', latestLedger: 0 })
  const call = { contract: net.contracts.nativeToken, method: 'decimals', args: [] }
  await expect(readContract(network, call)).rejects.toMatchObject({
    reason: 'Could not unmarshal transaction',
  })
  expect(proxy.calls).toEqual(['getLedgerEntries', 'simulateTransaction'])
})

test('reads that begin together are one request', async () => {
  const proxy = await proxyTo(net)
  const [network, other] = [on(proxy), accountKey(testKey().publicKey)]
  const [mine, theirs] = await Promise.all([read(network), readEntries(network, [other])])
  expect([mine.get(key).data.type, theirs.get(other), proxy.calls.length]).toEqual([
    'account',
    undefined,
    1,
  ])
})
