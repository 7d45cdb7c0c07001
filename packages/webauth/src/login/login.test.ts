import { sc, sha256 } from '@starlatch/core'
import {
  Account,
  Asset,
  contract,
  Keypair,
  MuxedAccount,
  Networks,
  Operation,
  TransactionBuilder,
  WebAuth,
  xdr,
} from '@stellar/stellar-sdk'
import express from 'express'
import { describe, expect, test } from 'vitest'
import {
  addRule,
  closing,
  codeOf,
  contractWasm,
  decodeEntries,
  encodeEntries,
  fundedAccount,
  fundedKey,
  invoking,
  latestLedger,
  listen,
  loginServer,
  proxyTo,
  startLocalnet,
  testKey,
  threshold,
  tomlSite,
  transfer,
  useLocalnet,
} from '#support'
import { login, sep10, sep45 } from '../index.ts'

const net = await useLocalnet({ server: { clientDomains: { allowPrivate: true } } })
const { networkPassphrase } = net
const base = { homeDomain: net.homeDomain, networkPassphrase, rpc: net.rpcUrl }
const owner = await fundedAccount(net)
const key = testKey()
const asOwner = { account: owner.address, signers: owner.signers }
const asKey = { account: key.publicKey, signers: [key] }
const sep43 = (signer) =>
  contract.basicNodeSigner(Keypair.fromSecret(signer.secret), networkPassphrase)

describe('one call signs in', () => {
  const muxed = new MuxedAccount(new Account(key.publicKey, '0'), '7').accountId()
  test.each([
    ['a G account', asKey, key.publicKey],
    [
      'a G account by its secret, given twice',
      { ...asKey, signers: [key.secret, key] },
      key.publicKey,
    ],
    ['a G account with a memo', { ...asKey, memo: 9n }, `${key.publicKey}:9`],
    ['an M account', { ...asKey, account: muxed }, muxed],
    [
      'a G account with a SEP-43 wallet',
      { account: key.publicKey, wallet: sep43(key) },
      key.publicKey,
    ],
    ['a C account with a passkey', asOwner, owner.address],
    ['a C account with V2 credentials', { ...asOwner, credentials: 'v2' }, owner.address],
    [
      'with a home domain as typed',
      { ...asOwner, homeDomain: ` ${net.homeDomain.toUpperCase()} ` },
      owner.address,
    ],
  ])('%s', async (_, options, subject) => {
    const { claims, expiresAt, ...rest } = await login({ ...base, ...options })
    expect([rest.subject, claims.sub, expiresAt.getTime() / 1000 - claims.iat]).toEqual([
      subject,
      subject,
      3600,
    ])
  })

  test('a C account with several signers', async () => {
    const signers = [testKey(), testKey()]
    await addRule(net, owner, { signers: [...signers, testKey()], policies: [threshold(net, 2)] })
    expect((await login({ ...base, ...asOwner, signers })).claims.role).toBe('admin')
    expect(await codeOf(login({ ...base, ...asOwner, signers: signers.slice(1) }))).toBe(
      'SIGNERS_MISSING',
    )
  })

  test('a C account whose signer is a classic account', async () => {
    const delegate = fundedKey(net)
    await addRule(net, owner, { signers: [{ type: 'delegated', address: delegate.publicKey }] })
    expect((await login({ ...base, ...asOwner, signers: [delegate] })).claims.role).toBe('admin')
  })

  describe('a contract wallet that is not ours', () => {
    const account = net.deploy(contractWasm('plain-account'), [sc.bytes(key.keyData)])
    const signatureOf = async (preimage) =>
      sc.bytes(await key.sign(sha256(Buffer.from(preimage, 'base64'))))
    test.each([
      ['by its key', { signers: [key] }],
      ['by a SEP-43 wallet', { wallet: sep43(key) }],
      [
        'by a wallet that returns a contract value',
        {
          wallet: {
            signAuthEntry: async (preimage) => ({
              signedAuthEntry: (await signatureOf(preimage)).toXdr('base64'),
            }),
          },
        },
      ],
    ])('%s', async (_, options) => {
      expect((await login({ ...base, account, ...options })).claims).toMatchObject({
        sub: account,
        role: 'unknown',
      })
    })
  })

  test.each([
    ['G', asKey],
    ['C', asOwner],
  ])('a %s account with a client domain', async (_, options) => {
    const domainKey = fundedKey(net)
    const { host: domain } = await tomlSite(`SIGNING_KEY = "${domainKey.publicKey}"`)
    const using = (signatories) =>
      login({ ...base, ...options, clientDomain: { domain, ...signatories } })
    expect((await using({ signers: [domainKey] })).claims.client_domain).toBe(domain)
    expect((await using({ wallet: sep43(domainKey) })).claims.client_domain).toBe(domain)
    expect(await codeOf(using({ signers: [testKey()] }))).toBe('CHALLENGE_INVALID')
    expect(await codeOf(using({ wallet: sep43(domainKey), account: key.publicKey }))).toBe(
      'CHALLENGE_INVALID',
    )
  })
})

