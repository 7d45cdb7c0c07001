import { join } from 'node:path'
import { DatabaseSync } from 'node:sqlite'
import { login } from '@starlatch/webauth'
import { Keypair, Networks, StellarToml, TransactionBuilder, WebAuth } from '@stellar/stellar-sdk'
import express from 'express'
import { importJWK, SignJWT } from 'jose'
import { describe, expect, test } from 'vitest'
import {
  bearer,
  closing,
  codeOf,
  fundedAccount,
  http,
  loginServer,
  proxyTo,
  signedChallenge,
  signedEntries,
  tempFolder,
  testKey,
  useLocalnet,
} from '#support'
import { createWebAuth } from '../index.ts'

const net = await useLocalnet()
const { networkPassphrase } = net
const key = testKey()
const owner = await fundedAccount(net)
const asKey = { account: key.publicKey, signers: [key] }

/** For each SEP, the path and a body that is ready to post. */
const answered = {
  async 'SEP-10'({ url }) {
    const { transaction } = await http(`${url}/auth?account=${key.publicKey}`)
    return ['/auth', { transaction: await signedChallenge(transaction, networkPassphrase, [key]) }]
  },
  async 'SEP-45'({ url }) {
    const { authorization_entries } = await http(`${url}/auth/contracts?account=${owner.address}`)
    return [
      '/auth/contracts',
      { authorization_entries: await signedEntries(net, authorization_entries, owner) },
    ]
  },
}

describe.each(Object.keys(answered))('%s', (sep) => {
  test('takes JSON and forms, also behind the app’s own body parsers', async () => {
    const parsing = await loginServer(net, {
      before: (app) => app.use(express.json(), express.urlencoded()),
    })
    for (const server of [net, parsing]) {
      for (const encode of [(body) => body, (body) => new URLSearchParams(body)]) {
        const [path, body] = await answered[sep](server)
        expect(await http(server.url + path, encode(body))).toMatchObject({
          http: 200,
          token: expect.any(String),
        })
      }
    }
  })

  test('gives one token for a challenge: at once, on two instances, and after a restart', async () => {
    const first = await loginServer(net, { database: join(tempFolder(), 'auth.sqlite') })
    const options = {
      ...first,
      database: first.options.database,
      webAuthContract: net.contracts.webAuth,
    }
    const [path, body] = await answered[sep](first)
    const post = async (auth) =>
      (
        await (
          await auth.handle(
            new Request(first.url + path, { method: 'POST', body: JSON.stringify(body) }),
          )
        ).json()
      ).code ?? 'token'
    const second = await createWebAuth(options)
    const outcomes = await Promise.all([first.auth, second, first.auth, second].map(post))
    expect(outcomes.sort()).toEqual(['CHALLENGE_USED', 'CHALLENGE_USED', 'CHALLENGE_USED', 'token'])
    await second.close()
    expect(await post(await closing(createWebAuth(options)))).toBe('CHALLENGE_USED')
  })

  test('answers 503 while the node fails, and the challenge is not lost', async () => {
    const proxy = await proxyTo(net)
    const server = await loginServer(net, { rpc: proxy.url })
    const [path, body] = await answered[sep](server)
    proxy.fault = () => 'drop'
    expect(await http(server.url + path, body)).toMatchObject({
      http: 503,
      code: 'NODE_UNAVAILABLE',
    })
    proxy.fault = undefined
    expect((await http(server.url + path, body)).http).toBe(200)
  })

  test('stores nothing for a challenge, and drops a spent one once it cannot matter', async () => {
    const database = join(tempFolder(), 'auth.sqlite')
    let skew = 0
    const server = await loginServer(net, { database, now: () => Date.now() + skew })
    const db = await closing(new DatabaseSync(database))
    const stored = () => db.prepare('SELECT count(*) AS count FROM spent_challenges').get().count
    const redeem = async ([path, body]) => (await http(server.url + path, body)).code
    const old = await answered[sep](server)
    expect(stored()).toBe(0)
    await redeem(old)
    skew = 3600_000
    await redeem(await answered[sep](server))
    expect([stored(), await redeem(old)]).toEqual([1, 'CHALLENGE_EXPIRED'])
  })

  test('allows any origin, in preflights and errors too', async () => {
    const [path] = await answered[sep](net)
    const preflight = await fetch(net.url + path, { method: 'OPTIONS' })
    expect([preflight.status, preflight.headers.get('access-control-allow-methods')]).toEqual([
      204,
      'GET, POST',
    ])
    expect(preflight.headers.get('access-control-allow-headers')).toMatch(
      /authorization.*content-type/,
    )
    for (const { headers } of [
      preflight,
      await http(net.url + path),
      await http(net.url + path, '{'),
      await http(`${net.url}/.well-known/stellar.toml`),
    ]) {
      expect(headers.get('access-control-allow-origin')).toBe('*')
    }
  })

  test.each([
    ['junk base64', '%%%', 400],
    ['a huge declared length', Buffer.from('7fffffff00000001', 'hex').toString('base64'), 400],
    ['an empty list', 'AAAAAA==', 400],
    ['an object for a string', { length: 1e9 }, 400],
    ['a list for a string', ['AAAA'], 400],
    ['nothing', '', 400],
    ['more than 64 KiB', 'A'.repeat(70_000), 413],
  ])('refuses %s', async (_, value, status) => {
    const [path, body] = await answered[sep](net)
    expect(await http(net.url + path, { [Object.keys(body)[0]]: value })).toMatchObject({
      http: status,
      code: expect.any(String),
    })
  })
})

