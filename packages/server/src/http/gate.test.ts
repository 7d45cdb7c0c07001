import { once } from 'node:events'
import { request } from 'node:http'
import { encodeSignedCall, signCall } from '@starlatch/client'
import { callToHostFunction, sc } from '@starlatch/core'
import { login } from '@starlatch/webauth'
import { xdr } from '@stellar/stellar-sdk'
import { describe, expect, onTestFinished, test } from 'vitest'
import {
  codeOf,
  fundedAccount,
  fundedKey,
  http,
  keptLog,
  metric,
  proxyTo,
  serveEnv,
  serverOn,
  startServe,
  transfer,
  useLocalnet,
} from '#support'

const net = await useLocalnet()
const owner = await fundedAccount(net)
const payment = transfer(net, owner.address, net.contracts.factory, 1n)
const good = encodeSignedCall(await signCall(owner, payment))

const from = (n) => ({ 'x-forwarded-for': `192.0.2.${n}` })
const withArgs = (args) => {
  const { invokeContract } = callToHostFunction(payment)
  const call = new xdr.InvokeContractArgs({ ...invokeContract, args })
  return { func: xdr.HostFunction.hostFunctionTypeInvokeContract(call).toXdr('base64'), auth: [] }
}
const voids = (count) => withArgs(Array(count).fill(xdr.ScVal.scvVoid()))
const checking = async ({ url }, caller, body = good) =>
  (await http(`${url}/v1/check`, body, from(caller))).code

/** Starts checks whose bodies never end, and resolves once the server has them all in flight. */
async function stalled({ url }, caller, count, bytes = 100) {
  const headers = { ...from(caller), 'content-length': bytes, expect: '100-continue' }
  const open = Array.from({ length: count }, () =>
    request(`${url}/v1/check`, { method: 'POST', headers }).on('error', () => {}),
  )
  await Promise.all(open.map((one) => once(one, 'continue')))
  const hangUp = () => open.map((one) => one.destroy())
  onTestFinished(hangUp)
  return hangUp
}

const limited = (options) => serverOn(net, { relayer: false, trustedProxies: 1, ...options })

describe('requests in flight', () => {
  test('are limited for each caller, and a hang-up frees its place', async () => {
    const server = await limited({ maxInFlightPerCaller: 3 })
    await stalled(server, 1, 2)
    expect(await checking(server, 1)).toBe('OK')
    const hangUp = await stalled(server, 1, 1)
    const refusal = await http(`${server.url}/v1/check`, good, from(1))
    expect([refusal.http, refusal.code, refusal.headers.get('retry-after')]).toEqual([
      429,
      'RATE_LIMITED',
      '1',
    ])
    expect(await checking(server, 2)).toBe('OK')
    hangUp()
    await expect.poll(() => checking(server, 1)).toBe('OK')
  })

  test('are limited by default, and a large one counts as several', async () => {
    const server = await limited()
    await stalled(server, 1, 3, 256 * 1024)
    expect(await checking(server, 1)).toBe('OK')
    await stalled(server, 1, 1, 256 * 1024)
    expect(await checking(server, 1)).toBe('RATE_LIMITED')
  })

  test('count a body that declares no size as it comes', async () => {
    const server = await limited({ maxInFlightPerCaller: 4 })
    await stalled(server, 1, 1)
    const chunked = async (padding) => {
      const body = ReadableStream.from([Buffer.from(JSON.stringify(good) + ' '.repeat(padding))])
      const init = { method: 'POST', body, duplex: 'half', headers: from(1) }
      return (await (await fetch(`${server.url}/v1/check`, init)).json()).code
    }
    expect([await chunked(8000), await chunked(16_000)]).toEqual(['OK', 'RATE_LIMITED'])
  })

  test('are limited in all, with the last places kept for callers who have few', async () => {
    const server = await limited({ maxInFlight: 16 })
    await stalled(server, 1, 12)
    expect([await checking(server, 1), await checking(server, 2)]).toEqual(['SERVER_BUSY', 'OK'])
    await stalled(server, 2, 4)
    expect(await http(`${server.url}/v1/check`, good, from(3))).toMatchObject({
      http: 503,
      code: 'SERVER_BUSY',
    })
    expect((await http(`${server.url}/v1/health`)).http).toBe(200)
  })

  test('hold their place while the node is asked, also after the caller hangs up', async () => {
    const proxy = await proxyTo(net)
    const server = await limited({ rpc: proxy.url, index: false, maxInFlightPerCaller: 1 })
    const [asked, answer] = [Promise.withResolvers(), Promise.withResolvers()]
    proxy.fault = ({ method, forward }) => {
      if (method !== 'getLedgerEntries') return forward()
      asked.resolve()
      return answer.promise.then(forward)
    }
    const first = request(`${server.url}/v1/check`, { method: 'POST', headers: from(1) })
    first.on('error', () => {}).end(JSON.stringify(good))
    await asked.promise
    first.destroy()
    expect(await checking(server, 1)).toBe('RATE_LIMITED')
    answer.resolve()
    await expect.poll(() => checking(server, 1)).toBe('OK')
  })

  test.each([0, 1.5, '9', null])('cannot be limited to %s', async (maxInFlight) => {
    expect(await codeOf(limited({ maxInFlight }))).toBe('INVALID_CONFIG')
  })
})

