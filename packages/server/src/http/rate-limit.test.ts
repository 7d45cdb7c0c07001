import { login } from '@starlatch/webauth'
import { expect, test } from 'vitest'
import { http, loginServer, testKey, useLocalnet } from '#support'

const net = await useLocalnet()
const account = testKey().publicKey

async function limited(options?) {
  const clock = { ms: 1.8e12 }
  const { url } = await loginServer(net, {
    rateLimits: { login: 2 },
    now: () => clock.ms,
    ...options,
  })
  const ask = (forwarded?) =>
    http(`${url}/auth?account=${account}`, undefined, forwarded && { 'x-forwarded-for': forwarded })
  const statuses = async (...callers) => {
    const seen = []
    for (const caller of callers) seen.push((await ask(caller)).http)
    return seen
  }
  return { url, clock, ask, statuses }
}

test('a caller over the limit gets 429, and is served again after Retry-After', async () => {
  const { url, clock, ask, statuses } = await limited()
  expect(await statuses(undefined, undefined)).toEqual([200, 200])
  const refusal = await ask()
  expect([refusal.http, refusal.code, refusal.headers.get('retry-after')]).toEqual([
    429,
    'RATE_LIMITED',
    '30',
  ])
  expect((await http(`${url}/.well-known/jwks.json`)).http).toBe(200)
  clock.ms += 30_000
  expect(await statuses(undefined, undefined)).toEqual([200, 429])
})

test("the client's error says how long to wait", async () => {
  const { url, statuses } = await limited()
  await statuses(undefined, undefined)
  const key = testKey()
  const attempt = login({
    homeDomain: new URL(url).host,
    networkPassphrase: net.networkPassphrase,
    account: key.publicKey,
    signers: [key],
  })
  await expect(attempt).rejects.toMatchObject({ code: 'RATE_LIMITED', retryAfter: 30 })
})

test('X-Forwarded-For is not believed unless there is a proxy', async () => {
  expect(await (await limited()).statuses('192.0.2.1', '192.0.2.2', '192.0.2.3')).toEqual([
    200, 200, 429,
  ])
})

test('behind a proxy, each caller has a limit, and cannot escape it by writing the header', async () => {
  const { statuses } = await limited({ trustedProxies: 1 })
  expect(
    await statuses('192.0.2.1', 'a, 192.0.2.1:99', 'b, ::ffff:192.0.2.1', '192.0.2.1, 192.0.2.2'),
  ).toEqual([200, 200, 429, 200])
  expect(
    await statuses('2001:db8::1', '[2001:db8::2]:443', '2001:db8::3', '2001:db8:0:1::1'),
  ).toEqual([200, 200, 429, 200])
})

test("Express's own trust proxy setting is followed", async () => {
  const { statuses } = await limited({ before: (app) => app.set('trust proxy', 1) })
  expect(await statuses('192.0.2.1', '192.0.2.1', '192.0.2.2', '192.0.2.1')).toEqual([
    200, 200, 200, 429,
  ])
})