test.each([
  ['/auth', 'INVALID_INPUT'],
  [`/auth?account=${owner.address}`, 'INVALID_ADDRESS'],
  [`/auth/contracts?account=${key.publicKey}`, 'INVALID_ADDRESS'],
  [`/auth?account=${key.publicKey}&account=${key.publicKey}`, 'INVALID_INPUT'],
  [`/auth?account=${key.publicKey}&memo=-1`, 'INVALID_INPUT'],
  [`/auth?account=${key.publicKey}&home_domain=evil.test`, 'INVALID_DOMAIN'],
  [`/auth/contracts?account=${owner.address}&home_domain=localhost`, 'INVALID_DOMAIN'],
])('GET %s is refused', async (path, code) => {
  expect(await http(net.url + path)).toMatchObject({ http: 400, code })
})

test("deep JSON that the app's own parser took is refused", async () => {
  const { url } = await loginServer(net, { before: (app) => app.use(express.json()) })
  const body = `{"transaction":${'['.repeat(20_000)}${']'.repeat(20_000)}}`
  expect((await http(`${url}/auth`, body, { 'content-type': 'application/json' })).http).toBe(400)
})

test("the stock SDK's client finds the server, reads its challenge and signs in", async () => {
  const toml = await StellarToml.Resolver.resolve(net.homeDomain, { allowHttp: true })
  const { transaction, network_passphrase } = await http(
    `${toml.WEB_AUTH_ENDPOINT}?account=${key.publicKey}&memo=1`,
  )
  expect([toml.NETWORK_PASSPHRASE, network_passphrase]).toEqual([
    networkPassphrase,
    networkPassphrase,
  ])
  const { tx } = WebAuth.readChallengeTx(
    transaction,
    toml.SIGNING_KEY,
    network_passphrase,
    net.homeDomain,
    new URL(toml.WEB_AUTH_ENDPOINT).host,
  )
  tx.sign(Keypair.fromSecret(key.secret))
  const { token } = await http(toml.WEB_AUTH_ENDPOINT, { transaction: tx.toXdr() })
  expect((await http(`${net.url}/v1/me`, undefined, bearer(token))).sub).toBe(`${key.publicKey}:1`)
})

test('a second home domain is served on request, in the spelling that was asked for', async () => {
  const { url } = await loginServer(net, { homeDomains: ['a.example', 'b.example:8443'] })
  const nameFor = async (query) =>
    TransactionBuilder.fromXdr(
      (await http(`${url}/auth?account=${key.publicKey}${query}`)).transaction,
      networkPassphrase,
    ).operations[0].name
  expect([await nameFor(''), await nameFor('&home_domain=B.Example:8443')]).toEqual([
    'a.example auth',
    'B.Example:8443 auth',
  ])
})

