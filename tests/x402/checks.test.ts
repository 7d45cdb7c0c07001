// What the facilitator takes, and what it refuses.
import { attachPlugin, grantSession } from '@starlatch/client'
import {
  callToInvocation,
  entryToXdr,
  muxedAddress,
  newEntry,
  read,
  sc,
  signaturePayload,
} from '@starlatch/core'
import { invokeOperation, NOBODY, simulate } from '@starlatch/rpc'
import { openMaintenance } from '@starlatch/server'
import { decodeAddressToMuxedAccount, xdr } from '@stellar/stellar-sdk'
import { expect, test } from 'vitest'
import {
  addRule,
  altered,
  balanceOf,
  bearer,
  closing,
  codeOf,
  contractWasm,
  firstGeneration,
  fundedAccount,
  fundedKey,
  http,
  keptLog,
  latestLedger,
  metric,
  newAsset,
  proxyTo,
  relay,
  serverOn,
  testKey,
  transfer,
  useLocalnet,
  XLM,
} from '#support'
import { facilitatorAt, facilitatorRequest } from '../support/x402.ts'
import { paymentBy, reasonIn, requestFor } from './payments.ts'

const signingKey = testKey()
const net = await useLocalnet({ server: { signingKey } })
const [classic, payTo] = [fundedKey(net), fundedKey(net).publicKey]
const owner = await fundedAccount(net, { signer: testKey() })
const { verify, settle } = facilitatorAt(net)
const supported = await http(`${net.url}/v1/x402/supported`)
const own = [...supported.signers['stellar:*'], signingKey.publicKey]

/** The reason that both routes give. */
async function reasonOf(request, facilitator = { verify, settle }) {
  const verified = reasonIn(await facilitator.verify(request))
  expect(reasonIn(await facilitator.settle(request))).toBe(verified)
  return verified
}

async function sessionOf(account, limit = '1') {
  const key = testKey()
  const spend = [{ token: 'XLM', limit, per: '1d' }]
  const { ruleId } = await grantSession(account, { key, expiresIn: '1d', spend })
  return { ...account, signers: [key], ruleId }
}

test('it names its network, its sponsor and its channels', () => {
  expect(supported.kinds).toEqual([
    {
      x402Version: 2,
      scheme: 'exact',
      network: 'stellar:localnet',
      extra: { areFeesSponsored: true },
    },
  ])
  expect(new Set(own).size).toBe(1 + 8 + 1)
})

test('it settles for any account, with either credentials, and whatever events its policies emit', async () => {
  const key = testKey()
  const plain = net.deploy(contractWasm('plain-account'), [sc.bytes(key.keyData)])
  net.fund(plain)
  const sign = async (entry) => [
    {
      ...entry,
      signature: sc.bytes(await key.sign(signaturePayload(entry, net.networkPassphrase))),
    },
  ]
  const hooked = await sessionOf(owner)
  const contract = net.deploy(contractWasm('activity-hook'))
  await attachPlugin(owner, { ruleId: hooked.ruleId, contract })
  const delegate = { type: 'delegated', address: classic.publicKey }
  const delegated = await addRule(net, owner, { signers: [delegate] })
  const payers = [
    [classic],
    [owner],
    [{ address: plain }, { sign }],
    [await sessionOf(firstGeneration(owner))],
    [hooked],
    [{ ...owner, signers: [classic], ruleId: delegated }],
  ]
  const before = await balanceOf(net, payTo)
  for (const [payer, options] of payers) {
    for (const credentials of ['legacy', 'v2']) {
      const payment = await paymentBy(net, payer, { payTo, credentials, ...options })
      const address = payer.address ?? payer.publicKey
      expect(await verify(payment)).toEqual({ isValid: true, payer: address })
      expect(await settle(payment)).toMatchObject({ success: true, payer: address })
    }
  }
  expect(await balanceOf(net, payTo)).toBe(before + 5n * 12n)
})

test('a muxed payee is paid under its very id', async () => {
  const payment = await paymentBy(net, owner, { payTo: muxedAddress(payTo, 7n) })
  for (const other of [payTo, muxedAddress(payTo, 8n)]) {
    const request = requestFor(payment.signed, { ...payment.offer, payTo: other })
    expect(await reasonOf(request)).toBe('wrong_recipient')
  }
  expect(await reasonOf(payment)).toBe('OK')
})

