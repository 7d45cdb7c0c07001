// The revocation reserve, and what the operator is told of the budgets.
import {
  attachPlugin,
  call,
  delegatedSigner,
  grantSession,
  listRules,
  pay,
  revokeSession,
  signCall,
} from '@starlatch/client'
import { entryFromXdr, entryToXdr, sc, signEntries } from '@starlatch/core'
import { readClassicAccount, readSnapshot, readState } from '@starlatch/rpc'
import { describe, expect, test } from 'vitest'
import {
  addRule,
  closing,
  codeOf,
  contractWasm,
  fundedAccount,
  fundedKey,
  keptLog,
  latestLedger,
  metric,
  relay,
  serverOn,
  startLocalnet,
  testKey,
  useLocalnet,
  XLM,
} from '#support'
import { openDatabase } from '../store/open.ts'
import { dayOf, repriced } from './budgets.ts'

const net = await useLocalnet({ prices: 'mainnet' })
const terms = { expiresIn: '1d', spend: [{ token: 'XLM', limit: '1' }] }
const through = ({ client }, account) => ({ ...account, client })
const paying = (server, account) =>
  codeOf(pay(through(server, account), { token: 'XLM', to: server.contracts.factory, amount: '1' }))
const revoking = (server, account, i = 0) =>
  codeOf(revokeSession(through(server, account), { ruleId: account.grants[i].ruleId }))

async function withGrants(count, on = net) {
  const account = await fundedAccount(on, { signer: testKey() })
  const granting = () => grantSession(account, { key: testKey(), ...terms })
  return { ...account, grants: await Array.fromAsync({ length: count }, granting) }
}

/** Sets one of the day's counters, as other people's calls would have. */
async function setUsed({ database }, name, stroops) {
  const db = await openDatabase(database)
  const row = { name, day: dayOf(Date.now()), used: Number(stroops) }
  await db.insertInto('relay_budgets').values(row).execute()
  await db.destroy()
}

/** A server whose budget for calls is spent. */
async function spentServer(relayer = {}, on = net) {
  const server = await serverOn(on, { ...keptLog(), relayer })
  const reserve = Number(relayer.revocationReserve ?? 10)
  await setUsed(server, 'fees', Math.round((100 - reserve) * Number(XLM)))
  return server
}

