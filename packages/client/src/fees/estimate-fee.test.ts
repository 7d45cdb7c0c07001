// Each estimate is held to what the real host then charges for the same call.
import { callContext, p256Signer, parseAmount, sc } from '@starlatch/core'
import { feeCharged, getTransaction } from '@starlatch/rpc'
import { xdr } from '@stellar/stellar-sdk'
import { describe, expect, test } from 'vitest'
import {
  addRule,
  codeOf,
  contractWasm,
  fundedAccount,
  fundedKey,
  memoRequired,
  stockSession,
  testKey,
  threshold,
  transfer,
  useLocalnet,
} from '#support'
import {
  attachPlugin,
  call,
  createClient,
  delegatedSigner,
  estimateFee,
  grantSession,
  pay,
  signRequest,
} from '../index.ts'

const DAY = 86_400
const terms = { expiresIn: '7d', spend: [{ token: 'XLM', limit: '10', per: '1d' }] }
const stroops = (amount) => Number(parseAmount(amount, 7))
const xlm = (to, amount = '1') => ({ token: 'XLM', to, amount })

/** The fee and the rent that a ledger took for a transaction, in stroops. */
async function charged(net, hash) {
  const { resultXdr, resultMetaXdr } = await getTransaction(net.client, hash)
  const { ext } = xdr.TransactionMeta.fromXdr(resultMetaXdr, 'base64').value.sorobanMeta
  const {
    rentFeeCharged,
    totalNonRefundableResourceFeeCharged,
    totalRefundableResourceFeeCharged,
  } = ext.value
  const resources = totalNonRefundableResourceFeeCharged + totalRefundableResourceFeeCharged
  return { fee: feeCharged(resultXdr), rent: Number(rentFeeCharged), resources: Number(resources) }
}

/** The docs state this bound. */
const expectClose = (estimated, real) =>
  expect
    .soft(Math.abs(estimated - real), `${estimated} for ${real}`)
    .toBeLessThanOrEqual(0.01 * real)

/** Estimates, then sends, and compares. Resolves to the rent in stroops. */
async function holdToBill(net, account, what) {
  const estimate = await estimateFee(account, what)
  const { hash } = await ('contract' in what ? call : pay)(account, what)
  const { fee, rent } = await charged(net, hash)
  expectClose(stroops(estimate.fee), fee)
  expectClose(stroops(estimate.rent), rent)
  return rent
}

async function sessionOf(owner, grant = {}) {
  const key = testKey()
  await grantSession(owner, { key, ...terms, ...grant })
  return { ...owner, signers: [key] }
}

/** The call that `grantSession` would send. */
async function grantIntent(owner) {
  const submit = (signed) => Promise.reject(signed)
  const granting = grantSession(
    { ...owner, client: { ...owner.client, submit } },
    { key: testKey(), ...terms },
  )
  const { func } = await granting.catch((signed) => signed)
  const { contract, method, args } = callContext(func.invokeContract)
  return { contract, method, args }
}

