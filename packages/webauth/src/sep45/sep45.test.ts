import { classicSignature, keySignature, read, sc, signaturePayload } from '@starlatch/core'
import { httpRpc } from '@starlatch/rpc'
import { Networks, xdr } from '@stellar/stellar-sdk'
import { describe, expect, test } from 'vitest'
import {
  addRule,
  codeOf,
  contractWasm,
  decodeEntries,
  encodeEntries,
  fundedAccount,
  fundedKey,
  invoking,
  latestLedger,
  proxyTo,
  signedEntries,
  stockSession,
  testKey,
  transfer,
  unknownBuild,
  useLocalnet,
} from '#support'
import { sep45, webAuthCall } from '../index.ts'

const net = await useLocalnet()
const { networkPassphrase } = net
const [server, wallet] = [fundedKey(net), fundedKey(net)]
const owner = await fundedAccount(net)
const site = {
  homeDomain: 'example.com',
  webAuthDomain: 'auth.example.com',
  networkPassphrase,
  webAuthContract: net.contracts.webAuth,
}
const expected = { ...site, serverAccount: server.publicKey, rpc: net.rpc }
const clientDomain = { domain: 'wallet.example', account: wallet.publicKey }
const build = async (options?) =>
  sep45.buildChallenge({
    ...site,
    signingKey: server,
    account: owner.address,
    latestLedger: await latestLedger(net),
    ...options,
  })
const signed = async (account = owner, options?) =>
  signedEntries(net, await build({ account: account.address, ...options }), account)
const fieldsOf = ({ invocation }) =>
  Object.fromEntries(
    Object.entries(read.struct(invocation.function.contractFn.args[0])).map(([name, value]) => [
      name,
      read.string(value),
    ]),
  )
const keySigned = async (entry, key) => ({
  ...entry,
  signature: classicSignature([await keySignature(key, entry, networkPassphrase)]),
})
const withEntry = async (text, address, change) =>
  encodeEntries(
    await Promise.all(
      decodeEntries(text).map((entry) => (entry.address === address ? change(entry) : entry)),
    ),
  )

test('a challenge has an entry for each party, with the arguments that the SEP lays down', async () => {
  const entries = decodeEntries(await build({ clientDomain }))
  expect(entries.map(({ address }) => address)).toEqual([
    owner.address,
    server.publicKey,
    wallet.publicKey,
  ])
  expect(fieldsOf(entries[0])).toEqual({
    account: owner.address,
    home_domain: 'example.com',
    web_auth_domain: 'auth.example.com',
    web_auth_domain_account: server.publicKey,
    client_domain: 'wallet.example',
    client_domain_account: wallet.publicKey,
    nonce: expect.any(String),
  })
  expect(fieldsOf(decodeEntries(await build())[0]).nonce).not.toBe(fieldsOf(entries[0]).nonce)
})

