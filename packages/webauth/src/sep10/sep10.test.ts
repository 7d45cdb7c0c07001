import { createHash } from 'node:crypto'
import {
  Account,
  Asset,
  decodeAddressToMuxedAccount,
  Keypair,
  MuxedAccount,
  Networks,
  Operation,
  TransactionBuilder,
  WebAuth,
  xdr,
} from '@stellar/stellar-sdk'
import { describe, expect, test } from 'vitest'
import {
  codeOf,
  fundedKey,
  proxyTo,
  signedChallenge,
  stockSdk,
  testKey,
  useLocalnet,
} from '#support'
import { sep10 } from '../index.ts'

const net = await useLocalnet()
const { networkPassphrase } = net
const [server, client, wallet] = [testKey(), testKey(), testKey()]
const site = { homeDomain: 'example.com', webAuthDomain: 'auth.example.com', networkPassphrase }
const expected = { ...site, serverAccount: server.publicKey, rpc: net.rpc }
const clientDomain = { domain: 'wallet.example', account: wallet.publicKey }
const muxed = new MuxedAccount(new Account(client.publicKey, '0'), '7').accountId()
const build = (options?) =>
  sep10.buildChallenge({ ...site, signingKey: server, account: client.publicKey, ...options })
const signedBy = async (signers, options?) =>
  signedChallenge(await build(options), networkPassphrase, signers)
const verify = async (signers, options?) =>
  codeOf(sep10.verifyChallenge(await signedBy(signers, options), expected))
const keypairOf = (key) => Keypair.fromSecret(key.secret)

describe('a challenge', () => {
  test('has the form that the SEP lays down, and a new nonce each time', async () => {
    const [tx, other] = [await build({ clientDomain, now: () => 1e12 }), await build()].map(
      (text) => TransactionBuilder.fromXdr(text, networkPassphrase),
    )
    expect(tx).toMatchObject({
      source: server.publicKey,
      sequence: '0',
      timeBounds: { minTime: '1000000000', maxTime: '1000000900' },
    })
    const operations = tx.operations.map(({ source, name, value }) => [
      source,
      name,
      Buffer.from(value).toString(),
    ])
    expect(operations).toEqual([
      [client.publicKey, 'example.com auth', expect.stringMatching(/^[\w+/]{64}$/)],
      [server.publicKey, 'web_auth_domain', 'auth.example.com'],
      [wallet.publicKey, 'client_domain', 'wallet.example'],
    ])
    expect(other.operations[0].value).not.toEqual(tx.operations[0].value)
  })

  test.each([
    [{ account: muxed, memo: '1' }, 'INVALID_INPUT'],
    [{ memo: 'abc' }, 'INVALID_INPUT'],
    [{ memo: 2n ** 64n }, 'INVALID_INPUT'],
    [{ memo: 1 }, 'INVALID_INPUT'],
    [{ account: net.contracts.factory }, 'INVALID_ADDRESS'],
    [{ homeDomain: `${'a'.repeat(56)}.com` }, 'INVALID_DOMAIN'],
    [{ challengeLifetime: '0s' }, 'INVALID_DURATION'],
    [{ challengeLifetime: '25h' }, 'INVALID_DURATION'],
  ])('is not built with %o', async (options, code) => {
    expect(await codeOf(build(options))).toBe(code)
  })

  test('gives each memo and each muxed id a subject of its own', async () => {
    const subjectOf = async (options) =>
      (await sep10.verifyChallenge(await signedBy([client], options), expected)).subject
    const key = client.publicKey
    expect(
      await Promise.all(
        [{}, { memo: '0' }, { memo: 1n }, { memo: '002' }, { account: muxed }].map(subjectOf),
      ),
    ).toEqual([key, `${key}:0`, `${key}:1`, `${key}:2`, muxed])
  })

  test('is for any of several home domains, in any case', async () => {
    const read = async (homeDomain) =>
      sep10.readChallenge(await build({ homeDomain }), {
        ...expected,
        homeDomain: ['Example.com', 'localhost:8080'],
      })
    expect([
      (await read('Example.COM')).homeDomain,
      (await read('localhost:8080')).homeDomain,
    ]).toEqual(['example.com', 'localhost:8080'])
    for (const other of ['localhost', 'localhost:8081', 'example.com.evil.test'])
      expect(await codeOf(read(other))).toBe('CHALLENGE_INVALID')
  })
})

