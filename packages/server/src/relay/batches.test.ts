// What the sponsor pays for, and whose budget bears it, when calls come in a batch.
import {
  batch,
  call,
  grantSession,
  grantStandard,
  listRules,
  pauseGrant,
  replaceAdmin,
  resumeGrant,
  revokeSession,
  signCall,
  signUnchecked,
} from '@starlatch/client'
import { batchArguments, factoryArguments, sc } from '@starlatch/core'
import { describe, expect, test } from 'vitest'
import {
  balanceOf,
  check,
  closing,
  codeOf,
  contractWasm,
  firstGeneration,
  fundedAccount,
  fundedKey,
  http,
  keptLog,
  listed,
  relay,
  serverOn,
  testKey,
  transfer,
  unknownBuild,
  useLocalnet,
  XLM,
} from '#support'
import { openDatabase } from '../store/open.ts'
import { dayOf } from './budgets.ts'

const net = await useLocalnet({ prices: 'mainnet' })
const { nativeToken, usdcToken, factory, permissionsPolicyV2 } = net.contracts
const shop = fundedKey(net).publicKey
const terms = { expiresIn: '1d', spend: [{ token: 'XLM', limit: '100', per: '1d' }] }
const loginOnly = { expiresIn: '1d', login: ['example.com'] }
const newOwner = () => fundedAccount(net, { signer: testKey() })
const through = ({ client }, account) => ({ ...account, client })
const serverWith = (relayer, options = {}) => serverOn(net, { ...keptLog(), relayer, ...options })

const paying = ({ address }, token = nativeToken, to = shop) =>
  transfer(net, address, to, XLM, token)
const balance = (token) => ({ contract: token, method: 'balance', args: [sc.address(factory)] })
const own = ({ address }, method, ...args) => ({ contract: address, method, args })
const renaming = (account) => own(account, 'update_context_rule_name', sc.u32(0), sc.string('x'))
const removing = (account, { ruleId }) => own(account, 'remove_context_rule', sc.u32(ruleId))
const executing = (account, { contract, method, args }) =>
  own(account, 'execute', sc.address(contract), sc.symbol(method), sc.vec(args))
const pausing = (account, { ruleId }) =>
  executing(account, {
    contract: permissionsPolicyV2,
    method: 'set_paused',
    args: [
      sc.bool(true),
      sc.struct({ id: sc.u32(ruleId), context_type: sc.variant('Default') }),
      sc.address(account.address),
    ],
  })

/** A batch as anyone could put it together. By default, the calls that the account authorizes are signed. */
const running = ({ address }, calls, { contract = net.contracts.batch, signed = calls } = {}) => ({
  contract,
  method: 'run',
  args: batchArguments(address, calls),
  subCalls: signed.filter(({ method }) => method === 'transfer' || method.includes('_')),
})
const nodesIn = ({ subCalls = [] }) => subCalls.reduce((count, one) => count + nodesIn(one), 1)
const signing = (account, whole, ruleId = 0) =>
  signUnchecked(account, whole, Array(nodesIn(whole)).fill(ruleId))
const sending = async (server, account, whole) => {
  const { status, error } = await relay(server, await signing(account, whole))
  return status ?? error
}

const databaseOf = async ({ database }) => {
  const db = await openDatabase(database)
  await closing({ close: () => db.destroy() })
  return db
}
const counters = async (db) =>
  Object.fromEntries(
    (await db.selectFrom('relay_budgets').selectAll().execute()).map((row) => [row.name, row.used]),
  )
const setUsed = (db, name, xlm) =>
  db
    .insertInto('relay_budgets')
    .values({ name, day: dayOf(Date.now()), used: xlm * Number(XLM) })
    .execute()

