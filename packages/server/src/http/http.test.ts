import { encodeSignedCall, signCall } from '@starlatch/client'
import { callToHostFunction, callToInvocation, entryToXdr, newEntry } from '@starlatch/core'
import { describe, expect, test } from 'vitest'
import { fundedAccount, http, transfer, useLocalnet } from '#support'

const net = await useLocalnet()
const owner = await fundedAccount(net)
const payment = transfer(net, owner.address, net.contracts.factory, 1n)
const good = encodeSignedCall(await signCall(owner, payment))
const wide = callToInvocation({ ...payment, subCalls: Array(100).fill(payment) })

describe.each(['/v1/check', '/v1/relay'])('%s', (path) => {
  test.each([
    ['junk XDR', { func: 'bm90IHhkcg==', auth: [] }, 400, 'INVALID_XDR'],
    ['junk base64', { ...good, auth: ['%%%'] }, 400, 'INVALID_XDR'],
    ['a missing field', { func: good.func }, 400, 'INVALID_INPUT'],
    ['an object for a string', { func: {}, auth: [] }, 400, 'INVALID_INPUT'],
    ['too many entries', { ...good, auth: Array(17).fill(good.auth[0]) }, 400, 'INVALID_INPUT'],
    [
      'too many calls',
      {
        ...good,
        auth: [entryToXdr(newEntry({ ...owner, invocation: wide, expiration: 1 })).toXdr('base64')],
      },
      413,
      'TOO_LARGE',
    ],
    ['broken JSON', '{"func":', 400, 'INVALID_INPUT'],
    ['a JSON list', '[]', 400, 'INVALID_INPUT'],
    ['deep JSON', `{"func":${'['.repeat(100_000)}${']'.repeat(100_000)}}`, 400, 'INVALID_INPUT'],
    ['an empty body', '', 400, 'INVALID_INPUT'],
    ['ten megabytes', 'x'.repeat(10 << 20), 413, 'TOO_LARGE'],
  ])('refuses %s with a code and a sentence', async (_, body, status, code) => {
    const reply = await http(net.url + path, body)
    expect(reply).toMatchObject({ http: status, code, error: expect.stringMatching(/\.$/) })
    expect(reply.headers.get('access-control-allow-origin')).toBe('*')
  })

  test('refuses an oversized body that declares no length', async () => {
    const body = ReadableStream.from(Array(40).fill(new Uint8Array(16_384)))
    expect((await fetch(net.url + path, { method: 'POST', body, duplex: 'half' })).status).toBe(413)
  })

  test('takes only POST', async () => {
    const reply = await http(net.url + path)
    expect([reply.http, reply.code, reply.headers.get('allow')]).toEqual([
      405,
      'METHOD_NOT_ALLOWED',
      'POST',
    ])
  })
})

test.each([
  ['UTF-16 with a mark', Buffer.from(`\ufeff${JSON.stringify(good)}\r\n`, 'utf16le'), {}],
  [
    'JSON that curl labels as a form',
    JSON.stringify(good),
    { 'content-type': 'application/x-www-form-urlencoded' },
  ],
])('a body in %s is read', async (_, body, headers) => {
  expect((await http(`${net.url}/v1/check`, body, headers)).verdict).toBe('allowed')
})

test('a call that needs no entries is checked by simulation', async () => {
  const func = callToHostFunction({ contract: owner.address, method: 'get_context_rules_count' })
  expect(await http(`${net.url}/v1/check`, encodeSignedCall({ func, auth: [] }))).toMatchObject({
    verdict: 'allowed',
    by: 'simulation',
  })
})

test('an unknown path gets a coded 404', async () => {
  expect(await http(`${net.url}/v1/nothing`)).toMatchObject({ http: 404, code: 'NOT_FOUND' })
})
