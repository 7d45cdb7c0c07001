// Whatever keys that are not admins send, the account stays as it is and loses no more than granted.
// That holds under both permissions policies, and inside batches. The judge plays no part here: the
// test keeps its own books.
import { moveGrant } from '@starlatch/client'
import {
  allowancesOf,
  callToHostFunction,
  callToInvocation,
  digestFormOf,
  entryToXdr,
  hexToBytes,
  newEntry,
  policyOfType,
  read,
  ruleSignerToScVal,
  sc,
  signerId,
  signUnderRules,
} from '@starlatch/core'
import { nextLedger, readContract, readSnapshot } from '@starlatch/rpc'
import { xdr } from '@stellar/stellar-sdk'
import { afterAll, expect, test } from 'vitest'
import { balanceOf, codeOf } from '#support'
import { isFirst, setOn, setters } from './admin-acts.ts'
import { batchOf, drawBatcher } from './batches.ts'
import { isInForce, moveClock } from './clock.ts'
import { drawSignedCall } from './entries.ts'
import { seeded } from './random.ts'
import { createStage, drawAccount } from './world.ts'

const stage = await createStage()
const { net, tokens, members } = stage
/** How many payments got through, of each kind. */
const paid = { first: 0, second: 0, batched: 0, moved: 0 }
const start = { chain: net.snapshot(), seconds: stage.clock.seconds }
afterAll(net.close)

/** All of an account's set-up, without what its policies count, or the rent that a use pays. */
const setUpOf = ({ wasmHash, rules, protectedBy }, before) => ({
  wasmHash,
  protectedBy,
  rules: rules.map((rule) => ({
    ...rule,
    policies: rule.policies.map(({ tallies: _, history: __, liveUntil: ___, ...policy }) =>
      wasLastLedger(before, rule.id, policy.address) ? policy.address : policy,
    ),
  })),
})

/** Whether a grant's entry ran out with this step's ledger, which is no doing of the key's. */
const wasLastLedger = ({ snapshot, ledger }, ruleId, address) =>
  snapshot.rules
    .find(({ id }) => id === ruleId)
    ?.policies.some((policy) => policy.address === address && policy.liveUntil < ledger.sequence)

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
  const { permissionsPolicy, permissionsPolicyV2, thresholdPolicy } = net.contracts
  const { spendingLimitPolicy, accountWasmHash } = net.contracts
  const generation = random.pick([1, 2])
  const policy = generation === 1 ? permissionsPolicy : permissionsPolicyV2
  const setter = (contract, [method, args]) => [contract, method, [...args, me]]
  const [, [paused, ruleRef]] = setters.pause(random.chance(0.5), target.id)
  const move = sc.variant('MoveFrom', sc.address(permissionsPolicy), sc.u32(5000))
  // Forms of the rule that the policies' own check would not take for one.
  const disguised = random.pick([
    ruleRef,
    whole,
    sc.struct({ id: sc.u32(target.id) }),
    sc.map(ruleRef.map.map(({ key, val }) => [sc.string(read.symbol(key)), val])),
    sc.vec([sc.variant('Default'), sc.u32(target.id)]),
  ])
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
    setter(policy, setters.terms(stage, random, { generation }, target.id, ledger.time)),
    setter(policy, ['set_protected', [me, sc.bool(true)]]),
    setter(permissionsPolicyV2, ['set_paused', [paused, disguised]]),
    setter(permissionsPolicyV2, ['set_paused', [paused, disguised]]),
    [permissionsPolicyV2, 'install', [move, whole, me]],
    [address, 'add_policy', [sc.u32(target.id), sc.address(permissionsPolicyV2), move]],
    [thresholdPolicy, 'set_threshold', [sc.u32(1), whole, me]],
    [spendingLimitPolicy, 'set_spending_limit', [sc.i128(10n ** 12n), whole, me]],
    [random.pick(target.policies).address, 'uninstall', [whole, me]],
  ])
  const direct = random.chance(0.3)
    ? {
        contract: address,
        method: 'execute',
        args: [sc.address(contract), sc.symbol(method), sc.vec(args)],
      }
    : { contract, method, args }
  // In a batch, the call is tried with and without a node of its own.
  const batched = batchOf(drawBatcher(stage, random), address, [direct])
  const call = random.pick([direct, direct, batched, { ...batched, subCalls: [direct] }])
  const ruleIds = [rule.id, ...(call.subCalls ?? []).map(() => rule.id)]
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
    ruleIds,
    signers,
    form: digestFormOf(snapshot),
  })
  return {
    ruleIds,
    signed: { func: callToHostFunction(call), auth: entries.map(entryToXdr) },
  }
}