describe('the list of contracts', () => {
  test('of self and XLM pays for batches of those, and for the flows that are batches', async () => {
    const server = await serverWith({ contracts: ['self', 'XLM'] })
    const owner = through(server, await newOwner())
    const key = testKey()
    await batch(owner, [paying(owner), renaming(owner), balance(nativeToken)])
    const grant = await grantSession(firstGeneration(owner), { key, ...terms })
    await pauseGrant(owner, grant)
    await resumeGrant(owner, grant)
    await batch({ ...owner, signers: [key] }, [paying(owner), paying(owner)])
    await grantStandard(owner, { key, ...loginOnly })
    await revokeSession(owner, { key })
    await replaceAdmin(owner, { ruleId: 0, key })
    expect(await listRules(owner)).toMatchObject([{ role: 'admin', keys: [key.publicKey] }])
    expect((await http(`${server.url}/v1/config`)).contracts).toEqual(net.contracts)
  })

  test('holds for each call, wherever it hides, even if it lists the batch contract', async () => {
    const server = await serverWith({ contracts: ['self', 'XLM', net.contracts.batch] })
    const owner = await newOwner()
    const [paid, unpaid] = [paying(owner), paying(owner, usdcToken, factory)]
    const second = (one) => sending(server, owner, running(owner, [paid, one]))
    const behindExecute = (calls) => {
      const whole = running(owner, calls)
      return sending(server, owner, { ...executing(owner, whole), subCalls: whole.subCalls })
    }
    const refusal = (place) =>
      `Call ${place} of the batch: This server does not pay for calls on ${usdcToken}.`
    expect({
      listed: await second(paid),
      unlisted: await second(unpaid),
      unsigned: await second(balance(usdcToken)),
      executed: await second(executing(owner, unpaid)),
      nested: await second(running(owner, [unpaid])),
      listedBehindExecute: await behindExecute([paid]),
      behindExecute: await behindExecute([paid, unpaid]),
    }).toEqual({
      listed: 'SUCCESS',
      unlisted: refusal(2),
      unsigned: refusal(2),
      executed: refusal(2),
      nested: refusal(2),
      listedBehindExecute: 'SUCCESS',
      behindExecute: refusal(3),
    })
  })

  test('without self pays for no management inside a batch', async () => {
    const [server, owner] = [await serverWith({ contracts: ['XLM'] }), await newOwner()]
    expect(await sending(server, owner, running(owner, [paying(owner), renaming(owner)]))).toMatch(
      /^Call 2 of the batch: .* own management/,
    )
  })

  test('gives nothing to a `run` on other code, even where the settings name it as the batch contract', async () => {
    const contract = net.deploy(unknownBuild('batch'))
    const owner = await newOwner()
    const whole = running(owner, [paying(owner)], { contract })
    const relayer = { contracts: ['self', 'XLM'] }
    const misled = await serverWith(relayer, { contracts: { ...net.contracts, batch: contract } })
    expect([
      await sending(await serverWith(relayer), owner, whole),
      await sending(misled, owner, whole),
    ]).toEqual([
      `This server does not pay for calls on ${contract}.`,
      expect.stringContaining('does not run the code that Starlatch expects'),
    ])
  })

  test('even of any pays for no empty batch, overlong one, or new account inside one', async () => {
    const [server, owner] = [await serverWith({ contracts: 'any' }), await newOwner()]
    const signer = listed(net, testKey())
    const args = factoryArguments({ ...net, ...net.contracts, signers: [signer] })
    const creating = { contract: factory, method: 'deploy', args }
    const lists = [[], Array(101).fill(balance(nativeToken)), [creating], [balance(usdcToken)]]
    expect(
      await Array.fromAsync(lists, (calls) => sending(server, owner, running(owner, calls))),
    ).toEqual([
      'This server does not pay for an empty batch.',
      'A batch may have at most 100 calls.',
      'This server does not pay for creating accounts inside a batch.',
      'SUCCESS',
    ])
  })
})