describe.each(['mainnet', 'testnet'])('at %s prices', async (prices) => {
  const net = await useLocalnet({ prices })
  const shop = fundedKey(net).publicKey
  const hold = (account, what = xlm(shop)) => holdToBill(net, account, what)
  const newOwner = () => fundedAccount(net, { signer: testKey() })

  async function p256Key() {
    const algorithm = { name: 'ECDSA', namedCurve: 'P-256' }
    return p256Signer(await crypto.subtle.generateKey(algorithm, false, ['sign']))
  }

  test.each([
    ['an Ed25519 key', testKey],
    ['a passkey', () => undefined],
  ])("an admin's first and second payment, with %s", async (_, signer) => {
    const owner = await fundedAccount(net, { signer: signer() })
    const first = await hold(owner)
    const second = await hold(owner)
    // Only testnet's entries are so short-lived that their first use extends them.
    expect(first > 10 * second).toBe(prices === 'testnet')
  })

  test('a payment with a P-256 key', async () => {
    const [owner, key] = [await newOwner(), await p256Key()]
    await addRule(net, owner, { signers: [key] })
    await hold({ ...owner, signers: [key] })
    await hold({ ...owner, signers: [key] })
  })

  test("a grant, and a session's first payment, its second, and its first of the next day", async () => {
    const owner = await newOwner()
    await hold(owner, await grantIntent(owner))
    const session = await sessionOf(owner)
    await hold(session)
    await hold(session)
    net.advance({ seconds: DAY + 60 })
    await hold(session)
  })

  test('payments under the stock spending limit', async () => {
    const session = await stockSession(net, await newOwner())
    await hold(session)
    await hold(session)
  })

  test('a payment that creates a balance, with a long-lived signature and a fee payer', async () => {
    const client = await createClient({ url: net.url, rpc: net.rpc, feePayer: fundedKey(net) })
    const owner = { ...(await newOwner()), client }
    await hold(owner, { ...xlm(net.deploy(contractWasm('splitter'))), validForLedgers: 17_280 })
    await hold(owner)
  })

  test('a change to the rule that signs it', async () => {
    const owner = await newOwner()
    const args = [sc.u32(0), sc.string('mine')]
    await hold(owner, { contract: owner.address, method: 'update_context_rule_name', args })
  })

  test('a call with two transfers under one grant', async () => {
    const [owner, splitter] = [await newOwner(), net.deploy(contractWasm('splitter'))]
    const session = await sessionOf(owner, { calls: [{ contract: splitter }] })
    const [from, token, to] = [owner.address, net.contracts.nativeToken, shop].map(sc.address)
    const args = [from, token, sc.vec([to, to]), sc.i128(1n)]
    const paying = transfer(net, owner.address, shop, 1n)
    const intent = { contract: splitter, method: 'split', args, subCalls: [paying, paying] }
    await hold(session, intent)
    await hold(session, intent)
  })

  test('a payment under a plugin that the judge does not know', async () => {
    const [owner, contract] = [await newOwner(), net.deploy(contractWasm('deny-list'))]
    await attachPlugin(owner, { ruleId: 0, contract, params: sc.vec([]) })
    await hold(owner)
  })

  test('a payment that needs a co-signer', async () => {
    const [owner, mine, theirs] = [await newOwner(), testKey(), testKey()]
    await addRule(net, owner, { signers: [mine, theirs, testKey()], policies: [threshold(net, 2)] })
    const alone = { ...owner, signers: [mine] }
    expect(await codeOf(estimateFee(alone, xlm(shop)))).toBe('SIGNERS_MISSING')
    const cosign = (request) => signRequest({ ...owner, signers: [theirs] }, request)
    await hold({ ...alone, cosign })
    await hold({ ...alone, cosign })
  })

  test.each(['classic', 'smart'])('a payment signed by a %s account as delegate', async (kind) => {
    const [owner, key] = [await newOwner(), fundedKey(net)]
    const { address } =
      kind === 'smart' ? await fundedAccount(net, { signer: key }) : { address: key.publicKey }
    await addRule(net, owner, { signers: [{ type: 'delegated', address }] })
    const signers = [delegatedSigner({ client: net.client, address, signers: [key] })]
    await hold({ ...owner, signers })
    await hold({ ...owner, signers })
  })

  test('payments that restore archived entries and code', async () => {
    const feePayer = fundedKey(net)
    const client = await createClient({ url: net.url, rpc: net.rpc, feePayer, maxFee: '400' })
    const owner = { ...(await newOwner()), client }
    const key = testKey()
    await addRule(net, owner, { signers: [key], policies: [threshold(net, 1)] })
    const session = await sessionOf(owner, { expiresIn: '150d' })
    net.advance({ seconds: 140 * DAY })
    await hold(session)
    net.advance({ seconds: 400 * DAY })
    expect(await hold({ ...owner, signers: [key] })).toBeGreaterThan(stroops('1'))
    await hold(owner)
    await hold(owner)
  })
})

