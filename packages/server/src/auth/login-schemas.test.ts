// The API's description of the login routes, held to what the routes do.
import { muxedAddress } from '@starlatch/core'
import { expect, test } from 'vitest'
import * as z from 'zod'
import { fundedAccount, http, signedChallenge, signedEntries, testKey, useLocalnet } from '#support'

const wallet = `${'w'.repeat(56)}.example`
const key = testKey()
const net = await useLocalnet({
  server: { clientDomains: { keys: { [wallet]: testKey().publicKey } } },
})
const owner = await fundedAccount(net)
const { paths } = await http(`${net.url}/v1/openapi.json`)

const fits = (schema, value) => z.fromJSONSchema(schema).safeParse(value).success
const jsonOf = ({ content }) => content['application/json'].schema

const accounts = { '/auth': key.publicKey, '/auth/contracts': owner.address }
const onBoth = (...row) => Object.keys(accounts).map((path) => [path, ...row])

test.each([
  ['/auth', 'account', 'in lower case, with space', ` ${key.publicKey.toLowerCase()} `, 'OK'],
  ['/auth', 'account', 'that is muxed', muxedAddress(key.publicKey, 7n), 'OK'],
  ['/auth', 'account', 'of a contract', owner.address, 'INVALID_ADDRESS'],
  ['/auth/contracts', 'account', 'in lower case', owner.address.toLowerCase(), 'OK'],
  ['/auth/contracts', 'account', 'that is classic', key.publicKey, 'INVALID_ADDRESS'],
  ['/auth/contracts', 'account', 'cut short', owner.address.slice(0, -1), 'INVALID_ADDRESS'],
  ['/auth', 'memo', 'that is the largest', String(2n ** 64n - 1n), 'OK'],
  ['/auth', 'memo', 'that is empty', '', 'OK'],
  ['/auth', 'memo', 'that is negative', '-1', 'INVALID_INPUT'],
  ['/auth', 'memo', 'of 21 digits', '0'.repeat(21), 'INVALID_INPUT'],
  ...onBoth('home_domain', 'in upper case', net.homeDomain.toUpperCase(), 'OK'),
  ...onBoth('home_domain', 'that is empty', '', 'OK'),
  ...onBoth('home_domain', 'that is a URL', net.url, 'INVALID_DOMAIN'),
  ...onBoth('client_domain', 'of 64 characters', wallet, 'OK'),
  ...onBoth('client_domain', 'of 65 characters', `w${wallet}`, 'INVALID_DOMAIN'),
  ...onBoth('client_domain', 'that is only space', ' ', 'INVALID_DOMAIN'),
])('GET %s: `%s` %s is described as it is treated', async (path, name, _, value, code) => {
  const { schema } = paths[path].get.parameters.find((parameter) => parameter.name === name)
  const query = new URLSearchParams({ account: accounts[path], [name]: value })
  const answer = await http(`${net.url}${path}?${query}`)
  expect([answer.code ?? 'OK', fits(schema, value)]).toEqual([code, code === 'OK'])
})

test.each([
  ['/auth', 'transaction', (text) => signedChallenge(text, net.networkPassphrase, [key])],
  ['/auth/contracts', 'authorization_entries', (text) => signedEntries(net, text, owner)],
])('%s: a challenge, its answer and the token are as described', async (path, field, sign) => {
  const { get, post } = paths[path]
  const challenge = await http(`${net.url}${path}?account=${accounts[path]}`)
  expect(fits(jsonOf(get.responses[200]), JSON.parse(challenge.text))).toBe(true)

  const wrapped = (await sign(challenge[field])).replace(/.{64}/g, '$&\n')
  const texts = [wrapped, '', '!!!!', 'A'.repeat(70_000)]
  const answers = await Array.fromAsync(texts, (text) => http(net.url + path, { [field]: text }))
  expect(answers.map(({ code }) => code)).toEqual([
    undefined,
    'INVALID_XDR',
    'INVALID_XDR',
    'TOO_LARGE',
  ])
  const described = texts.map((text) => fits(jsonOf(post.requestBody), { [field]: text }))
  expect(described).toEqual([true, false, false, false])
  expect(fits(jsonOf(post.responses[200]), JSON.parse(answers[0].text))).toBe(true)
})