describe('`approve`', () => {
  async function approving(decide) {
    const asked = []
    const approve = (request) => asked.push(request) && decide(request)
    return { ...(await serverWith({ approve })), asked }
  }
  const methodsOf = ({ calls }) => calls.map(({ method }) => method)

  test.each([
    ['the first call', ({ calls }, isOurs) => isOurs(calls[0])],
    ['every call', ({ calls }, isOurs) => calls.every(isOurs)],
    ['any call', ({ calls }, isOurs) => calls.some(isOurs)],
  ])('that looks at %s is not fooled by a batch, and passes a good one', async (_, decide) => {
    const owner = await newOwner()
    const isOurs = ({ contract }) => [nativeToken, owner.address].includes(contract)
    const server = await approving((request) => decide(request, isOurs))
    const second = (one) => sending(server, owner, running(owner, [paying(owner), one]))
    const refusal = expect.stringMatching(/^Call 2 of the batch: .* has not approved it/)
    expect([
      await second(paying(owner, usdcToken, factory)),
      await second(balance(usdcToken)),
      await second(renaming(owner)),
      await codeOf(replaceAdmin(through(server, owner), { ruleId: 0, key: testKey() })),
    ]).toEqual([refusal, refusal, 'SUCCESS', 'OK'])
  })

  test('is given each call as it would come alone, with its place in the batch', async () => {
    const [server, owner] = [await approving(() => true), await newOwner()]
    const splitting = {
      contract: net.deploy(contractWasm('splitter')),
      method: 'split',
      args: [owner.address, nativeToken]
        .map(sc.address)
        .concat(sc.vec([sc.address(shop)]), sc.i128(XLM)),
      subCalls: [paying(owner)],
    }
    const calls = [splitting, executing(owner, balance(usdcToken)), paying(owner)]
    const whole = { ...running(owner, calls), subCalls: calls }
    expect(await sending(server, owner, whole)).toBe('SUCCESS')
    expect(server.asked.map(methodsOf)).toEqual([
      ['split', 'transfer'],
      ['execute', 'balance'],
      ['transfer'],
    ])
    const { fee } = server.asked[0]
    expect(server.asked.map((one) => [one.batch.index, methodsOf(one.batch), one.fee])).toEqual(
      [0, 1, 2].map((index) => [index, ['split', 'execute', 'transfer'], fee]),
    )
  })

  test("is asked once about a stranger's batch, and sees a signed call that the list does not show", async () => {
    const [server, owner] = [await approving(() => false), await newOwner()]
    const calls = [paying(owner), paying(owner)]
    const signed = [...calls, renaming(owner)]
    await sending(server, owner, running(owner, calls, { signed }))
    expect(server.asked.map(methodsOf)).toEqual([['transfer', 'update_context_rule_name']])
  })
})