test('large bodies have a rate of their own, which ordinary ones do not use up', async () => {
  const server = await limited({ rateLimits: { bodyKib: 100 }, now: () => 1.8e12 })
  const large = { ...good, padding: ' '.repeat(60 * 1024) }
  const codes = []
  for (const body of [large, large, good]) codes.push(await checking(server, 1, body))
  expect([...codes, await checking(server, 2, large)]).toEqual(['OK', 'RATE_LIMITED', 'OK', 'OK'])
})

test("only so many of a caller's refusals are logged, and all are counted", async () => {
  const statuses = []
  const logger = { ...keptLog().logger, info: ({ status }) => statuses.push(status) }
  const server = await limited({ rateLimits: { read: 2 }, now: () => 1.8e12, logger })
  await Promise.all(Array.from({ length: 312 }, () => checking(server, 1)))
  expect(statuses.filter((status) => status === 429)).toHaveLength(300)
  const refusals = 'http_request_seconds_count{method="POST",route="/v1/check",status="429"}'
  expect(await metric(server, refusals)).toBe(310)
})

describe.each(['/v1/check', '/v1/relay'])('the XDR of %s', (path) => {
  const nested = (depth) => (depth === 0 ? sc.u32(0) : sc.vec([nested(depth - 1)]))
  const wideEntry = async () => {
    const [entry] = (await signCall(owner, payment)).auth
    const fields = { ...entry.credentials.value, signature: sc.vec(Array(2000).fill(sc.u32(0))) }
    const credentials = xdr.SorobanCredentials.sorobanCredentialsAddress(
      new xdr.SorobanAddressCredentials(fields),
    )
    return new xdr.SorobanAuthorizationEntry({ ...entry, credentials }).toXdr('base64')
  }

  test.each([
    ['48,000 arguments', () => voids(48_000), 'TOO_LARGE'],
    [
      'values spread over entries',
      async () => ({ ...good, auth: Array(11).fill(await wideEntry()) }),
      'TOO_LARGE',
    ],
    [
      'too many values, and junk after them',
      () => ({ ...voids(30_000), auth: ['junk'] }),
      'TOO_LARGE',
    ],
    ['values nested 150 deep', () => withArgs([nested(150)]), 'INVALID_XDR'],
  ])('with %s is refused, and the node is not asked', async (_, make, code) => {
    const proxy = await proxyTo(net)
    const server = await serverOn(net, { rpc: proxy.url, index: false })
    proxy.calls.length = 0
    expect((await http(server.url + path, await make())).code).toBe(code)
    expect(proxy.calls.filter((method) => method !== 'getHealth')).toEqual([])
  })

  test('with 4,000 numbers, nested 50 deep, reaches the chain', async () => {
    const body = withArgs([nested(50), sc.vec(Array(4000).fill(sc.i128(1n)))])
    expect((await http(net.url + path, body)).code).toBe('CALL_FAILED')
  })
})

test('a server with a 256 MB heap answers waves of heavy checks with codes, and others sign in', async () => {
  const env = { NODE_OPTIONS: '--max-old-space-size=256', STARLATCH_TRUSTED_PROXIES: '1' }
  const server = await startServe(serveEnv(net, env))
  const key = fundedKey(net)
  const signIn = () =>
    login({
      homeDomain: 'localhost:8080',
      networkPassphrase: net.networkPassphrase,
      account: key.publicKey,
      signers: [key],
      fetch: (url, init) => fetch(url.replace('http://localhost:8080', server.url), init),
    })
  const codes = new Set()
  for (const [caller, call] of [voids(48_000), voids(19_000)].entries()) {
    const body = JSON.stringify(call)
    const wave = Array.from({ length: 150 }, () => checking(server, caller, body))
    expect(await codeOf(signIn)).toBe('OK')
    for (const code of await Promise.all(wave)) codes.add(code)
  }
  expect([...codes].sort()).toEqual(['CALL_FAILED', 'RATE_LIMITED', 'TOO_LARGE'])
})
