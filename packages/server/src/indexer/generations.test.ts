// Both permissions policies, and batches, in the index.
import {
  batch,
  changeGrant,
  findAccounts,
  grantSession,
  grantStandard,
  moveGrant,
  pauseGrant,
  pay,
  resumeGrant,
  revokeSession,
  signIn,
  signUnchecked,
} from '@starlatch/client'
import { batchArguments, sc, sha256 } from '@starlatch/core'
import { describe, expect, test } from 'vitest'
import {
  closing,
  contractWasm,
  firstGeneration,
  fundedAccount,
  fundedKey,
  history,
  latestLedger,
  proxyTo,
  relay,
  serverOn,
  startLocalnet,
  testKey,
  transfer,
  useLocalnet,
  XLM,
} from '#support'
import { openMaintenance } from '../index.ts'

const net = await useLocalnet()
const shop = net.contracts.factory
const daily = { token: 'XLM', limit: '10', per: '1d' }
const payments = (...amounts) => amounts.map((amount) => ({ token: 'XLM', to: shop, amount }))
const brief = ({ type, change, amount, symbol }) =>
  [type, change, amount, symbol].filter(Boolean).join(' ')

async function granted(generation, { on = net, grant = grantSession, spend = [daily] } = {}) {
  const owner = await fundedAccount(on, { signer: testKey() })
  const key = testKey()
  const granting = generation === 1 ? firstGeneration(owner) : owner
  const { ruleId } = await grant(granting, { key, expiresIn: '7d', spend })
  const agent = { ...owner, signers: [key] }
  // The first two are the grant and its key.
  const story = async () => (await history(owner, { ruleId })).slice(2).map(brief)
  return { owner, agent, key, ruleId, story }
}

/** A batch that is signed under these rules, the first of which is for the list. */
function signedBatch(account, calls, ruleIds) {
  const args = batchArguments(account.address, calls)
  const whole = { contract: net.contracts.batch, method: 'run', args, subCalls: calls }
  return signUnchecked(account, whole, ruleIds)
}

describe.each([1, 2])('under policy %i, a limit is nearly used', (generation) => {
  test('once, at a fifth, and again after it has freed up', async () => {
    const { agent, story } = await granted(generation)
    for (const payment of payments('7.9999999', '0.0000001', '1')) await pay(agent, payment)
    net.advance({ seconds: 26 * 3600 })
    await pay(agent, payments('9')[0])
    expect(await story()).toEqual([
      'payment.made 7.9999999 XLM',
      'limit.nearly_used 2 XLM',
      'payment.made 0.0000001 XLM',
      'payment.made 1 XLM',
      'limit.nearly_used 1 XLM',
      'payment.made 9 XLM',
    ])
  })

  test('once in a batch for each allowance, with what the payment that did it left', async () => {
    const spend = [daily, { token: 'XLM', limit: '11' }, { token: 'USDC', limit: '5' }]
    const { agent, story } = await granted(generation, { grant: grantStandard, spend })
    await batch(agent, [...payments('7', '1.5', '1'), { token: 'USDC', to: shop, amount: '1' }])
    await batch(agent, payments('0.1', '0.1'))
    expect((await story()).filter((line) => !line.startsWith('payment'))).toEqual([
      'limit.nearly_used 1.5 XLM',
      'limit.nearly_used 1.5 XLM',
    ])
  })

  test('by no change of its terms', async () => {
    const { owner, agent, ruleId, story } = await granted(generation)
    await pay(agent, payments('5')[0])
    await changeGrant(owner, { ruleId, spend: [{ ...daily, limit: '6' }] })
    await pay(agent, payments('0.5')[0])
    expect(await story()).toEqual(['payment.made 5 XLM', 'grant.changed', 'payment.made 0.5 XLM'])
  })
})

test('equal payments of one batch are each put down to their own rule', async () => {
  const { owner, key, ruleId } = await granted(2)
  const other = fundedKey(net).publicKey
  const calls = [shop, other, shop].map((to) => transfer(net, owner.address, to, XLM))
  const both = { ...owner, signers: [...owner.signers, key] }
  await relay(net, await signedBatch(both, calls, [0, 0, ruleId, ruleId]))
  expect(await history(owner, { types: ['payment.made'] })).toMatchObject([
    { counterparty: shop, ruleId: 0 },
    { counterparty: other, ruleId },
    { counterparty: shop, ruleId, keys: expect.arrayContaining([key.publicKey]) },
  ])
})