describe('an estimate', async () => {
  const net = await useLocalnet()
  const owner = await fundedAccount(net)
  const shop = fundedKey(net).publicKey
  const { networkPassphrase, contracts, rpc } = net
  const withClient = async (options) => ({
    ...owner,
    client: await createClient({ rpc, networkPassphrase, contracts, ...options }),
  })

  test('asks no signer and no hook, sends nothing, and names the payer', async () => {
    const [methods, feePayer] = [new Set(), fundedKey(net)]
    const request = (method, ...rest) => methods.add(method) && rpc.request(method, ...rest)
    const review = () => expect.unreachable()
    const account = { ...(await withClient({ rpc: { request }, feePayer })), review }
    const { authenticator } = owner.signers[0]
    const { prompts } = authenticator
    const own = await estimateFee(account, xlm(shop))
    const sponsored = await estimateFee(owner, xlm(shop))
    expect(own.payer).toEqual({ type: 'feePayer', address: feePayer.publicKey })
    expect(sponsored.payer).toEqual({ type: 'sponsor', url: net.url })
    expect([own.inclusionFee, sponsored.inclusionFee]).toEqual(['0.00001', '0.00002'])
    expect(authenticator.prompts).toBe(prompts)
    expect([...methods]).toContain('simulateTransaction')
    expect([...methods]).not.toContain('sendTransaction')
  })

  async function denying() {
    const [account, contract] = [await fundedAccount(net), net.deploy(contractWasm('deny-list'))]
    await attachPlugin(account, { ruleId: 0, contract, params: sc.vec([sc.address(shop)]) })
    return [account, xlm(shop)]
  }

  test.each([
    ['LIMIT_EXCEEDED', async () => [await sessionOf(owner), xlm(shop, '11')]],
    ['INSUFFICIENT_BALANCE', () => [owner, xlm(shop, '99999999')]],
    ['MEMO_REQUIRED', async () => [owner, xlm(await memoRequired(net))]],
    ['SIGNER_NOT_IN_RULE', () => [{ ...owner, signers: [testKey()] }, xlm(shop)]],
    ['INVALID_INPUT', () => [owner, { ...xlm(shop), memo: '1' }]],
    ['INVALID_INPUT', async () => [await withClient({}), xlm(shop)]],
    ['POLICY_REFUSED', denying],
    ['PAYER_UNFUNDED', async () => [await withClient({ feePayer: testKey() }), xlm(shop)]],
    [
      'FEE_TOO_HIGH',
      async () => [await withClient({ feePayer: fundedKey(net), maxFee: '0.001' }), xlm(shop)],
    ],
  ])('throws %s, as the payment does', async (code, setUp) => {
    const [account, payment] = await setUp()
    expect(await codeOf(estimateFee(account, payment))).toBe(code)
    expect(await codeOf(pay(account, payment))).toBe(code)
  })

  test('refuses to remove the last admin, as the call does', async () => {
    const intent = { contract: owner.address, method: 'remove_context_rule', args: [sc.u32(0)] }
    const code = await codeOf(call(owner, intent))
    expect(code).not.toBe('OK')
    expect(await codeOf(estimateFee(owner, intent))).toBe(code)
  })

  test.each([undefined, null, 'pay', {}])('refuses %j', async (what) => {
    expect(await codeOf(estimateFee(owner, what))).toBe('INVALID_INPUT')
  })
})

describe('on the rough localnet', async () => {
  const net = await useLocalnet({ rough: true, ledgerMs: 150, seed: 5 })

  test("a session's payments cost what was estimated, but for a surge", async () => {
    const session = await sessionOf(await fundedAccount(net, { signer: testKey() }))
    const payment = xlm(fundedKey(net).publicKey)
    for (const _ of ['first', 'second']) {
      const estimate = await estimateFee(session, payment)
      const { resources, rent } = await charged(net, (await pay(session, payment)).hash)
      expectClose(stroops(estimate.fee) - stroops(estimate.inclusionFee), resources)
      expectClose(stroops(estimate.rent), rent)
    }
  })
})