test.each([
  [
    'a wallet that says no',
    {
      account: key.publicKey,
      wallet: { signTransaction: async () => ({ error: { message: 'Rejected', code: -4 } }) },
    },
    'WALLET_REFUSED',
  ],
  [
    'a wallet that returns something else',
    { account: key.publicKey, wallet: { signTransaction: async () => ({ signedTxXdr: 'AAAA' }) } },
    'WALLET_REFUSED',
  ],
  [
    'a wallet that cannot sign entries',
    { account: owner.address, wallet: {} },
    'LOGIN_UNSUPPORTED',
  ],
  ['a passkey for a G account', { ...asKey, signers: owner.signers }, 'INVALID_KEY'],
  ['the wrong key', { ...asKey, signers: [testKey()] }, 'SIGNATURE_INVALID'],
  ['no key', { account: key.publicKey }, 'NOTHING_TO_SIGN'],
  ['a C account without a node', { ...asOwner, rpc: undefined }, 'INVALID_INPUT'],
  ['a C account with a memo', { ...asOwner, memo: '1' }, 'INVALID_INPUT'],
  ['another network', { ...asKey, networkPassphrase: Networks.PUBLIC }, 'WRONG_NETWORK'],
  ['a URL for a home domain', { ...asKey, homeDomain: net.url }, 'INVALID_DOMAIN'],
])('a login with %s is refused', async (_, options, code) => {
  expect(await codeOf(login({ ...base, ...options }))).toBe(code)
})

/** A login server that is not ours. `challenge` makes its answer. */
async function foreignServer(challenge, verify = () => {}) {
  const signingKey = fundedKey(net)
  const app = express().use(express.json())
  const { url, host } = await closing(listen(app))
  const fields = {
    SIGNING_KEY: signingKey.publicKey,
    WEB_AUTH_ENDPOINT: `${url}/a?v=1`,
    WEB_AUTH_FOR_CONTRACTS_ENDPOINT: `${url}/a`,
    WEB_AUTH_CONTRACT_ID: net.contracts.webAuth,
  }
  const site = {
    signingKey,
    homeDomain: host,
    webAuthDomain: host,
    networkPassphrase,
    webAuthContract: net.contracts.webAuth,
  }
  const token = ['{}', '{"exp":2000000000}', '']
    .map((part) => Buffer.from(part).toString('base64url'))
    .join('.')
  app.get('/.well-known/stellar.toml', (_, response) =>
    response.send(
      Object.entries(fields)
        .map(([name, value]) => `${name}="${value}"`)
        .join('\n'),
    ),
  )
  app.get('/a', async ({ query }, response) =>
    response.json(
      await challenge({ ...site, account: query.account, latestLedger: await latestLedger(net) }),
    ),
  )
  app.post('/a', ({ body }, response) => response.json({ token, signers: verify(body, site) }))
  return { ...base, homeDomain: host }
}

test("it signs in to a server that is made of the SDK's WebAuth module", async () => {
  const server = await foreignServer(
    ({ signingKey, account, homeDomain }) => ({
      transaction: WebAuth.buildChallengeTx(
        Keypair.fromSecret(signingKey.secret),
        account,
        homeDomain,
        300,
        networkPassphrase,
        homeDomain,
      ),
    }),
    ({ transaction }, { signingKey, homeDomain }) =>
      WebAuth.verifyChallengeTxSigners(
        transaction,
        signingKey.publicKey,
        networkPassphrase,
        [key.publicKey],
        homeDomain,
        homeDomain,
      ),
  )
  expect((await login({ ...server, ...asKey })).expiresAt).toEqual(new Date(2e12))
})

describe.each([
  ['fast', 20],
  ['slow', -20],
])('on a device whose clock is 20 minutes %s', (_, minutes) => {
  const options = { ...base, now: () => Date.now() + minutes * 60_000 }

  test("both SEPs work, SEP-10 by the server's clock", async () => {
    for (const who of [asKey, asOwner])
      expect((await login({ ...options, ...who })).subject).toBe(who.account)
  })

  test("the message names the clock where the server's is hidden", async () => {
    async function withoutDate(url, init) {
      const response = await fetch(url, init)
      return new Response(response.body, { status: response.status })
    }
    await expect(login({ ...options, ...asKey, fetch: withoutDate })).rejects.toThrow(/clock/)
  })
})

test('a challenge that has expired by both clocks is not signed', async () => {
  const server = await foreignServer(async (site) => ({
    transaction: await sep10.buildChallenge({ ...site, now: () => Date.now() - 3_600_000 }),
  }))
  expect(await codeOf(login({ ...server, ...asKey }))).toBe('CHALLENGE_EXPIRED')
})