test('a refused batch is listed once, with its sum and the number of its payments', async () => {
  const { owner, agent, key, ruleId } = await granted(2)
  const other = fundedKey(net).publicKey
  for (const payees of [
    [shop, shop],
    [shop, other, shop],
  ]) {
    const calls = payees.map((to) => transfer(net, owner.address, to, 6n * XLM))
    await relay(net, await signedBatch(agent, calls, Array(calls.length + 1).fill(ruleId)))
  }
  const loginToken = (await signIn(owner, net)).token
  const refusals = await history(owner, { types: ['payment.refused'], loginToken })
  const common = [ruleId, [key.publicKey], 'LIMIT_EXCEEDED']
  expect(
    refusals
      .map((one) => [one.payments, one.amount, one.counterparty, one.ruleId, one.keys, one.code])
      .sort(),
  ).toEqual([
    [2, '12', shop, ...common],
    [3, '18', undefined, ...common],
  ])
})

/** A grant's life across a move. It returns what the index should say of it. */
async function liveThrough({ owner, agent, ruleId }, to = shop) {
  const paying = (...amounts) => amounts.map((amount) => ({ token: 'XLM', to, amount }))
  await pay(agent, paying('7')[0])
  await pauseGrant(owner, { ruleId })
  await resumeGrant(owner, { ruleId })
  await batch(agent, paying('0.5', '1', '1'))
  await revokeSession(owner, { ruleId })
  return [
    'payment.made 7 XLM',
    'grant.changed moved',
    'grant.changed paused',
    'grant.changed resumed',
    'limit.nearly_used 1.5 XLM',
    'payment.made 0.5 XLM',
    'payment.made 1 XLM',
    'payment.made 1 XLM',
    'grant.revoked',
    'signer.removed',
  ]
}

test('a move is one change, and an index that is built anew says the same', async () => {
  const indexFromLedger = await latestLedger(net)
  const grant = await granted(1)
  const expected = await liveThrough(grant)
  expect(await grant.story()).toEqual(expected)

  const server = await serverOn(net, { relayer: false, indexFromLedger })
  const { address } = grant.owner
  expect(await history({ client: server.client, address })).toEqual(await history(grant.owner))
  const tasks = await closing(openMaintenance(server.settings))
  expect(await tasks.verify({})).toEqual([])
})

test('moves that share a ledger stay moves where a page of events ends inside one', async () => {
  const timed = await closing(startLocalnet({ ledgerMs: 300 }))
  const grants = await Promise.all([1, 1, 1].map((first) => granted(first, { on: timed })))
  const indexFromLedger = (await latestLedger(timed)) + 1
  await Promise.all(grants.map(({ owner, ruleId }) => moveGrant(owner, { ruleId })))
  // A move has two events.
  const proxy = await proxyTo(timed)
  proxy.fault = ({ method, params, forward }) =>
    method === 'getEvents'
      ? forward({ ...params, pagination: { ...params.pagination, limit: 3 } })
      : forward()
  const { client } = await serverOn(timed, { rpc: proxy.url, relayer: false, indexFromLedger })
  for (const { owner } of grants)
    expect((await history({ ...owner, client })).map(brief)).toEqual(['grant.changed moved'])
})

test('a move, a pause and a batch are told the same on the rough localnet', async () => {
  const rough = await closing(startLocalnet({ rough: true, seed: 3, ledgerMs: 200 }))
  const grant = await granted(1, { on: rough })
  const expected = await liveThrough(grant, rough.contracts.factory)
  await expect.poll(grant.story, { timeout: 30_000 }).toEqual(expected)
})

test('a key still leads to its account when its grant is moved, paused or gone', async () => {
  const { owner, key, ruleId, story } = await granted(1)
  await moveGrant(owner, { ruleId })
  await pauseGrant(owner, { ruleId })
  expect(await story()).toEqual(['grant.changed moved', 'grant.changed paused'])
  net.advance({ seconds: 15 * 86_400 })
  expect(await findAccounts(net.client, key)).toEqual([owner.address])
  await revokeSession(owner, { ruleId })
  expect((await story()).slice(2)).toEqual(['grant.revoked', 'signer.removed'])
  expect(await findAccounts(net.client, key)).toEqual([])
})

test("a false second policy's move neither shows nor hides a revocation", async () => {
  const { owner, ruleId, story } = await granted(1)
  const args = [
    sc.vec([sc.symbol('permissions_changed'), sc.address(owner.address)]),
    sc.struct({ context_rule_id: sc.u32(ruleId), change: sc.symbol('moved') }),
    sc.bytes(sha256(contractWasm('permissions-policy-v2'))),
  ]
  await batch(owner, [
    { contract: net.deploy(contractWasm('impostor')), method: 'pose', args },
    { contract: owner.address, method: 'remove_context_rule', args: [sc.u32(ruleId)] },
  ])
  expect(await story()).toEqual(['grant.revoked', 'signer.removed'])
})
