import { muxedAddress, sc } from '@starlatch/core'
import { Keypair, Operation, StrKey } from '@stellar/stellar-sdk'
import { describe, expect, test } from 'vitest'
import {
  balanceOf,
  codeOf,
  contractWasm,
  fundedAccount,
  fundedKey,
  memoRequired,
  newAsset,
  proxyTo,
  stockSdk,
  testKey,
  transfer,
  useLocalnet,
  XLM,
} from '#support'
import {
  call,
  changeGrant,
  createClient,
  createRequest,
  describeTerms,
  getBalance,
  grantSession,
  pay,
  paymentCall,
} from '../index.ts'

const net = await useLocalnet()
const sdk = stockSdk(net)
const owner = await fundedAccount(net)
const { authenticator } = owner.signers[0]
const { nativeToken, usdcToken } = net.contracts
const splitter = net.deploy(contractWasm('splitter'))
const exchange = await memoRequired(net)
const nowhere = () => StrKey.encodeContract(Keypair.random().rawPublicKey())
const xlm = (to, amount = '1') => ({ token: 'XLM', to, amount })
const clientWith = (options) => createClient({ url: net.url, rpc: net.rpc, ...options })

async function classic(...operations) {
  const keypair = Keypair.fromSecret(fundedKey(net).secret)
  await sdk.send(await sdk.build(keypair, operations), keypair)
  return keypair.publicKey()
}

/** The error, which must come before any prompt. */
async function refusal(action) {
  const before = authenticator.prompts
  const error = await action.then(
    () => undefined,
    (thrown) => thrown,
  )
  expect(authenticator.prompts).toBe(before)
  return `${error?.code}: ${error?.message}`
}