describe('a reader refuses a challenge, though the server signed it,', () => {
  const theft = transfer(net, owner.address, server.publicKey, 1n)
  const withFields = (changes) => (entries, fields) => {
    const merged = Object.entries({ ...fields, ...changes }).filter(
      ([, value]) => value !== undefined,
    )
    return entries.map((entry) =>
      invoking(entry, webAuthCall(site.webAuthContract, Object.fromEntries(merged))),
    )
  }
  const withCall = (changes) => (entries, fields) =>
    entries.map((entry) =>
      invoking(entry, { ...webAuthCall(site.webAuthContract, fields), ...changes }),
    )
  async function reading(change) {
    const entries = decodeEntries(await build())
    const changed = encodeEntries(change(entries, fieldsOf(entries[0])))
    return sep45.readChallenge(
      await withEntry(changed, server.publicKey, (entry) => keySigned(entry, server)),
      expected,
    )
  }

  test.each([
    ['that calls a token transfer', withCall(theft), /not the web auth contract/],
    ['with a sub-invocation', withCall({ subCalls: [theft] }), /sub-invocation/],
    ['with another function', withCall({ method: 'upgrade' }), /"upgrade"/],
    ['with no arguments', withCall({ args: [] }), /one map/],
    ['whose argument is not a map', withCall({ args: [sc.u32(1)] }), /one map/],
    [
      'whose entries differ',
      ([mine, ...rest], fields) => [...withFields({ nonce: '1' })([mine], fields), ...rest],
      /differ/,
    ],
    ['for another home domain', withFields({ home_domain: 'evil.test' }), /home domain/],
    ['for another port', withFields({ home_domain: 'example.com:8080' }), /home domain/],
    [
      'for another web auth domain',
      withFields({ web_auth_domain: 'evil.test' }),
      /web auth domain/,
    ],
    [
      'for another server account',
      withFields({ web_auth_domain_account: wallet.publicKey }),
      /web_auth_domain_account/,
    ],
    ['for a classic account', withFields({ account: wallet.publicKey }), /C… address/],
    ['without a nonce', withFields({ nonce: undefined }), /nonce/],
    [
      'with a client domain and no key',
      withFields({ client_domain: 'a.example' }),
      /client_domain_account/,
    ],
    [
      'with a client key and no domain',
      withFields({ client_domain_account: wallet.publicKey }),
      /client_domain/,
    ],
    [
      "without the client domain's entry",
      withFields({ client_domain: 'a.example', client_domain_account: wallet.publicKey }),
      /no entry for G/,
    ],
    ["without the account's entry", (entries) => entries.slice(1), /no entry for C/],
    ["without the server's entry", (entries) => entries.slice(0, 1), /no entry for G/],
    ['with an entry twice', (entries) => [...entries, entries[0]], /exactly one entry/],
    ['with no entries', () => [], /no entries/],
  ])('%s', async (_, change, cause) => {
    await expect(reading(change)).rejects.toMatchObject({
      code: 'CHALLENGE_INVALID',
      message: expect.stringMatching(cause),
    })
  })

  test('but takes entries in any order, and a home domain in any case', async () => {
    const change = (entries, fields) =>
      withFields({ home_domain: 'Example.COM' })(entries.toReversed(), fields)
    expect(await reading(change)).toMatchObject({
      account: owner.address,
      homeDomain: 'example.com',
    })
  })
})

