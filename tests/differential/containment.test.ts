// Whatever keys that are not admins send, the account stays as it is and loses no more than granted.
// The judge plays no part here: the test keeps its own books.
import {
  allowancesOf,
  callToHostFunction,
  callToInvocation,
  digestFormOf,
  entryToXdr,
  hexToBytes,
  newEntry,
  permissionsToScVal,
  ruleSignerToScVal,
  sc,
  signerId,
  signUnderRules,
} from '@starlatch/core'
import { nextLedger, readContract, readSnapshot } from '@starlatch/rpc'
import { xdr } from '@stellar/stellar-sdk'
import { afterAll, expect, test } from 'vitest'
import { balanceOf, codeOf } from '#support'
import { drawSignedCall, moveClock } from './entries.ts'
import { seeded } from './random.ts'
import { createStage, drawAccount, drawPermissions } from './world.ts'

const stage = await createStage()
const { net, tokens, members } = stage
let payments = 0
afterAll(net.close)

/** All of an account's set-up, without what its policies count. */
const setUpOf = ({ wasmHash, rules, protectedBy }) => ({
  wasmHash,
  protectedBy,
  rules: rules.map((rule) => ({
    ...rule,
    policies: rule.policies.map(({ tallies: _, history: __, ...policy }) => policy),
  })),
})

/** A call that would work for an admin, properly signed under a rule that is not one. */
async function drawTakeover(random, { snapshot, ledger }) {
  const { address, rules } = snapshot
  const [rule, target, me] = [
    random.pick(rules.slice(1)),
    random.pick(rules.slice(1)),
    sc.address(address),
  ]
  const mine = ruleSignerToScVal(members[0].listed)
  const whole = await readContract(net, {
    contract: address,
    method: 'get_context_rule',
    args: [sc.u32(target.id)],
  })
  const { permissionsPolicy, thresholdPolicy, spendingLimitPolicy, accountWasmHash } = net.contracts
  const [contract, method, args] = random.pick([
    [
      address,
      'add_context_rule',
      [sc.variant('Default'), sc.string('mine'), xdr.ScVal.scvVoid(), sc.vec([mine]), sc.map([])],
    ],
    [address, 'add_signer', [sc.u32(0), mine]],
    [address, 'remove_context_rule', [sc.u32(0)]],
    [address, 'remove_policy', [sc.u32(rule.id), sc.u32(rule.policyIds[0])]],
    [address, 'upgrade', [sc.bytes(hexToBytes(accountWasmHash)), me]],
    [
      permissionsPolicy,
      'set_permissions',
      [permissionsToScVal(drawPermissions(stage, random, ledger.time)), sc.u32(target.id), me],
    ],
    [permissionsPolicy, 'set_protected', [me, xdr.ScVal.scvBool(true), me]],
    [thresholdPolicy, 'set_threshold', [sc.u32(1), whole, me]],
    [spendingLimitPolicy, 'set_spending_limit', [sc.i128(10n ** 12n), whole, me]],
    [random.pick(target.policies).address, 'uninstall', [whole, me]],
  ])
  const call = random.chance(0.3)
    ? {
        contract: address,
        method: 'execute',
        args: [sc.address(contract), sc.symbol(method), sc.vec(args)],
      }
    : { contract, method, args }
  const entry = newEntry({
    address,
    invocation: callToInvocation(call),
    expiration: ledger.sequence + 5,
  })
  const signers = members.filter(({ listed }) =>
    rule.signers.map(signerId).includes(signerId(listed)),
  )
  const entries = await signUnderRules(entry, {
    ...snapshot,
    ruleIds: [rule.id],
    signers,
    form: digestFormOf(snapshot),
  })
  return {
    ruleIds: [rule.id],
    signed: { func: callToHostFunction(call), auth: entries.map(entryToXdr) },
  }
}

test.each([1, 2, 3, 4, 5])('keys under grants cannot get out of them (seed %i)', async (seed) => {
  const random = seeded(`containment ${seed}`)
  const { address } = await drawAccount(stage, random, { grantsOnly: true })
  const stateNow = async () => ({
    snapshot: await readSnapshot(net, address),
    ledger: await nextLedger(net),
  })
  const balances = () => Promise.all(tokens.map((token) => balanceOf(net, address, token)))
  const original = setUpOf((await stateNow()).snapshot)
  const losses = []

  for (let step = 0; step < 200; step++) {
    if (random.chance(0.2)) moveClock(stage, random, await stateNow())
    const [state, before] = [await stateNow(), await balances()]
    const rules = state.snapshot.rules.slice(1)
    const { signed, ruleIds } = await (random.chance(0.3)
      ? drawTakeover(random, state)
      : drawSignedCall(stage, random, state, { rules, members, usedNonces: [] }))
    if ((await codeOf(net.client.submit(signed))) !== 'OK') continue

    expect(setUpOf((await stateNow()).snapshot)).toEqual(original)
    for (const [i, balance] of (await balances()).entries()) {
      const loss = {
        ruleId: ruleIds[0],
        token: tokens[i],
        amount: before[i] - balance,
        ...state.ledger,
      }
      if (loss.amount === 0n) continue
      losses.push(loss)
      const rule = rules.find(({ id }) => id === loss.ruleId)
      const limits = allowancesOf(rule, state.ledger).filter(({ token }) => token === loss.token)
      expect(limits).not.toEqual([])
      for (const { limit, period, maxPerCall = limit } of limits) {
        const age = (old) =>
          rule.scope.type === 'call' ? (loss.sequence - old.sequence) * 5 : loss.time - old.time
        const inSpan = losses.filter(
          (old) =>
            old.ruleId === rule.id &&
            old.token === loss.token &&
            (period === 0 || age(old) < period),
        )
        expect(inSpan.reduce((sum, { amount }) => sum + amount, 0n)).toBeLessThanOrEqual(limit)
        expect(loss.amount).toBeLessThanOrEqual(maxPerCall)
      }
    }
  }
  payments += losses.length
})

test('the keys did get payments through, so the limits were put to use', () => {
  expect(payments).toBeGreaterThan(40)
})