test('the routes work under a path prefix, and leave other paths to the app', async () => {
  const { auth, app, url } = await loginServer(net, { url: 'https://example.com/api/' })
  app.get('/other', (_, response) => response.json({ mine: true }))
  expect(auth.stellarToml).toContain('WEB_AUTH_ENDPOINT = "https://example.com/api/auth"')
  expect((await http(`${url}/api/auth?account=${key.publicKey}`)).http).toBe(200)
  expect((await http(`${url}/other`)).mine).toBe(true)
  expect((await auth.handle(new Request(`${url}/v1/relay`, { method: 'POST' }))).status).toBe(404)
})

test.each([
  [{ networkPassphrase: Networks.PUBLIC }, 'WRONG_NETWORK'],
  [{ url: 'http://example.com' }, 'INVALID_INPUT'],
  [{ signingKey: undefined }, 'INVALID_KEY'],
  [{ threshold: 'med' }, 'INVALID_CONFIG'],
  [{ database: undefined }, 'INVALID_CONFIG'],
  [{ tokenLifetime: 3600 }, 'INVALID_DURATION'],
])('it does not start with %o', async (options, code) => {
  expect(
    await codeOf(
      createWebAuth({
        url: net.url,
        rpc: net.rpc,
        networkPassphrase,
        signingKey: key,
        database: ':memory:',
        ...options,
      }),
    ),
  ).toBe(code)
})

describe("SEP-10's Authorization header", () => {
  const wallet = testKey()
  const start = () =>
    loginServer(net, {
      clientDomains: { only: [], keys: { 'wallet.example': wallet.publicKey } },
      authorizeChallenge: ({ account, clientDomain }) =>
        account === key.publicKey || clientDomain === 'wallet.example',
    })

  test("is signed by our client with the account's key or the client domain's", async () => {
    const [server, other] = [await start(), testKey()]
    const attempt = (options) => codeOf(login({ ...server, authorization: true, ...options }))
    const asOther = { account: other.publicKey, signers: [other] }
    expect(await attempt({ ...asKey, memo: '3' })).toBe('OK')
    expect(
      await attempt({ ...asOther, clientDomain: { domain: 'wallet.example', signers: [wallet] } }),
    ).toBe('OK')
    expect(await attempt(asOther)).toBe('FORBIDDEN')
    const asOwner = { account: owner.address, signers: owner.signers }
    net.fund(wallet.publicKey)
    expect(await attempt({ ...asOwner, authorization: false })).toBe('TOKEN_MISSING')
    expect(await attempt({ ...asOwner, signers: [key] })).toBe('AUTHORIZATION_INVALID')
    expect(
      await attempt({ ...asOwner, clientDomain: { domain: 'wallet.example', signers: [wallet] } }),
    ).toBe('OK')
    expect(await attempt({ ...asKey, authorization: false })).toBe('TOKEN_MISSING')
    expect(
      await attempt({ ...asKey, clientDomain: { domain: 'ignored.example', signers: [key] } }),
    ).toBe('AUTHORIZATION_INVALID')
  })

  test.each([
    ['as the SEP describes it', {}, key, 200],
    ['by another key', {}, wallet, 400],
    ['for another endpoint', { web_auth_endpoint: 'https://example.com/auth' }, key, 400],
    ['for another account', { account: wallet.publicKey }, key, 400],
    ['with a memo that the request lacks', { memo: '1' }, key, 400],
    ['that has expired', { exp: 1 }, key, 400],
    ['without an expiry', { exp: undefined }, key, 400],
  ])('%s', async (_, changes, signer, status) => {
    const { url } = await start()
    const keypair = Keypair.fromSecret(signer.secret)
    const [d, x] = [keypair.rawSecretKey(), keypair.rawPublicKey()].map((bytes) =>
      Buffer.from(bytes).toString('base64url'),
    )
    const token = await new SignJWT({
      account: key.publicKey,
      web_auth_endpoint: `${url}/auth`,
      iat: 1,
      exp: 4e9,
      ...changes,
    })
      .setProtectedHeader({ alg: 'EdDSA' })
      .sign(await importJWK({ kty: 'OKP', crv: 'Ed25519', d, x }, 'EdDSA'))
    expect(
      (await http(`${url}/auth?account=${key.publicKey}`, undefined, bearer(token))).http,
    ).toBe(status)
  })
})