test('a payment is refused unless it is just what the seller asks, and then settles', async () => {
  const good = await paymentBy(net, classic, { payTo })
  const { signed, offer, paymentPayload, paymentRequirements } = good
  const asking = (changes) => requestFor(signed, { ...offer, ...changes })
  const paying = (changes) => ({ ...good, paymentPayload: { ...paymentPayload, ...changes } })
  const accepting = (changes) => paying({ accepted: { ...paymentRequirements, ...changes } })
  const withEntry = (changes) =>
    requestFor(
      altered(signed, () => changes),
      offer,
    )
  const withAuth = (...auth) => requestFor({ ...signed, auth }, offer)
  const withCall = (changes) => {
    const call = new xdr.InvokeContractArgs({ ...signed.func.invokeContract, ...changes })
    return requestFor(
      { ...signed, func: xdr.HostFunction.hostFunctionTypeInvokeContract(call) },
      offer,
    )
  }
  const operation = (source?) =>
    new xdr.Operation({
      sourceAccount: source ? decodeAddressToMuxedAccount(source, true) : null,
      body: invokeOperation(signed.func, signed.auth),
    })
  const call = transfer(net, classic.publicKey, payTo, 5n)
  const [entry] = signed.auth
  const bySource = new xdr.SorobanAuthorizationEntry({
    credentials: xdr.SorobanCredentials.sorobanCredentialsSourceAccount(),
    rootInvocation: entry.rootInvocation,
  })
  const another = await paymentBy(net, owner, { payTo })
  const cases = [
    ['invalid_x402_version', paying({ x402Version: 1 })],
    ['unsupported_scheme', asking({ scheme: 'upto' })],
    ['unsupported_scheme', accepting({ scheme: 'upto' })],
    ['network_mismatch', accepting({ network: 'stellar:testnet' })],
    ['invalid_network', asking({ network: 'stellar:testnet' })],
    ['invalid_payment_requirements', asking({ amount: 0n })],
    ['invalid_payment_requirements', asking({ amount: '0.5' })],
    ['invalid_payment_requirements', asking({ payTo: 'shop' })],
    ['invalid_payment_requirements', asking({ maxTimeoutSeconds: -1 })],
    ['invalid_payload', paying({ accepted: null })],
    ['invalid_payload', accepting({ amount: '4' })],
    ['invalid_payload', accepting({ payTo: NOBODY })],
    ['invalid_payload', accepting({ asset: net.contracts.usdcToken })],
    ['malformed', paying({ payload: {} })],
    ['malformed', facilitatorRequest('AAAA', offer)],
    ['malformed', withCall({ args: call.args.with(0, sc.u32(1)) })],
    ['malformed', withAuth(...Array(17).fill(entry))],
    ['wrong_operation', requestFor(signed, offer, { operations: [] })],
    ['wrong_operation', requestFor(signed, offer, { operations: [operation(), operation()] })],
    ['wrong_asset', asking({ asset: net.contracts.usdcToken })],
    ['wrong_function_name', withCall({ functionName: 'approve' })],
    ['wrong_function_name', withCall({ args: [...call.args, sc.u32(1)] })],
    ['wrong_recipient', asking({ payTo: owner.address })],
    ['wrong_amount', asking({ amount: 4n })],
    ['wrong_amount', asking({ amount: 6n })],
    ['wrong_amount', withCall({ args: call.args.with(2, sc.u32(5)) })],
    ['no_auth_entries', withAuth()],
    ['unsupported_credential_type', withAuth(bySource)],
    ['unsupported_credential_type', withEntry({ delegates: [] })],
    [
      'has_subinvocations',
      withEntry({ invocation: callToInvocation({ ...call, subCalls: [call] }) }),
    ],
    ['missing_payer_signature', withEntry({ signature: xdr.ScVal.scvVoid() })],
    ['missing_payer_signature', withAuth(...another.signed.auth)],
    ['unexpected_pending_signatures', withAuth(...another.signed.auth, entry)],
    ['simulation_failed', withEntry({ nonce: 1n })],
    ...own.flatMap((address) => [
      ['unsafe_tx_or_op_source', requestFor(signed, offer, { operations: [operation(address)] })],
      ...[address, muxedAddress(address, 1n)].map((source) => [
        'unsafe_tx_or_op_source',
        requestFor(signed, offer, { sourceAccount: decodeAddressToMuxedAccount(source, true) }),
      ]),
      ['facilitator_is_payer', withCall({ args: call.args.with(0, sc.address(address)) })],
      ['facilitator_in_auth', withAuth(entry, ...altered(signed, () => ({ address })).auth)],
    ]),
  ]
  const reasons = []
  for (const [, request] of cases) reasons.push(await reasonOf(request))
  expect(reasons).toEqual(cases.map(([reason]) => reason))
  // The envelope's fee is not what the sponsor pays.
  const before = await balanceOf(net, own[0])
  expect(await reasonOf(requestFor(signed, offer, { fee: 2 ** 32 - 1 }))).toBe('OK')
  expect(before - (await balanceOf(net, own[0]))).toBeLessThan(XLM / 100n)
})