describe('a reader refuses a challenge, though the server signed it,', () => {
  const data = (source, name, value = 'x') => Operation.manageData({ source, name, value })
  const nonce = 'A'.repeat(64)
  const first =
    (operation) =>
    ({ operations }) => ({ operations: [operation, ...operations.slice(1)] })
  const plus =
    (operation) =>
    ({ operations }) => ({ operations: [...operations, operation] })
  const payment = Operation.payment({
    source: client.publicKey,
    destination: server.publicKey,
    asset: Asset.native(),
    amount: '1',
  })
  const read = async (change, options?) =>
    sep10.readChallenge(
      await signedChallenge(await build(options), networkPassphrase, [server], change),
      expected,
    )

  test.each([
    ['with a sequence number', () => ({ seqNum: 1n }), /sequence number/],
    [
      'from another source',
      () => ({ sourceAccount: decodeAddressToMuxedAccount(client.publicKey) }),
      /its source/,
    ],
    ['without operations', () => ({ operations: [] }), /no operations/],
    ['that starts with a payment', first(payment), /payment operation/],
    ['that ends with a payment', plus(payment), /payment operation/],
    [
      'whose first operation has no source',
      first(data(undefined, 'example.com auth', nonce)),
      /no source/,
    ],
    [
      'for another home domain',
      first(data(client.publicKey, 'evil.test auth', nonce)),
      /home domain/,
    ],
    ['with another name', first(data(client.publicKey, 'example.com', nonce)), /not named/],
    ['with a short nonce', first(data(client.publicKey, 'example.com auth', 'AAAA')), /nonce/],
    ['with no nonce', first(data(client.publicKey, 'example.com auth', null)), /nonce/],
    [
      "with a later operation of the client's",
      plus(data(client.publicKey, 'extra')),
      /not the server's/,
    ],
    [
      'for another web auth domain',
      plus(data(server.publicKey, 'web_auth_domain', 'evil.test')),
      /web auth domain/,
    ],
    [
      'with a client domain that is no domain',
      plus(data(wallet.publicKey, 'client_domain', '<b>')),
      /not a domain/,
    ],
    ['without time bounds', () => ({ cond: xdr.Preconditions.precondNone() }), /never expires/],
    [
      'without an end',
      () => ({
        cond: xdr.Preconditions.precondTime(new xdr.TimeBounds({ minTime: 0n, maxTime: 0n })),
      }),
      /never expires/,
    ],
    ['with a text memo', () => ({ memo: xdr.Memo.memoText('1') }), /not an id/],
    [
      'with a memo on a muxed account',
      () => ({ memo: xdr.Memo.memoId(1n) }),
      /muxed/,
      { account: muxed },
    ],
    [
      'with two client domains',
      plus(data(wallet.publicKey, 'client_domain', 'b.example')),
      /two client domains/,
      { clientDomain },
    ],
  ])('%s', async (_, change, cause, options) => {
    await expect(read(change, options)).rejects.toMatchObject({
      code: 'CHALLENGE_INVALID',
      message: expect.stringMatching(cause),
    })
  })

  test("but takes more operations of the server's own", async () => {
    expect((await read(plus(data(server.publicKey, 'reserved')))).account).toBe(client.publicKey)
  })

  test('in a fee bump, for another network or by another key', async () => {
    const inner = TransactionBuilder.fromXdr(await build(), networkPassphrase)
    const bump = TransactionBuilder.buildFeeBumpTransaction(
      keypairOf(server),
      '100',
      inner,
      networkPassphrase,
    ).toXdr()
    const forged = await signedChallenge(await build(), networkPassphrase, [client], () => ({}))
    for (const text of [bump, await build({ networkPassphrase: Networks.PUBLIC }), forged]) {
      expect(await codeOf(() => sep10.readChallenge(text, expected))).toBe('CHALLENGE_INVALID')
    }
  })
})

