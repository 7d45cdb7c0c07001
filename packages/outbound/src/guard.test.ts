import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { closing, codeOf } from '#support'
import { serving } from '../../../tests/support/x402.ts'
import { isPublicAddress, streamingFetch } from './index.ts'

async function site(answer = (_request, response) => response.end('inside')) {
  const visits = []
  const { url } = await closing(
    serving((request, response) => visits.push(request.url) && answer(request, response)),
  )
  return { url, port: new URL(url).port, visits }
}

test('only addresses on the open internet count as public', () => {
  const inner = [
    '10.1.2.3',
    '172.16.0.1',
    '192.168.1.1',
    '169.254.169.254',
    '168.63.129.16',
    '::ffff:168.63.129.16',
    '100.64.0.1',
    '0.0.0.0',
    '224.0.0.1',
    '::1',
    '::',
    'fd00::1',
    'fe80::1',
    '::ffff:10.0.0.1',
    '::a00:1',
    '64:ff9b::a00:1',
    '2002:a00:1::',
    'x',
  ]
  expect([...inner, '8.8.8.8', '2606:4700::1'].filter(isPublicAddress)).toEqual([
    '8.8.8.8',
    '2606:4700::1',
  ])
})

describe('the guard connects to nothing', () => {
  test.each([
    '127.0.0.1',
    '127.1',
    '2130706433',
    '0x7f.0.0.1',
    '0177.0.0.01',
    '127.0.0.1.',
    '１２７.０.０.１',
    '%31%32%37.0.0.1',
    '[::ffff:127.0.0.1]',
    '[0:0:0:0:0:FFFF:7F00:1]',
    'localhost',
    'LOCALHOST.',
    'shop.localhost',
  ])('at %s, and asks no resolver', async (host) => {
    const { port, visits } = await site()
    const asked = []
    const fetch = streamingFetch({ resolve: async (name) => asked.push(name) && [] })
    expect(await codeOf(fetch(`http://${host}:${port}`))).toBe('FORBIDDEN')
    expect([visits, asked]).toEqual([[], []])
  })

  test.each([
    ['a private address', async () => ['127.0.0.1']],
    ['one in IPv6', async () => ['::ffff:127.0.0.1']],
    ['no address', async () => []],
    ['a resolver that fails', () => Promise.reject(new Error('down'))],
  ])('for a name with %s', async (_, resolve) => {
    const { port, visits } = await site()
    const asking = streamingFetch({ resolve })(`http://shop.example:${port}`)
    expect([await codeOf(asking), visits]).toEqual(['FORBIDDEN', []])
  })
})

describe('with private addresses allowed', () => {
  const fetch = streamingFetch({ allowPrivate: true })

  test('a redirect is left to the caller, so that no hop goes unguarded', async () => {
    const { url, visits } = await site((_, response) =>
      response.writeHead(302, { location: '/inner' }).end(),
    )
    expect([(await fetch(url, { redirect: 'follow' })).status, visits]).toEqual([302, ['/']])
  })

  test.each([
    ['gzip', gzipSync],
    ['deflate', deflateSync],
    ['br', brotliCompressSync],
  ])('a body in %s is unpacked, and a damaged one fails its reader', async (encoding, pack) => {
    const { url } = await site(({ url }, response) =>
      response.setHeader('content-encoding', encoding).end(url === '/' ? pack('goods') : 'junk'),
    )
    expect(await (await fetch(url)).text()).toBe('goods')
    await expect((await fetch(`${url}/damaged`)).text()).rejects.toThrow()
  })

  test('a DELETE carries its body, a 204 has none, and an unknown status is an error', async () => {
    const { url } = await site((request, response) =>
      request.url === '/'
        ? request.pipe(response)
        : response.writeHead(+request.url.slice(1)).end(),
    )
    const body = new Uint8Array([104, 105]).buffer
    expect(await (await fetch(url, { method: 'DELETE', body })).text()).toBe('hi')
    expect((await fetch(`${url}/204`)).body).toBeNull()
    await expect(fetch(`${url}/999`)).rejects.toThrow('not valid HTTP')
  })
})