describe('a token', async () => {
  const [lower, upper] = [await newAsset(net, 'yUSD'), await newAsset(net, 'YUSD')]
  for (const { mint } of [lower, upper]) await mint(owner.address, 100n * XLM)
  const spec = ({ address }) => ({ address, decimals: 7 })
  const named = async (tokens) => ({ ...owner, client: await clientWith({ tokens }) })

  test('whose name differs from another only in case pays its own asset', async () => {
    const account = await named({ yUSD: spec(lower), YUSD: spec(upper) })
    await pay(account, { token: 'yUSD', to: splitter, amount: '1' })
    await pay(account, { token: 'YUSD', to: splitter, amount: '2' })
    expect(await balanceOf(net, splitter, lower.address)).toBe(XLM)
    expect(await balanceOf(net, splitter, upper.address)).toBe(2n * XLM)
    expect(await refusal(pay(account, { token: 'yusd', to: splitter, amount: '1' }))).toMatch(
      /^UNKNOWN_TOKEN.*could be "yUSD" or "YUSD"/,
    )
  })

  test('is found in another letter case where only one matches', async () => {
    const { token } = await getBalance(await named({ yUSD: spec(lower) }), '\u200eYusd ')
    expect(token.address).toBe(lower.address)
  })

  test.each([`yUSD:${lower.issuer}`, `yUSD-${lower.issuer}`, `yUSD-${lower.issuer}-1`])(
    'written as an explorer does is that asset (%#)',
    async (token) => {
      const { address } = await fundedAccount(net, { signer: testKey() })
      await pay(owner, { token, to: address, amount: '1.5' })
      expect(await balanceOf(net, address, lower.address)).toBe(15_000_000n)
    },
  )

  test('written as CODE:ISSUER is never the one that a server gave that name', async () => {
    const account = await named({ [lower.name]: spec(upper) })
    expect((await getBalance(account, lower.name)).token.address).toBe(lower.address)
  })

  test('with a slip in its code or its issuer is refused, and the message says where to look', async () => {
    const paying = (token) => refusal(pay(owner, { token, to: splitter, amount: '1' }))
    expect(await paying(`yusd:${lower.issuer}`)).toMatch(/has no contract.*letter case/)
    expect(await paying(lower.name.slice(0, -1))).toMatch(/^INVALID_ADDRESS: The token's issuer/)
  })

  test('costs no call to the node as CODE:ISSUER, and one in all by its address', async () => {
    const [proxy, { name, address }] = [await proxyTo(net), await newAsset(net, 'EURO')]
    const account = { ...owner, client: await clientWith({ rpc: proxy.url }) }
    const callsFor = async (token) => {
      proxy.calls.length = 0
      expect((await paymentCall(account, { token, to: splitter, amount: '1' })).contract).toBe(
        address,
      )
      return proxy.calls.length
    }
    expect([await callsFor(name), await callsFor(address), await callsFor(address)]).toEqual([
      0, 1, 0,
    ])
  })
})

describe('a recipient that requires a memo', () => {
  const advice = /^MEMO_REQUIRED.*Ask them for an M… address/
  const split = {
    contract: splitter,
    method: 'split',
    args: [
      sc.address(owner.address),
      sc.address(nativeToken),
      sc.vec([sc.address(exchange)]),
      sc.i128(5n),
    ],
  }
  const direct = transfer(net, owner.address, exchange, 5n)
  const execute = {
    contract: owner.address,
    method: 'execute',
    args: [sc.address(nativeToken), sc.symbol('transfer'), sc.vec(direct.args)],
  }

  test.each([
    ['pay', () => pay(owner, xlm(exchange))],
    ['paymentCall and call', async () => call(owner, await paymentCall(owner, xlm(exchange)))],
    ['a request for co-signers', () => createRequest(owner, direct)],
    ['a listed sub-call', () => call(owner, { ...split, subCalls: [direct] })],
    ['a sub-call that `approve` let in', () => call(owner, { ...split, approve: () => true })],
    ["the account's `execute`", () => call(owner, execute)],
  ])('is refused before the prompt, through %s', async (_, action) => {
    expect(await refusal(action())).toMatch(advice)
  })

  test('is paid at its M… address, or with `unsafe`', async () => {
    await pay(owner, xlm(muxedAddress(exchange, 7n)))
    await pay(owner, { ...xlm(exchange), unsafe: true })
    expect(await balanceOf(net, exchange)).toBeGreaterThan(10_001n * XLM)
  })

  test('is paid once its entry says anything but 1', async () => {
    const to = await classic(Operation.manageData({ name: 'config.memo_required', value: '0' }))
    expect(await codeOf(pay(owner, xlm(to)))).toBe('OK')
  })

  test('is pointed out in the terms of a grant that lists it', async () => {
    const spend = (to) => ({ expiresIn: '1d', spend: [{ token: 'XLM', limit: '1', to: [to] }] })
    expect((await describeTerms(net.client, spend(exchange))).at(-1)).toMatch(/needs a memo/)
    const muxed = await describeTerms(net.client, spend(muxedAddress(exchange, 7n)))
    expect(muxed.join()).not.toMatch(/memo/)
  })

  test('is refused in a grant without `unsafe`, and once listed does not block a lower limit', async () => {
    const terms = (limit, ...to) => ({ spend: [{ token: 'XLM', limit, to }] })
    const grant = (to) => ({ key: testKey(), expiresIn: '1d', ...terms('5', to) })
    expect(await refusal(grantSession(owner, grant(exchange)))).toMatch(advice)
    expect(await codeOf(grantSession(owner, grant(nowhere())))).toBe('OK')
    const { ruleId } = await grantSession(owner, grant(exchange), { unsafe: true })
    const changing = (...to) => codeOf(changeGrant(owner, { ruleId, ...terms('1', ...to) }))
    expect([await changing(exchange), await changing(exchange, usdcToken)]).toEqual([
      'OK',
      'UNSAFE_RECIPIENT',
    ])
  })

  test('is not what a key is told of, if it may not pay at all', async () => {
    const key = testKey()
    await grantSession(owner, { key, expiresIn: '1d', spend: [{ token: 'XLM', limit: '1' }] })
    const paying = (signer, amount) =>
      codeOf(pay({ ...owner, signers: [signer] }, xlm(exchange, amount)))
    expect(await paying(key, '2')).toBe('LIMIT_EXCEEDED')
    expect(await paying(key, '99999')).toBe('LIMIT_EXCEEDED')
    expect(await paying(testKey(), '1')).toBe('SIGNER_NOT_IN_RULE')
    expect(await paying(key, '1')).toBe('MEMO_REQUIRED')
  })
})

describe('a recipient at which the money would be lost', async () => {
  const gold = await newAsset(net, 'GOLD')
  await gold.mint(owner.address, 100n * XLM)
  const locked = await classic(Operation.setOptions({ masterWeight: 0 }))

  test.each([
    ["another token's contract", xlm(usdcToken), /^UNSAFE_RECIPIENT.*token's contract/],
    ["an unnamed asset's contract", xlm(gold.address), /^UNSAFE_RECIPIENT.*token's contract/],
    ['a verifier', xlm(net.contracts.webauthnVerifier), /^UNSAFE_RECIPIENT.*can spend nothing/],
    ['a policy', xlm(net.contracts.permissionsPolicy), /^UNSAFE_RECIPIENT.*can spend nothing/],
    ['a factory', xlm(net.deploy(contractWasm('factory'))), /^UNSAFE_RECIPIENT.*can spend nothing/],
    ['a locked account', xlm(locked), /^UNSAFE_RECIPIENT.*no key can sign/],
    ['the all-zero key', xlm(StrKey.encodeEd25519PublicKey(new Uint8Array(32))), /no key can sign/],
    ['the issuer', { ...xlm(gold.issuer), token: gold.name }, /^UNSAFE_RECIPIENT.*destroyed/],
    [
      "the issuer's M… address",
      { ...xlm(muxedAddress(gold.issuer, 1n)), token: gold.name },
      /^UNSAFE_RECIPIENT.*destroyed/,
    ],
    ['a C… address with nothing deployed', xlm(nowhere()), /^RECIPIENT_NOT_FOUND.*No contract/],
    [
      'an M… address with no account behind it',
      xlm(muxedAddress(testKey().publicKey, 1n)),
      /^RECIPIENT_NOT_FOUND.*does not exist/,
    ],
  ])('is refused before the prompt, and paid with `unsafe`: %s', async (_, payment, message) => {
    expect(await refusal(pay(owner, payment))).toMatch(message)
    expect(await codeOf(pay(owner, { ...payment, unsafe: true }))).toBe('OK')
  })

  test('is not an issuer that is paid another token, a new G… address, or a contract of unknown code', async () => {
    const handedOver = await classic(
      Operation.setOptions({
        masterWeight: 0,
        signer: { ed25519PublicKey: gold.issuer, weight: 1 },
      }),
    )
    for (const to of [gold.issuer, testKey().publicKey, splitter, handedOver])
      expect(await codeOf(pay(owner, xlm(to)))).toBe('OK')
  })

  test('is not an address that a contract chooses to pay before it is deployed', async () => {
    const args = [
      sc.address(owner.address),
      sc.address(nativeToken),
      sc.vec([sc.address(nowhere())]),
      sc.i128(5n),
    ]
    expect(
      await codeOf(call(owner, { contract: splitter, method: 'split', args, approve: () => true })),
    ).toBe('OK')
  })
})

describe('a payment that the token would refuse', async () => {
  const [REQUIRED, REVOCABLE] = [1, 2]
  const euro = await newAsset(net, 'EUR', REVOCABLE)
  await euro.mint(owner.address, 100n * XLM)
  const trusting = (limit?) => classic(Operation.changeTrust({ asset: euro.asset, limit }))
  const euros = (to, amount = '5', from = owner) =>
    refusal(pay(from, { token: euro.name, to, amount }))

  test('says that the recipient has no trustline, and which to add', async () => {
    const { publicKey } = fundedKey(net)
    expect(await euros(publicKey)).toBe(
      `CALL_FAILED: The recipient ${publicKey} cannot hold ${euro.name} yet. They must add a trustline for ${euro.name}.`,
    )
    expect(await euros(muxedAddress(publicKey, 1n))).toMatch(/recipient M.*add a trustline/)
    expect(await euros(testKey().publicKey)).toMatch(
      /recipient G.*does not exist.*fund it.*trustline/,
    )
  })

  test("says that the recipient's trustline is full, and does not blame the payer", async () => {
    const to = await trusting('3')
    expect(await euros(to)).toMatch(
      /^CALL_FAILED: The recipient .* room for 3 EUR.* sends 5 EUR.*raise its limit/,
    )
    expect(await codeOf(pay(owner, { token: euro.name, to, amount: '3' }))).toBe('OK')
  })

  test('says that the recipient is frozen, be it a classic account or a contract', async () => {
    for (const to of [await trusting(), splitter]) {
      await euro.freeze(to)
      expect(await euros(to)).toMatch(/^CALL_FAILED: The recipient .* frozen.*ask the issuer/)
    }
  })

  test('says that the issuer has yet to approve the recipient', async () => {
    const bond = await newAsset(net, 'BOND', REQUIRED | REVOCABLE)
    await bond.freeze(owner.address, false)
    await bond.mint(owner.address, XLM)
    expect(await refusal(pay(owner, { token: bond.name, to: splitter, amount: '1' }))).toMatch(
      /The recipient .* not approved/,
    )
  })

  test("says that it is the payer's own balance that is frozen", async () => {
    const payer = await fundedAccount(net, { signer: testKey() })
    await euro.mint(payer.address, 10n * XLM)
    await euro.freeze(payer.address)
    expect(await euros(await trusting(), '5', payer)).toMatch(/frozen this account's balance/)
  })

  test('says that 0.5 XLM is too little for an address that does not exist', async () => {
    expect(await refusal(pay(owner, xlm(testKey().publicKey, '0.5')))).toMatch(
      /^CALL_FAILED: The recipient .* does not exist yet.*at least 1 XLM.*sends 0.5 XLM/,
    )
  })

  test('has the balance and the amount, also through `call`, and for a token that was never held', async () => {
    const payer = await fundedAccount(net, { signer: testKey() })
    expect(await refusal(call(payer, await paymentCall(payer, xlm(splitter, '10000.5'))))).toBe(
      'INSUFFICIENT_BALANCE: The account has 10000 XLM, and this sends 10000.5 XLM.',
    )
    expect(await euros(await trusting(), '5', payer)).toMatch(
      /^INSUFFICIENT_BALANCE.* has 0 EUR.* sends 5 EUR/,
    )
  })
})

test('an account may pay itself, which loses nothing', async () => {
  expect(await codeOf(pay(owner, { token: 'XLM', to: owner.address, amount: '1' }))).toBe('OK')
})