test("a client's clock may be behind, and the server holds the end strictly", async () => {
  const signed = await signedBy([client], { now: () => 1e12 })
  const at = (seconds) => ({ ...expected, now: () => 1e12 + seconds * 1000 })
  expect(await codeOf(() => sep10.readChallenge(signed, at(-60)))).toBe('OK')
  expect(await codeOf(() => sep10.readChallenge(signed, at(-3600)))).toBe('CHALLENGE_INVALID')
  expect(await codeOf(sep10.verifyChallenge(signed, at(-60)))).toBe('CHALLENGE_INVALID')
  expect(await codeOf(sep10.verifyChallenge(signed, at(900)))).toBe('OK')
  expect(await codeOf(sep10.verifyChallenge(signed, at(901)))).toBe('CHALLENGE_EXPIRED')
})

describe('an account that does not exist', () => {
  test.each([
    ['its master key', [client], 'OK'],
    ['nobody', [], 'SIGNERS_MISSING'],
    ['its master key twice', [client, client], 'SIGNATURE_INVALID'],
    ['its master key and a stranger', [client, wallet], 'SIGNATURE_INVALID'],
    ['the server again', [server], 'SIGNATURE_INVALID'],
  ])('signed for by %s', async (_, signers, code) => {
    expect(await verify(signers)).toBe(code)
  })

  test("is not the server's own, which signs every challenge", async () => {
    expect(await verify([], { account: server.publicKey })).toBe('SIGNERS_MISSING')
  })
})

describe('with a client domain', () => {
  test.each([
    ['both keys sign', [client, wallet], {}, 'OK'],
    ["only the domain's key signs", [wallet], {}, 'SIGNERS_MISSING'],
    ["only the account's key signs", [client], {}, 'CLIENT_DOMAIN_UNVERIFIED'],
    [
      "the domain's key signs for its own account",
      [wallet],
      { account: wallet.publicKey },
      'SIGNERS_MISSING',
    ],
    [
      "the domain claims the server's key",
      [client],
      { clientDomain: { ...clientDomain, account: server.publicKey } },
      'CLIENT_DOMAIN_UNVERIFIED',
    ],
  ])('%s', async (_, signers, options, code) => {
    expect(await verify(signers, { clientDomain, ...options })).toBe(code)
  })
})

describe('an account on the chain', async () => {
  const sdk = stockSdk(net)
  const [a, b] = [testKey(), testKey()]
  const shared = fundedKey(net)
  const add = (signer) => Operation.setOptions({ signer })
  const setUp = [
    ...[
      [a, 1],
      [b, 2],
      [server, 9],
    ].map(([key, weight]) => add({ ed25519PublicKey: key.publicKey, weight })),
    add({ sha256Hash: createHash('sha256').digest(), weight: 9 }),
    add({ preAuthTx: Buffer.alloc(32, 1), weight: 9 }),
    Operation.setOptions({ masterWeight: 0, lowThreshold: 1, medThreshold: 2, highThreshold: 3 }),
  ]
  await sdk.send(await sdk.build(keypairOf(shared), setUp), keypairOf(shared))
  const account = shared.publicKey

  test.each([
    ['medium', [b], 'OK'],
    ['medium', [a], 'SIGNERS_MISSING'],
    ['medium', [a, a], 'SIGNATURE_INVALID'],
    ['medium', [], 'SIGNERS_MISSING'],
    ['low', [a], 'OK'],
    ['low', [shared], 'SIGNATURE_INVALID'],
    ['high', [b], 'SIGNERS_MISSING'],
    ['high', [b, a], 'OK'],
    ['misspelled', [b, a], 'SIGNERS_MISSING'],
  ])(
    'is held to its %s threshold, without its hash signers or the server (case %#)',
    async (threshold, signers, code) => {
      expect(
        await codeOf(
          sep10.verifyChallenge(await signedBy(signers, { account }), { ...expected, threshold }),
        ),
      ).toBe(code)
    },
  )

  test('with thresholds of 0 still needs a signature', async () => {
    const plain = fundedKey(net)
    expect([
      await verify([], { account: plain.publicKey }),
      await verify([plain], { account: plain.publicKey }),
    ]).toEqual(['SIGNERS_MISSING', 'OK'])
  })

  test.each([
    ['drops the connection', () => 'drop'],
    ['answers 404', () => new Response('Not found', { status: 404 })],
    [
      'answers with an error',
      () => Response.json({ jsonrpc: '2.0', id: 1, error: { code: -32603, message: 'not found' } }),
    ],
    ['answers with nothing', () => ({})],
  ])('does not fall back to its disabled master key when the node %s', async (_, fault) => {
    const proxy = await proxyTo(net)
    proxy.fault = fault
    expect(
      await codeOf(
        sep10.verifyChallenge(await signedBy([shared], { account }), {
          ...expected,
          rpc: proxy.url,
        }),
      ),
    ).toBe('NODE_UNAVAILABLE')
  })
})