describe('a hostile server gets no signature, and causes no prompt,', () => {
  const theft = transfer(net, owner.address, key.publicKey, 1n)
  const entries = (change) => async (site) => ({
    authorization_entries: encodeEntries(
      decodeEntries(await sep45.buildChallenge(site)).map(change),
    ),
  })
  const subCalled = (entry) => ({
    ...entry,
    invocation: new xdr.SorobanAuthorizedInvocation({
      ...entry.invocation,
      subInvocations: [invoking(entry, theft).invocation],
    }),
  })
  const other = (changes) => async (site) => ({
    transaction: await sep10.buildChallenge({ ...site, ...changes }),
  })
  const payment = ({ account }) => ({
    transaction: new TransactionBuilder(new Account(account, '1'), {
      fee: '100',
      networkPassphrase,
    })
      .addOperation(Operation.payment({ destination: account, asset: Asset.native(), amount: '1' }))
      .setTimeout(60)
      .build()
      .toXdr(),
  })

  test.each([
    ['for a token transfer', asOwner, entries((entry) => invoking(entry, theft))],
    ['for a sub-invocation', asOwner, entries(subCalled)],
    [
      "for another site's challenge",
      asOwner,
      async (site) => entries((entry) => entry)({ ...site, homeDomain: 'bank.example' }),
    ],
    [
      'for another contract account',
      asOwner,
      async (site) => entries((entry) => entry)({ ...site, account: net.contracts.factory }),
    ],
    ['for a payment', asKey, payment],
    ['for another account', asKey, other({ account: testKey().publicKey })],
    ['for a memo that was not asked for', asKey, other({ memo: '1' })],
    [
      'for a client domain that was not asked for',
      asKey,
      other({ clientDomain: { domain: 'a.example', account: key.publicKey } }),
    ],
    ["for another endpoint's challenge", asKey, other({ webAuthDomain: 'bank.example' })],
  ])('%s', async (_, options, challenge) => {
    let signatures = 0
    const signers = options.signers.map((signer) => ({
      ...signer,
      sign: (digest) => ++signatures && signer.sign(digest),
    }))
    expect([
      await codeOf(login({ ...(await foreignServer(challenge)), ...options, signers })),
      signatures,
    ]).toEqual(['CHALLENGE_INVALID', 0])
  })

  test('for a web auth contract that writes to storage', async () => {
    const server = await loginServer(net, {
      webAuthContract: net.deploy(contractWasm('noting-web-auth')),
    })
    const { prompts } = owner.signers[0].authenticator
    await expect(login({ ...base, ...asOwner, homeDomain: server.homeDomain })).rejects.toThrow(
      /would write to the storage of C/,
    )
    expect(owner.signers[0].authenticator.prompts).toBe(prompts)
  })
})

test('a server whose key is not funded is named as the cause, before any prompt', async () => {
  const { homeDomain } = await loginServer({ ...net, fund() {} })
  const { authenticator } = owner.signers[0]
  const { prompts } = authenticator
  expect([await codeOf(login({ ...base, ...asOwner, homeDomain })), authenticator.prompts]).toEqual(
    ['SIGNING_KEY_UNFUNDED', prompts],
  )
})

test('a node that fails is reported as such, not as a refusal', async () => {
  const proxy = await proxyTo(net)
  proxy.fault = ({ method, forward }) =>
    method === 'simulateTransaction'
      ? { latestLedger: 1, error: 'preflight queue full' }
      : forward()
  expect(await codeOf(login({ ...base, ...asOwner, rpc: proxy.url }))).toBe('NODE_UNAVAILABLE')
})

test('a login works when the web auth contract and the account are archived', async () => {
  const old = await closing(startLocalnet())
  const { address, signers } = await fundedAccount(old)
  old.advance({ ledgers: 4_000_000 })
  expect((await login({ ...old, account: address, signers })).claims.role).toBe('admin')
})

describe('stellar.toml', () => {
  const through = async (encode) => {
    const site = await tomlSite((response) => response.end(encode(server.auth.stellarToml)))
    const server = await loginServer(net, { homeDomains: [site.host] })
    return login({ ...base, ...asKey, homeDomain: site.host })
  }
  test.each([
    ['with a byte order mark and CRLF', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
    ['in UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ])('is read %s', async (_, encode) => {
    expect((await through(encode)).subject).toBe(key.publicKey)
  })

  test.each([
    [() => '<html>', /not valid TOML, at line 1/],
    [(text) => text.replace(/WEB_AUTH_ENDPOINT.*/, ''), /has no WEB_AUTH_ENDPOINT/],
    [
      (text) => text.replace(/(WEB_AUTH_ENDPOINT = ).*/, '$1"http://auth.example/"'),
      /must use https/,
    ],
    [(text) => text + '#'.repeat(200_000), /more than 102400 bytes/],
  ])('that cannot be used names the cause (case %#)', async (encode, cause) => {
    await expect(through(encode)).rejects.toThrow(cause)
  })
})