describe('once the budget is spent, the reserve', () => {
  test('pays to revoke a key, on the rough localnet, and all stays within the budget', async () => {
    const rough = await closing(
      startLocalnet({ rough: true, seed: 2, ledgerMs: 200, prices: 'mainnet' }),
    )
    const owner = await withGrants(1, rough)
    // The first payment to a contract pays the rent of its balance.
    await paying(rough, owner)
    const server = await serverOn(rough, {
      ...keptLog(),
      relayer: { dailyBudget: '0.51', revocationReserve: '0.5' },
    })
    const balance = async () =>
      (await readClassicAccount(rough, server.relayer.sponsorKey.publicKey)).balance
    const start = await balance()
    const codes = []
    while (codes.at(-1) !== 'BUDGET_EXCEEDED') codes.push(await paying(server, owner))
    expect([codes[0], await revoking(server, owner)]).toEqual(['OK', 'OK'])
    expect(await listRules(owner)).toHaveLength(1)
    expect(start - (await balance())).toBeLessThanOrEqual(5_100_000n)
  })

  test('pays for removals, and for no other change', async () => {
    const owner = await withGrants(1)
    const ruleId = await addRule(net, owner, { signers: [testKey(), testKey()] })
    const [, { id: grant, policyIds }, { signerIds }] = (await readSnapshot(net, owner.address))
      .rules
    const server = await spentServer()
    const soon = (await latestLedger(net)) + 20
    const managing = (method, ...args) =>
      codeOf(call(through(server, owner), { contract: owner.address, method, args, unsafe: true }))
    const ending = (ledger) =>
      managing('update_context_rule_valid_until', sc.u32(grant), sc.u32(ledger))
    expect({
      pay: await paying(server, owner),
      rename: await managing('update_context_rule_name', sc.u32(grant), sc.string('x')),
      liftLimit: await managing('remove_policy', sc.u32(grant), sc.u32(policyIds[0])),
      endLater: await ending(soon + 1000),
      endSoon: await ending(soon),
      extend: await ending(soon + 1),
      removeSigner: await managing('remove_signer', sc.u32(ruleId), sc.u32(signerIds[0])),
      removeRule: await revoking(server, owner),
    }).toEqual({
      pay: 'BUDGET_EXCEEDED',
      rename: 'BUDGET_EXCEEDED',
      liftLimit: 'BUDGET_EXCEEDED',
      endLater: 'BUDGET_EXCEEDED',
      endSoon: 'OK',
      extend: 'BUDGET_EXCEEDED',
      removeSigner: 'OK',
      removeRule: 'OK',
    })
  })

  test('is capped for each account, and keeps half for the first removals of others', async () => {
    const [first, second, owner] = [await withGrants(5), await withGrants(3), await withGrants(1)]
    const server = await spentServer({
      revocationReserve: '0.03',
      revocationReservePerAccount: '0.008',
    })
    async function untilRefused(account) {
      let count = 0
      while ((await revoking(server, account, count)) === 'OK') count++
      return count
    }
    const counts = [await untilRefused(first), await untilRefused(second)]
    expect([counts[0] > 1, counts[1]]).toEqual([true, 1])
    expect(await revoking(server, owner)).toBe('OK')
  })

  test('is capped for each fee', async () => {
    const owner = await withGrants(1)
    const [low, enough] = [await spentServer({ maxRevocationFee: '0.001' }), await spentServer()]
    await expect(revokeSession(through(low, owner), owner.grants[0])).rejects.toMatchObject({
      code: 'BUDGET_EXCEEDED',
      message: expect.stringContaining('0.001 XLM for a removal'),
    })
    expect(await revoking(enough, owner)).toBe('OK')
  })

  async function withPlugin() {
    const owner = await withGrants(2)
    const plugin = { contract: net.deploy(contractWasm('deny-list')), params: sc.vec([]) }
    await attachPlugin(owner, { ruleId: owner.grants[0].ruleId, ...plugin })
    return owner
  }

  test("holds a removal that runs a plugin to the account's share, also if it is the first", async () => {
    const owner = await withPlugin()
    const server = await spentServer({ revocationReservePerAccount: '0' })
    const removing = ({ ruleId }) => {
      const removal = {
        contract: owner.address,
        method: 'remove_context_rule',
        args: [sc.u32(ruleId)],
      }
      return codeOf(call(through(server, owner), removal))
    }
    const [plugged, plain] = owner.grants
    expect([await removing(plugged), await removing(plain)]).toEqual(['BUDGET_EXCEEDED', 'OK'])
  })

  test("holds a removal that its signer has made dear to the account's share", async () => {
    const [owner, keys] = [await withGrants(1), Array.from({ length: 4 }, () => fundedKey(net))]
    const delegates = keys.map((key) =>
      delegatedSigner({ ...net, address: key.publicKey, signers: [key] }),
    )
    await addRule(net, owner, {
      signers: keys.map(({ publicKey: address }) => ({ type: 'delegated', address })),
    })
    const server = await spentServer({ revocationReservePerAccount: '0' })
    const removal = {
      contract: owner.address,
      method: 'remove_context_rule',
      args: [sc.u32(owner.grants[0].ruleId)],
    }
    const signed = await signCall(owner, removal)
    const entry = {
      ...entryFromXdr(signed.auth[0]),
      signature: sc.option(undefined),
      expiration: (await latestLedger(net)) + 100_000,
    }
    const state = await readState(net, owner.address)
    const longLived = await signEntries([entry], { ...state, signers: owner.signers })
    expect([
      (await relay(server, await signCall({ ...owner, signers: delegates }, removal))).code,
      (await relay(server, { ...signed, auth: longLived.map(entryToXdr) })).code,
      (await relay(server, signed)).status,
    ]).toEqual(['BUDGET_EXCEEDED', 'BUDGET_EXCEEDED', 'SUCCESS'])
  })

  test('does not follow a removal whose cost has more than doubled since it was taken', async () => {
    const taken = { day: 0, spender: 'C', removal: 'known', quoted: 100 }
    expect([repriced(taken, 200).removal, repriced(taken, 201).removal]).toEqual([
      'known',
      'foreign',
    ])
    const drawn = { ...taken, reserve: 'first' }
    expect([
      await codeOf(() => repriced(drawn, 200)),
      await codeOf(() => repriced(drawn, 201)),
    ]).toEqual(['OK', 'TRANSACTION_REJECTED'])
  })

  test('pays to end a key without its plugin, if the hook costs too much', async () => {
    const owner = await withPlugin()
    const server = await spentServer({ revocationReservePerAccount: '0.0035' })
    expect(await revoking(server, owner)).toBe('OK')
    expect((await listRules(owner))[1]).toMatchObject({ keys: [] })
  })

  test('can be turned off, and cannot be larger than the budget', async () => {
    const server = await spentServer({ revocationReserve: '0' })
    expect(await revoking(server, await withGrants(1))).toBe('BUDGET_EXCEEDED')
    const relayer = { dailyBudget: '1', revocationReserve: '2' }
    expect(await codeOf(serverOn(net, { relayer }))).toBe('INVALID_CONFIG')
  })
})

test('an account that has spent its own budget can still revoke', async () => {
  const owner = await withGrants(1)
  const server = await serverOn(net, keptLog())
  await setUsed(server, `fees ${owner.address}`, 10n * XLM)
  expect([await paying(server, owner), await revoking(server, owner)]).toEqual([
    'BUDGET_EXCEEDED',
    'OK',
  ])
})

test('the gauges follow the budgets, and the log warns once before each runs out', async () => {
  const { logger, logged } = keptLog()
  const owner = await withGrants(1)
  const server = await serverOn(net, { logger, relayer: { newAccountsPerDay: 10 } })
  const gauges = (name) =>
    Promise.all(
      ['calls', 'revocations'].map((budget) => metric(server, `${name}{budget="${budget}"}`)),
    )
  expect([await gauges('budget_stroops'), await gauges('budget_used_stroops'), logged]).toEqual([
    [90e7, 10e7],
    [0, 0],
    [],
  ])

  await setUsed(server, 'fees', 90n * XLM)
  await setUsed(server, 'accounts', 9)
  await gauges('budget_stroops')
  for (const _ of [1, 2]) await paying(server, owner)
  await revoking(server, owner)
  const [calls, revocations] = await gauges('budget_used_stroops')
  expect([calls, revocations]).toEqual([90e7, await metric(server, 'fees_stroops_total')])
  expect(
    await Promise.all(
      ['budget_refusals_total', 'new_accounts_today', 'new_accounts_quota'].map((name) =>
        metric(server, name),
      ),
    ),
  ).toEqual([2, 9, 10])
  expect(logged.map(({ message }) => message)).toEqual([
    "90 XLM of the day's budget of 90 XLM for calls is used.",
    "9 of the day's quota of 10 new accounts are used.",
    expect.stringMatching(/^A call was refused for a budget.* 90 XLM in fees a day/),
  ])
})
