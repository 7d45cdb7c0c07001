import { sc } from '@starlatch/core'
import { scValToNative } from '@stellar/stellar-sdk'
import { describe, expect, test } from 'vitest'
import {
  check,
  codeOf,
  contractWasm,
  firstGeneration,
  fundedAccount,
  stockSdk,
  testKey,
  transfer,
  useLocalnet,
  verdicts,
} from '#support'
import {
  addAdmin,
  attachPlugin,
  audit,
  call,
  detachPlugin,
  grantSession,
  grantStandard,
  listRules,
  removeRule,
  revokeSession,
  signCall,
  signUnchecked,
} from '../index.ts'

const net = await useLocalnet()
const { factory: shop, webAuth: banned } = net.contracts
const [denyList, hook, hostile] = ['deny-list', 'activity-hook', 'hostile-plugin'].map((name) =>
  net.deploy(contractWasm(name)),
)
const paying = ({ address }, to = shop) => transfer(net, address, to, 1n)
const denying = { contract: denyList, params: sc.vec([sc.address(banned)]) }
const terms = { expiresIn: '1d', spend: [{ token: 'XLM', limit: '1' }] }
const dangers = async (account) =>
  (await audit(account)).filter(({ severity }) => severity === 'danger')

test.each([
  ['under one prompt', (account) => account, 1],
  ['step by step', firstGeneration, 3],
])(
  "a deny list goes on the owner's rule %s, refuses its addresses, and never opens the rule",
  async (_, on, prompts) => {
    const owner = on(await fundedAccount(net))
    const unsigned = async () =>
      (await verdicts(net, await signUnchecked({ ...owner, signers: [] }, paying(owner), [0]))).host
    const between = []
    const review = async () => between.push([await dangers(owner), (await unsigned()) === 'OK']) > 0
    await attachPlugin({ ...owner, review }, { ruleId: 0, ...denying })
    await review()
    expect(between).toEqual(Array(prompts + 1).fill([[], false]))

    expect(await check(net, await signCall(owner, paying(owner)))).toMatchObject({
      verdict: 'allowed',
      by: 'simulation',
    })
    await expect(call(owner, paying(owner, banned))).rejects.toMatchObject({
      code: 'POLICY_REFUSED',
      message: expect.stringContaining(denyList),
    })
    await detachPlugin(owner, { ruleId: 0, contract: denyList })
    expect(await codeOf(call(owner, paying(owner, banned)))).toBe('OK')
  },
)

test('an activity hook publishes each use of a session, whose limits still hold', async () => {
  const [owner, key] = [await fundedAccount(net), testKey()]
  const { ruleId } = await grantSession(owner, { key, ...terms })
  await attachPlugin(owner, { ruleId, contract: hook })
  const { ledger } = await call({ ...owner, signers: [key] }, paying(owner))
  const { events } = await stockSdk(net).server.getEvents({
    startLedger: ledger,
    filters: [{ contractIds: [hook] }],
  })
  expect(events.map(({ value }) => scValToNative(value))).toMatchObject([
    { context_rule_id: ruleId, function: 'transfer' },
  ])
  expect(
    await codeOf(call({ ...owner, signers: [key] }, transfer(net, owner.address, shop, 10n ** 7n))),
  ).toBe('LIMIT_EXCEEDED')
  expect((await listRules(owner))[1]).toMatchObject({ role: 'session', plugins: [hook] })
})

test.each(['before', 'after'])(
  'a standard key cannot call the setter of a plugin that is attached %s its grant',
  async (when) => {
    const [owner, key] = [await fundedAccount(net), testKey()]
    if (when === 'before') await attachPlugin(owner, { ruleId: 0, ...denying })
    const { ruleId } = await grantStandard(owner, { key })
    if (when === 'after') await attachPlugin(owner, { ruleId: 0, ...denying })
    const clear = {
      contract: denyList,
      method: 'set_denied',
      args: [sc.vec([]), sc.u32(0), sc.address(owner.address)],
    }
    expect(
      await verdicts(net, await signUnchecked({ ...owner, signers: [key] }, clear, [ruleId])),
    ).toEqual({ judge: 'ADMIN_REQUIRED', host: 'ADMIN_REQUIRED' })
    expect(await dangers(owner)).toEqual([])
  },
)

describe.each(['trap', 'spin'])(
  'a plugin that refuses all, and will %s when it is removed,',
  (manner) => {
    const plugin = { contract: hostile, params: sc.symbol(manner) }

    test("comes off the owner's only rule", async () => {
      const owner = await fundedAccount(net)
      await attachPlugin(owner, { ruleId: 0, ...plugin })
      expect(await codeOf(call(owner, paying(owner)))).toBe('POLICY_REFUSED')
      const { ruleId } = await detachPlugin(owner, { ruleId: 0, contract: hostile })
      expect([ruleId === 0, await codeOf(call(owner, paying(owner)))]).toEqual([
        manner === 'trap',
        'OK',
      ])
      net.advance({ ledgers: 20 })
      expect(await dangers(owner)).toEqual([])
    })

    test("does not let an admin's key outlast its removal", async () => {
      const [owner, key] = [await fundedAccount(net), testKey()]
      const admin = await addAdmin(owner, { key })
      await attachPlugin(owner, { ...admin, ...plugin })
      await removeRule(owner, admin)
      expect((await listRules(owner)).flatMap(({ keys }) => keys)).not.toContain(key.publicKey)
    })

    test("does not get a batch to refuse, where the owner's key is also one of several admins", async () => {
      const [owner, key] = [await fundedAccount(net), testKey()]
      await grantSession(owner, { key, ...terms })
      await grantSession(owner, { key, expiresIn: '1d', login: ['shop.example'] })
      await attachPlugin(owner, { ruleId: 0, ...plugin })
      await addAdmin(owner, { keys: [...owner.signers, testKey(), testKey()], threshold: 2 })
      await revokeSession(owner, { key })
      expect(await codeOf(attachPlugin(owner, { ruleId: 4, contract: hook }))).toBe('OK')
      expect((await listRules(owner)).flatMap(({ keys }) => keys)).not.toContain(key.publicKey)
    })

    test('does not stop a session from being revoked', async () => {
      const [owner, key] = [await fundedAccount(net), testKey()]
      await attachPlugin(owner, { ...(await grantSession(owner, { key, ...terms })), ...plugin })
      await revokeSession(owner, { key })
      expect((await listRules(owner)).flatMap(({ keys }) => keys)).not.toContain(key.publicKey)
    })
  },
)

test('a token, one of our policies or a missing contract is not taken for a plugin', async () => {
  const owner = await fundedAccount(net)
  for (const contract of [
    net.contracts.nativeToken,
    net.contracts.permissionsPolicy,
    'CA3D5KRYM6CB7OWQ6TWYRR3Z4T7GNZLKERYNZGGA5SOAOPIFY6YQGAXE',
  ]) {
    expect(await codeOf(attachPlugin(owner, { ruleId: 0, contract }))).toBe('INVALID_INPUT')
  }
  const { ruleId } = await grantSession(owner, { key: testKey(), ...terms })
  expect(
    await codeOf(detachPlugin(owner, { ruleId, contract: net.contracts.permissionsPolicy })),
  ).toBe('INVALID_INPUT')
})
