import { sc } from '@starlatch/core'
import { xdr } from '@stellar/stellar-sdk'
import { expect, test } from 'vitest'
import {
  addRule,
  contractWasm,
  fundedAccount,
  fundedKey,
  latestLedger,
  stockSession,
  testKey,
  threshold,
  useLocalnet,
} from '#support'
import { addAdmin, audit, call, grantSession, grantStandard, listRules } from '../index.ts'

const net = await useLocalnet()
const { nativeToken, thresholdPolicy } = net.contracts
const [hook, dex] = ['activity-hook', 'splitter'].map((name) => net.deploy(contractWasm(name)))
const plugin = [hook, xdr.ScVal.scvVoid()]
const codes = async (account) => (await audit(account)).map(({ code }) => code)
const raw = (owner, method, ...args) =>
  call(owner, { contract: owner.address, method, args, unsafe: true })

async function soundAccount() {
  const owner = await fundedAccount(net, { signer: testKey() })
  await addAdmin(owner, { key: testKey() })
  await grantSession(owner, {
    key: testKey(),
    expiresIn: '30d',
    spend: [{ token: 'XLM', limit: '1' }],
    calls: [{ contract: dex }],
  })
  return owner
}

test('a sound account has no findings, and one with a single key is told to add another', async () => {
  expect([await codes(await soundAccount()), await codes(await fundedAccount(net))]).toEqual([
    [],
    ['SINGLE_ADMIN_KEY'],
  ])
})

const setUps = [
  [
    'a rule on the account',
    ['HIDDEN_ADMIN'],
    (owner) =>
      addRule(net, owner, { name: 'session', contract: owner.address, signers: [testKey()] }),
  ],
  [
    'a rule on a policy',
    ['HIDDEN_ADMIN'],
    (owner) => addRule(net, owner, { contract: thresholdPolicy, signers: [testKey()] }),
  ],
  [
    'a token with no limit',
    ['UNLIMITED_TOKEN'],
    (owner) => addRule(net, owner, { contract: nativeToken, signers: [testKey()] }),
  ],
  [
    'a plugin as the only policy',
    ['OPEN_RULE', 'UNKNOWN_CODE'],
    (owner) => addRule(net, owner, { contract: dex, signers: [testKey()], policies: [plugin] }),
  ],
  [
    'a limit that a broader rule bypasses',
    ['LIMIT_BYPASSED'],
    async (owner) => addRule(net, owner, await stockSession(net, owner)),
  ],
  [
    'a threshold out of reach',
    ['THRESHOLD_OUT_OF_REACH'],
    async (owner) =>
      raw(
        owner,
        'remove_signer',
        sc.u32(
          await addRule(net, owner, {
            signers: [testKey(), testKey()],
            policies: [threshold(net, 2)],
          }),
        ),
        sc.u32(3),
      ),
  ],
  [
    'a plugin that was added around the library, within reach of a standard key',
    ['HIDDEN_ADMIN', 'UNKNOWN_CODE'],
    async (owner) =>
      (await grantStandard(owner, { key: testKey() })) &&
      raw(owner, 'add_policy', sc.u32(2), sc.address(hook), plugin[1]),
  ],
  [
    'an approval for a contract that a session can call',
    ['UNCOUNTED_APPROVAL'],
    (owner) =>
      call(owner, {
        contract: nativeToken,
        method: 'approve',
        args: [sc.address(owner.address), sc.address(dex), sc.i128(1n), sc.u32(1e5)],
      }),
  ],
  [
    'admins that all end',
    ['NO_ADMIN'],
    async (owner) => {
      for (const id of [0, 1])
        await raw(owner, 'update_context_rule_valid_until', sc.u32(id), sc.u32(1e6))
    },
  ],
  [
    'a rule that has ended',
    ['ENDED_RULE'],
    async (owner) =>
      (await stockSession(net, owner, { validUntil: (await latestLedger(net)) + 2 })) &&
      net.advance({ ledgers: 2 }),
  ],
  ['state close to archival', ['NEAR_ARCHIVAL'], () => net.advance({ ledgers: 100_000 })],
]

test.each(setUps)('%s is reported as %j', async (_, expected, setUp) => {
  const owner = await soundAccount()
  await setUp(owner)
  expect(await codes(owner)).toEqual(expected)
})

test('a hidden admin is listed as an admin, whatever it is called', async () => {
  const owner = await soundAccount()
  await setUps[0][2](owner)
  expect((await listRules(owner, { role: 'admin' })).at(-1).name).toBe('session')
})

test('an account whose code is not known is reported as such', async () => {
  const address = net.deploy(contractWasm('plain-account'), [sc.bytes(fundedKey(net).keyData)])
  expect(await codes({ ...net, address })).toEqual(['UNKNOWN_CODE'])
})

test("a session's key is not made an admin, and the refusal names no made-up rule number", async () => {
  const owner = await soundAccount()
  const [{ keys }] = await listRules(owner, { role: 'session' })
  await expect(addAdmin(owner, { key: keys[0] })).rejects.toThrow(/can also use the new rule,/)
})