test("a signature must hold in the next ledger, and end within the seller's timeout", async () => {
  const reasons = []
  // 300 s are 60 ledgers, and two more are allowed.
  for (const ledgers of [0, 1, 62, 63]) {
    const expiration = (await latestLedger(net)) + ledgers
    reasons.push(await reasonOf(await paymentBy(net, classic, { payTo, expiration })))
  }
  expect(reasons).toEqual(['simulation_failed', 'OK', 'OK', 'signature_expiration_too_far'])
})

test("a payment past the cap keeps our code, and is in its owner's refusals", async () => {
  const server = await serverOn(net, { x402: true })
  const agent = await sessionOf(await fundedAccount(net, { signer: testKey() }))
  const facilitator = facilitatorAt(server)
  const paying = (amount) => paymentBy(net, agent, { payTo, amount })
  expect(await facilitator.verify(await paying(XLM + 1n))).toMatchObject({
    invalidReason: 'invalid_exact_stellar_payload_simulation_failed',
    invalidMessage: expect.stringMatching(/^LIMIT_EXCEEDED: .*1 XLM/),
    payer: agent.address,
  })
  // Anyone could send a good payment with terms that refuse it.
  const good = await paying(XLM)
  const hasty = requestFor(good.signed, { ...good.offer, maxTimeoutSeconds: 5 })
  expect(await reasonOf(hasty, facilitator)).toBe('signature_expiration_too_far')
  expect(await reasonOf(good, facilitator)).toBe('OK')
  const activity = `${server.url}/v1/accounts/${agent.address}/activity?type=payment.refused`
  const { items: refused } = await http(activity, undefined, bearer(server.operatorToken))
  expect(refused.map(({ code }) => code)).toEqual(['LIMIT_EXCEEDED'])
})

test('a transfer of 0 that is refused is no refused payment', async () => {
  const server = await serverOn(net, { relayer: { approve: () => false } })
  for (const amount of [0n, 5n]) {
    const { signed } = await paymentBy(net, owner, { payTo, amount })
    expect((await relay(server, signed)).code).toBe('NOT_SPONSORED')
  }
  const activity = `${server.url}/v1/accounts/${owner.address}/activity?type=payment.refused`
  const { items } = await http(activity, undefined, bearer(server.operatorToken))
  expect(items.map(({ units }) => units)).toEqual(['5'])
})

test('the audit log ties a verify to its settle and its transaction', async () => {
  const server = await serverOn(net, { x402: true })
  const payment = await paymentBy(net, owner, { payTo })
  await facilitatorAt(server).verify(payment)
  const { transaction: hash } = await facilitatorAt(server).settle(payment)
  const { auditLines } = await closing(openMaintenance({ database: server.database }))
  const records = await Array.fromAsync(auditLines(), (line) => JSON.parse(line).data)
  const same = { request: records[0].request, account: owner.address }
  expect(records).toMatchObject([
    { ...same, x402: 'verify', verdict: 'allowed' },
    { ...same, x402: 'settle', verdict: 'allowed' },
    { ...same, status: 'confirmed', hash },
  ])
})

test('a transfer to its issuer burns the asset, and is refused', async () => {
  const { address: asset, issuer, mint } = await newAsset(net, 'GOLD')
  await mint(owner.address, 100n)
  const reasonTo = async (to) => reasonOf(await paymentBy(net, owner, { payTo: to, asset }))
  expect([await reasonTo(issuer), await reasonTo(net.contracts.factory)]).toEqual([
    'event_not_transfer',
    'OK',
  ])
})

test('a simulation must show that transfer, and no other', async () => {
  const proxy = await proxyTo(net)
  const facilitator = facilitatorAt(
    await serverOn(net, { x402: true, rpc: proxy.url, index: false }),
  )
  net.fund(owner.address, 'USDC')
  const eventsOf = async (payer, options?) =>
    (await simulate(net, (await paymentBy(net, payer, { payTo, ...options })).signed)).events
  const { usdcToken: asset, factory } = net.contracts
  const same = await eventsOf(owner)
  const cases = [
    ['no_transfer_events', []],
    ['multiple_transfers', [...same, ...(await eventsOf(classic))]],
    ['event_wrong_asset', [...same, ...(await eventsOf(owner, { asset, payTo: factory }))]],
    ['event_wrong_from', await eventsOf(classic)],
    ['event_wrong_to', await eventsOf(owner, { payTo: muxedAddress(payTo, 1n) })],
    ['event_wrong_amount', await eventsOf(owner, { amount: 4n })],
    ['OK', same],
  ]
  const payment = await paymentBy(net, owner, { payTo })
  for (const [reason, events] of cases) {
    proxy.fault = async ({ method, forward }) =>
      method === 'simulateTransaction' ? { ...(await forward()), events } : forward()
    expect(await reasonOf(payment, facilitator)).toBe(reason)
  }
})