test("a reader refuses a server's signature that is missing, forged, stretched or for another network", async () => {
  const changes = [
    (entry) => ({ ...entry, signature: xdr.ScVal.scvVoid() }),
    (entry) => keySigned(entry, wallet),
    (entry) => ({ ...entry, expiration: entry.expiration + 1 }),
  ]
  const challenges = await Promise.all(
    changes.map(async (change) => withEntry(await build(), server.publicKey, change)),
  )
  for (const challenge of [...challenges, await build({ networkPassphrase: Networks.PUBLIC })]) {
    expect(() => sep45.readChallenge(challenge, expected)).toThrow(/server's key did not sign/)
  }
})

describe('a known account', () => {
  test.each(['legacy', 'v2'])(
    'is verified with %s credentials, and no simulation',
    async (credentials) => {
      const proxy = await proxyTo(net)
      const verified = await sep45.verifyChallenge(await signed(owner, { credentials }), {
        ...expected,
        rpc: httpRpc(proxy.url),
      })
      expect(verified).toMatchObject({
        subject: owner.address,
        role: 'admin',
        by: 'judge',
        signedBy: { ruleId: 0 },
      })
      expect(proxy.calls).not.toContain('simulateTransaction')
    },
  )

  test('is refused unsigned, or signed by a key that may only spend', async () => {
    expect(await codeOf(sep45.verifyChallenge(await build(), expected))).toBe('AUTH_MALFORMED')
    expect(await codeOf(signed(await stockSession(net, owner)))).toBe('RULE_OUT_OF_SCOPE')
  })

  test('gets the role of the rule that signed, whatever that is called', async () => {
    const key = testKey()
    await addRule(net, owner, {
      name: 'admin',
      contract: site.webAuthContract,
      signers: [key],
      validUntil: (await latestLedger(net)) + 22,
    })
    expect(
      await sep45.verifyChallenge(await signed({ ...owner, signers: [key] }), expected),
    ).toMatchObject({ role: 'session', ruleSecondsLeft: 100 })
  })

  test('is simulated where the web auth contract is not a known one', async () => {
    const webAuthContract = net.deploy(unknownBuild('web-auth'))
    expect(
      await sep45.verifyChallenge(await signed(owner, { webAuthContract }), {
        ...expected,
        webAuthContract,
      }),
    ).toMatchObject({ by: 'simulation', role: 'admin' })
  })

  test("needs the client domain's own key beside its own", async () => {
    const text = await signed(owner, { clientDomain })
    const by = (key) => withEntry(text, wallet.publicKey, (entry) => keySigned(entry, key))
    expect((await sep45.verifyChallenge(await by(wallet), expected)).clientDomain).toEqual(
      clientDomain,
    )
    expect(await codeOf(sep45.verifyChallenge(text, expected))).toBe('CLIENT_DOMAIN_UNVERIFIED')
    expect(await codeOf(sep45.verifyChallenge(await by(server), expected))).toBe(
      'CLIENT_DOMAIN_UNVERIFIED',
    )
  })
})

describe('any other contract account', () => {
  const key = testKey()
  const account = net.deploy(contractWasm('plain-account'), [sc.bytes(key.keyData)])
  const signedBy = async (signer, options?) =>
    withEntry(await build({ account, ...options }), account, async (entry) => ({
      ...entry,
      signature: sc.bytes(await signer.sign(signaturePayload(entry, networkPassphrase))),
    }))

  test('is verified by enforcing simulation, and gets no role that it cannot prove', async () => {
    expect(await sep45.verifyChallenge(await signedBy(key), expected)).toMatchObject({
      by: 'simulation',
      role: 'unknown',
      signedBy: undefined,
    })
    expect(await codeOf(sep45.verifyChallenge(await signedBy(wallet), expected))).toBe(
      'SIGNATURE_INVALID',
    )
  })

  test("cannot borrow the server's signature, though that key is its signer", async () => {
    const owned = net.deploy(contractWasm('plain-account'), [sc.bytes(server.keyData)])
    const [mine, servers] = decodeEntries(await build({ account: owned }))
    const copied = {
      ...mine,
      nonce: servers.nonce,
      signature: read.field(servers.signature.vec[0], 'signature'),
    }
    const resigned = {
      ...mine,
      signature: sc.bytes(await server.sign(signaturePayload(mine, networkPassphrase))),
    }
    for (const entry of [copied, resigned]) {
      expect(await codeOf(sep45.verifyChallenge(encodeEntries([entry, servers]), expected))).toBe(
        'SIGNATURE_INVALID',
      )
    }
  })

  test('is not a contract that checks nothing, or one that does not exist', async () => {
    expect(
      await codeOf(
        sep45.verifyChallenge(await build({ account: net.contracts.nativeToken }), expected),
      ),
    ).toBe('AUTH_REFUSED')
    expect(
      await codeOf(
        sep45.verifyChallenge(
          await build({ account: 'CA3D5KRYM6CB7OWQ6TWYRR3Z4T7GNZLKERYNZGGA5SOAOPIFY6YQGAXE' }),
          expected,
        ),
      ),
    ).toBe('ACCOUNT_NOT_FOUND')
  })

  test("needs the server's key to be an account, and says so", async () => {
    const signingKey = testKey()
    expect(
      await codeOf(
        sep45.verifyChallenge(await signedBy(key, { signingKey }), {
          ...expected,
          serverAccount: signingKey.publicKey,
        }),
      ),
    ).toBe('SIGNING_KEY_UNFUNDED')
  })
})

test('a challenge ends by the clock and by the ledger, whichever comes first', async () => {
  const text = await signed(owner, { now: () => 1e12 })
  const at = (seconds) =>
    codeOf(sep45.verifyChallenge(text, { ...expected, now: () => 1e12 + seconds * 1000 }))
  net.advance({ ledgers: 179 })
  expect([await at(900), await at(901)]).toEqual(['OK', 'CHALLENGE_EXPIRED'])
  net.advance({ ledgers: 1 })
  expect(await at(0)).toBe('CHALLENGE_EXPIRED')
})