/** Throws unless the loss, with the earlier ones of its rule, is within each limit that the rule was made with. */
function expectWithinLimits(loss, losses, rule, ledger) {
  const limits = allowancesOf(rule, ledger).filter(({ token }) => token === loss.token)
  expect(limits).not.toEqual([])
  const age = (old) =>
    rule.scope.type === 'call' ? (loss.sequence - old.sequence) * 5 : loss.time - old.time
  for (const { limit, period, maxPerCall = limit } of limits) {
    const inSpan = losses.filter(
      (old) =>
        old.ruleId === rule.id && old.token === loss.token && (period === 0 || age(old) < period),
    )
    expect(inSpan.reduce((sum, { amount }) => sum + amount, 0n)).toBeLessThanOrEqual(limit)
    expect(loss.amount).toBeLessThanOrEqual(maxPerCall * BigInt(loss.transfers))
  }
}

/** The owner moves a grant, or pauses or resumes one. None of these may add to what a key can spend. */
async function actAsOwner(owner, random, { snapshot, ledger }, moved) {
  const rule = random.pick(snapshot.rules.slice(1))
  const policy = policyOfType(rule, 'permissions')
  if (isFirst(rule)) {
    await moveGrant(owner, { ruleId: rule.id })
    moved.add(rule.id)
  } else if (policy?.generation === 2 && !policy.gone && !(policy.liveUntil < ledger.sequence))
    await setOn(owner, policy, setters.pause(random.chance(0.2), rule.id))
}

const SEEDS = Array.from({ length: Number(process.env.CONTAINMENT_SEEDS ?? 6) }, (_, i) => i + 1)

test.each(SEEDS)('keys under grants cannot get out of them (seed %i)', async (seed) => {
  net.revert(start.chain)
  stage.clock.seconds = start.seconds
  const random = seeded(`containment ${seed}`)
  const owner = await drawAccount(stage, random, { grantsOnly: true })
  const { address } = owner
  const stateNow = async () => ({
    snapshot: await readSnapshot(net, address),
    ledger: await nextLedger(net),
  })
  const balances = () => Promise.all(tokens.map((token) => balanceOf(net, address, token)))
  const granted = (await stateNow()).snapshot.rules
  const moved = new Set()
  const losses = []

  for (let step = 0; step < 200; step++) {
    if (random.chance(0.2)) moveClock(stage, random, await stateNow())
    if (random.chance(0.06)) await actAsOwner(owner, random, await stateNow(), moved)
    const [state, before] = [await stateNow(), await balances()]
    const all = state.snapshot.rules.slice(1)
    const usable = all.filter((rule) => isInForce(rule, state.ledger))
    const rules = usable.length > 0 && random.chance(0.8) ? usable : all
    const { signed, ruleIds, call, isBatch } = await (random.chance(0.3)
      ? drawTakeover(random, state)
      : drawSignedCall(stage, random, state, { rules, members, usedNonces: [], soundShare: 0.8 }))
    if ((await codeOf(net.client.submit(signed))) !== 'OK') continue

    // No takeover gets through, whether or not it would have changed anything.
    expect(call, `step ${step}`).toBeDefined()
    expect(setUpOf((await stateNow()).snapshot, state)).toEqual(setUpOf(state.snapshot, state))
    const rule = all.find(({ id }) => id === ruleIds[0])
    expect(isInForce(rule, state.ledger), `step ${step}`).toBe(true)
    for (const [i, balance] of (await balances()).entries()) {
      const amount = before[i] - balance
      if (amount === 0n) continue
      const transfers = isBatch ? read.vec(call.args[1]).length : 1
      const loss = { ruleId: rule.id, token: tokens[i], amount, transfers, ...state.ledger }
      losses.push(loss)
      expectWithinLimits(
        loss,
        losses,
        granted.find(({ id }) => id === rule.id),
        state.ledger,
      )
      const generation = policyOfType(rule, 'permissions')?.generation
      paid.first += Number(generation === 1)
      paid.second += Number(generation === 2)
      paid.batched += Number(isBatch)
      paid.moved += Number(moved.has(rule.id))
    }
  }
})

test('the keys did get payments through, so the limits were put to use', () => {
  if (process.env.CONTAINMENT_SEEDS) console.log(paid)
  expect(Math.min(...Object.values(paid))).toBeGreaterThan(3)
})