test('both routes keep to the sponsorship rules and to `approve`', async () => {
  const asked = []
  const approve = ({ x402, calls, accounts }) =>
    asked.push([x402, accounts]) && read.i128(calls[0].args[2]) !== 13n
  const relayer = { contracts: ['XLM'], approve }
  const facilitator = facilitatorAt(await serverOn(net, { x402: true, relayer }))
  const reasonFor = async (payer, options?) =>
    reasonOf(await paymentBy(net, payer, { payTo, ...options }), facilitator)
  expect(await reasonFor(owner)).toBe('OK')
  expect(asked).toEqual(['verify', 'settle'].map((route) => [route, [owner.address]]))
  expect(await reasonFor(owner, { amount: 13n })).toBe('not_sponsored')
  expect(await reasonFor(owner, { asset: net.contracts.usdcToken })).toBe('not_sponsored')
  expect(await reasonFor(classic)).toBe('not_sponsored')

  const frugal = await serverOn(net, { x402: true, relayer: { maxFee: '0.0001' } })
  const payment = await paymentBy(net, owner, { payTo })
  expect(await reasonOf(payment, facilitatorAt(frugal))).toBe('fee_exceeds_maximum')
})

test('a verify charges no budget, and says no once the budget is spent', async () => {
  const relayer = { accountCode: 'any', dailyBudgetPerAccount: '0.005' }
  const server = await serverOn(net, { x402: true, relayer, logger: keptLog().logger })
  const facilitator = facilitatorAt(server)
  const first = await paymentBy(net, classic, { payTo })
  for (let i = 0; i < 10; i++) expect(reasonIn(await facilitator.verify(first))).toBe('OK')
  expect(await metric(server, 'budget_used_stroops{budget="calls"}')).toBe(0)
  const reasons = []
  while (reasons.length < 10 && reasons.at(-1) !== 'budget_exceeded')
    reasons.push(await reasonOf(await paymentBy(net, classic, { payTo }), facilitator))
  expect([reasons[0], reasons.at(-1)]).toEqual(['OK', 'budget_exceeded'])
  const counted = 'x402_answers_total{route="settle",result="budget_exceeded"}'
  expect(await metric(server, counted)).toBe(1)
})

test("a node that fails is the server's fault, and is not named", async () => {
  const proxy = await proxyTo(net)
  const facilitator = facilitatorAt(
    await serverOn(net, { x402: true, rpc: proxy.url, index: false }),
  )
  const payment = await paymentBy(net, owner, { payTo })
  proxy.fault = async ({ method, forward }) =>
    method === 'simulateTransaction' ? { ...(await forward()), error: 'secret trouble' } : forward()
  expect(await facilitator.settle(payment)).toMatchObject({
    errorReason: 'unexpected_settle_error',
    errorMessage: "NODE_UNAVAILABLE: The server's RPC node failed. Try again.",
  })
  proxy.fault = undefined
  expect(await reasonOf(payment, facilitator)).toBe('OK')
})

test('it is off until it is turned on, needs a relayer, and has a rate limit of its own', async () => {
  const off = await serverOn(net)
  expect((await http(`${off.url}/v1/x402/supported`)).code).toBe('NOT_FOUND')
  const wrong = [
    { x402: 'false' },
    { x402: true, relayer: false },
    { x402: { network: 'stellar:pubnet' } },
  ]
  for (const options of wrong) expect(await codeOf(serverOn(net, options))).toBe('INVALID_CONFIG')

  const { url } = await serverOn(net, { x402: true, rateLimits: { x402: 2, relay: 1 } })
  const body = { paymentPayload: {}, paymentRequirements: {} }
  const statuses = []
  for (const path of ['verify', 'settle', 'settle'])
    statuses.push((await http(`${url}/v1/x402/${path}`, body)).http)
  expect(statuses).toEqual([200, 200, 429])
})

test("a delegate's entry does not make its contract an account that manages itself", async () => {
  const relayer = { contracts: ['self', 'XLM'] }
  const facilitator = facilitatorAt(await serverOn(net, { x402: true, relayer }))
  const { usdcToken: asset, factory } = net.contracts
  net.fund(owner.address, 'USDC')
  const { signed, offer } = await paymentBy(net, owner, { payTo: factory, asset })
  const invocation = callToInvocation({ contract: owner.address, method: '__check_auth', args: [] })
  const expiration = (await latestLedger(net)) + 50
  const delegate = entryToXdr(newEntry({ address: asset, invocation, expiration }))
  const request = requestFor({ ...signed, auth: [...signed.auth, delegate] }, offer)
  expect(await reasonOf(request, facilitator)).toBe('not_sponsored')
  expect(await reasonOf(await paymentBy(net, owner, { payTo }), facilitator)).toBe('OK')
})
