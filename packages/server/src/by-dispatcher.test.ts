// The server's way to its node, held to what `fetch` does with the same answers.
import { text } from 'node:stream/consumers'
import { gzipSync } from 'node:zlib'
import { byFetch, fetchBytes } from '@starlatch/rpc'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { closing, listen } from '#support'
import { byDispatcher } from './by-dispatcher.ts'

const DISPATCHERS = [1, 2].map((version) => Symbol.for(`undici.globalDispatcher.${version}`))

/** A loopback peer. One `fetch` comes first, as in a server, where it sets up the dispatcher. */
async function peer(answer) {
  const { url } = await closing(
    listen((request, response) =>
      request.method === 'GET' ? response.end() : answer(response, request),
    ),
  )
  await fetch(url)
  return url
}

const exchangeWith = (url, more = {}) => ({
  url,
  body: { id: 1 },
  maxBytes: 1000,
  unavailable: 'NODE_UNAVAILABLE',
  ...more,
})

const zipped = (content) => (response) =>
  response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(content))

describe.each([
  ['fetch', byFetch],
  ['the dispatcher', byDispatcher],
])('through %s', (_, carrier) => {
  const outcome = async (answer, more?) =>
    fetchBytes(exchangeWith(await peer(answer), more), carrier).then(
      ({ bytes }) => new TextDecoder().decode(bytes),
      ({ code, message }) => `${code} ${message.replace(/^\S+ /, '')}`,
    )

  test('sends the path, the query, the headers and the body, and returns any status', async () => {
    const url = await peer(async (response, request) => {
      const { 'x-api-key': key, 'content-type': type } = request.headers
      response.writeHead(429, { 'Retry-After': '7' })
      response.end([request.url, key, type, await text(request)].join(' '))
    })
    const headers = { 'X-Api-Key': 'secret\n' }
    const answer = await fetchBytes(exchangeWith(`${url}/v1/é?k=1#no`, { headers }), carrier)
    expect([answer.status, answer.headers.get('retry-after'), answer.headers.get('no')]).toEqual([
      429,
      '7',
      null,
    ])
    expect(new TextDecoder().decode(answer.bytes)).toBe(
      '/v1/%C3%A9?k=1 secret application/json {"id":1}',
    )
  })

  test('unpacks gzip, and caps an answer both as sent and unpacked', async () => {
    const tooLarge = 'NODE_UNAVAILABLE sent more than 1000 bytes.'
    expect(await outcome(zipped('{}'))).toBe('{}')
    expect(await outcome(zipped('x'.repeat(1001)))).toBe(tooLarge)
    expect(await outcome((response) => response.write('x'.repeat(1001)))).toBe(tooLarge)
  })

  test('follows no redirect, and takes no answer that is cut short', async () => {
    const unreached = 'NODE_UNAVAILABLE could not be reached, or redirected.'
    const redirect = (response) => response.writeHead(307, { location: '/other' }).end()
    const cutShort = (response) => response.write('{', () => response.destroy())
    expect(await outcome(redirect)).toBe(unreached)
    expect(await outcome(cutShort)).toBe(unreached)
  })

  test.each([
    ['before its headers', () => {}],
    ['within its body', (response) => response.write('{')],
  ])('gives up on an answer that stops %s, and closes the connection', async (_, stop) => {
    let isOpen = false
    const answer = (response) => {
      isOpen = true
      response.on('close', () => {
        isOpen = false
      })
      stop(response)
    }
    expect(await outcome(answer, { timeoutMs: 200 })).toBe(
      'NODE_UNAVAILABLE did not answer in 0.2 s.',
    )
    await expect.poll(() => isOpen, { timeout: 10_000 }).toBe(false)
  })
})

/** Only `fetch` adds this header. */
const telling = () =>
  peer((response, { headers }) => response.end(headers['sec-fetch-mode'] ? 'fetch' : 'direct'))

async function wayTo(url, more?) {
  const { bytes } = await fetchBytes(exchangeWith(url, more), byDispatcher)
  return new TextDecoder().decode(bytes)
}

test('goes around Node’s own fetch, and never around one that was given or put in its place', async () => {
  const url = await telling()
  const own = globalThis.fetch
  const wrapped = vi.fn((...given) => own(...given))
  const canGoAround = 'request' in globalThis[DISPATCHERS[0]]
  expect(await wayTo(url)).toBe(canGoAround ? 'direct' : 'fetch')
  expect(await wayTo(url, { fetch: wrapped })).toBe('fetch')
  expect(await wayTo(url, { headers: { 'Accept-Encoding': 'br' } })).toBe('fetch')
  vi.stubGlobal('fetch', wrapped)
  onTestFinished(() => void vi.unstubAllGlobals())
  expect(await wayTo(url)).toBe('fetch')
  expect(wrapped).toHaveBeenCalledTimes(2)
})

test('uses the dispatcher that the app has set, as for a proxy', async () => {
  const url = await telling()
  const usual = globalThis[DISPATCHERS[0]]
  const apps = new usual.constructor()
  const connected = vi.fn()
  apps.on('connect', connected)
  const slots = DISPATCHERS.filter((slot) => globalThis[slot] === usual)
  for (const slot of slots) globalThis[slot] = apps
  onTestFinished(async () => {
    for (const slot of slots) globalThis[slot] = usual
    await apps.destroy()
  })
  await wayTo(url)
  expect(connected).toHaveBeenCalledOnce()
})