describe('the budgets', () => {
  test('charge the account that signed the list, and not one whose payment was put first', async () => {
    const server = await serverWith({ contracts: ['XLM'] })
    const [user, sender] = [await newOwner(), await newOwner()]
    const theirs = await signCall(user, paying(user))
    const whole = await signing(sender, running(sender, [paying(user)], { signed: [] }))
    const { status } = await relay(server, { ...whole, auth: [...theirs.auth, ...whole.auth] })
    const db = await databaseOf(server)
    expect([status, Object.keys(await counters(db)).sort()]).toEqual([
      'SUCCESS',
      ['fees', `fees ${sender.address}`],
    ])
    const records = await db.selectFrom('audit_log').selectAll().execute()
    expect(records.map(({ line }) => JSON.parse(line).data)).toMatchObject([
      { account: sender.address, verdict: 'allowed', batchCalls: 1 },
      { account: sender.address, status: 'confirmed' },
    ])
  })

  test("keep the admins' share from a session's batch", async () => {
    const server = await serverWith({})
    const [owner, key] = [through(server, await newOwner()), testKey()]
    await grantSession({ ...owner, client: net.client }, { key, ...terms })
    await setUsed(await databaseOf(server), `fees ${owner.address}`, 9)
    const calls = [paying(owner), paying(owner)]
    expect([
      await codeOf(batch({ ...owner, signers: [key] }, calls)),
      await codeOf(batch(owner, calls)),
    ]).toEqual(['BUDGET_EXCEEDED', 'OK'])
  })

  test('are not spent on a batch whose events no transaction has room for', async () => {
    const [server, owner] = [await serverWith({}), await newOwner()]
    const signed = (count) => signing(owner, running(owner, Array(count).fill(paying(owner))))
    const tooLong = await signed(86)
    expect([(await check(server, tooLong)).code, (await relay(server, tooLong)).code]).toEqual([
      'TOO_LARGE',
      'TOO_LARGE',
    ])
    expect(await counters(await databaseOf(server))).toEqual({})
    expect((await relay(server, await signed(85))).status).toBe('SUCCESS')
  })

  test("by default bear a session's 50 payments, which `/v1/check` judges as a whole", async () => {
    const server = await serverWith({ contracts: ['self', 'XLM'] })
    const [owner, key] = [await newOwner(), testKey()]
    const { ruleId } = await grantSession(owner, { key, ...terms })
    const agent = { ...owner, signers: [key] }
    const payees = Array.from({ length: 50 }, () => fundedKey(net).publicKey)
    const calls = payees.map((to) => paying(owner, nativeToken, to))
    const over = [transfer(net, owner.address, shop, 51n * XLM), ...calls]
    const checking = async (list) =>
      (await check(server, await signing(agent, running(owner, list), ruleId))).code
    expect([await checking(calls), await checking(over)]).toEqual(['OK', 'LIMIT_EXCEEDED'])
    const before = await balanceOf(net, owner.address)
    await batch(through(server, agent), calls)
    expect(before - (await balanceOf(net, owner.address))).toBe(50n * XLM)
  })
})

describe('once the budget is spent, the reserve', () => {
  async function spent(grants) {
    const owner = await newOwner()
    const key = testKey()
    const made = await Array.fromAsync({ length: grants }, () =>
      grantSession(owner, { key, ...loginOnly }),
    )
    const server = await serverWith({})
    const db = await databaseOf(server)
    await setUsed(db, 'fees', 90)
    const draws = async () =>
      Object.keys(await counters(db)).flatMap((name) => /^reserve (\w+)/.exec(name)?.[1] ?? [])
    return { owner: through(server, owner), key, made, draws, direct: owner }
  }

  test('pays for a batch of removals, and not for one with anything else', async () => {
    const { owner, made, draws } = await spent(2)
    const removals = made.map((grant) => removing(owner, grant))
    const withRemovals = (...more) => codeOf(batch(owner, [...removals, ...more]))
    expect([
      await withRemovals(paying(owner)),
      await withRemovals(renaming(owner)),
      await withRemovals(balance(nativeToken)),
      await withRemovals(),
    ]).toEqual(['BUDGET_EXCEEDED', 'BUDGET_EXCEEDED', 'BUDGET_EXCEEDED', 'OK'])
    expect(await draws()).toEqual(['first'])
  })

  test("pays for a longer one from the account's share alone", async () => {
    const { owner, key, draws } = await spent(3)
    await revokeSession(owner, { key })
    expect([(await listRules(owner)).length, await draws()]).toEqual([1, ['later']])
  })

  test("pays from the account's share to pause a grant that runs, and not to pause it again, resume or move one", async () => {
    const { owner, direct, key, made, draws } = await spent(1)
    const old = await grantSession(firstGeneration(direct), { key, ...terms })
    const [grant] = made
    expect({
      pause: await codeOf(pauseGrant(owner, grant)),
      again: await codeOf(call(owner, pausing(owner, grant))),
      resume: await codeOf(resumeGrant(owner, grant)),
      moveAndPause: await codeOf(pauseGrant(owner, old)),
    }).toEqual({
      pause: 'OK',
      again: 'BUDGET_EXCEEDED',
      resume: 'BUDGET_EXCEEDED',
      moveAndPause: 'BUDGET_EXCEEDED',
    })
    expect(await draws()).toEqual(['later'])
  })
})