describe("beside the SDK's WebAuth module", () => {
  const [a, b] = [testKey(), testKey()]
  const keys = [a, b, client].map(({ publicKey }) => publicKey)
  const summary = [
    { key: a.publicKey, weight: 1 },
    { key: b.publicKey, weight: 2 },
    { key: 'XDRPF6NZRR7EEVO7ESIWUDXHAOMM2QSKIQQBJK6I2FB7YKDZES5UCLWD', weight: 9 },
  ]
  const theirArguments = [server.publicKey, networkPassphrase]

  test('it reads and verifies our challenge', async () => {
    const signed = await signedBy([a, b, wallet], { memo: '5', clientDomain })
    expect(
      WebAuth.readChallengeTx(signed, ...theirArguments, site.homeDomain, site.webAuthDomain),
    ).toMatchObject({ clientAccountID: client.publicKey, memo: '5' })
    expect(
      WebAuth.verifyChallengeTxThreshold(
        signed,
        ...theirArguments,
        3,
        summary,
        site.homeDomain,
        site.webAuthDomain,
      ),
    ).toEqual(keys.slice(0, 2))
  })

  test('we read and verify its challenge', async () => {
    const theirs = WebAuth.buildChallengeTx(
      keypairOf(server),
      client.publicKey,
      site.homeDomain,
      300,
      networkPassphrase,
      site.webAuthDomain,
      '5',
      'wallet.example',
      wallet.publicKey,
    )
    const signed = await signedChallenge(theirs, networkPassphrase, [a, b, wallet])
    expect(sep10.verifySigners(signed, { ...expected, signers: keys })).toMatchObject({
      memo: '5',
      clientDomain,
      signers: keys.slice(0, 2),
    })
    expect(
      sep10.verifyThreshold(signed, { ...expected, signers: summary, threshold: 3 }).signers,
    ).toEqual(keys.slice(0, 2))
    expect(
      await codeOf(() =>
        sep10.verifyThreshold(signed, {
          ...expected,
          signers: [...summary, ...summary],
          threshold: 4,
        }),
      ),
    ).toBe('SIGNERS_MISSING')
    expect(
      await codeOf(() => sep10.verifySigners(signed, { ...expected, signers: [a.publicKey] })),
    ).toBe('SIGNATURE_INVALID')
  })

  test('we gather the same signers, of a fee bump too', async () => {
    const inner = TransactionBuilder.fromXdr(await signedBy([b]), networkPassphrase)
    const bump = TransactionBuilder.buildFeeBumpTransaction(
      keypairOf(a),
      '100',
      inner,
      networkPassphrase,
    )
    bump.sign(keypairOf(a))
    for (const [tx, signer] of [
      [inner, b],
      [bump, a],
    ]) {
      expect(sep10.gatherSigners(tx, { signers: keys, networkPassphrase })).toEqual(
        WebAuth.gatherTxSigners(tx, keys),
      )
      expect(
        [signer, client].map(({ publicKey }) =>
          sep10.isSignedBy(tx, { signer: publicKey, networkPassphrase }),
        ),
      ).toEqual([true, false])
    }
  })
})
