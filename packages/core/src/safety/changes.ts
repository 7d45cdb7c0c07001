// Sorts the calls of authorization trees into the changes that they can make to the account.
import { batchedCalls, nodesOfBatch } from '../account/entry/batch.ts'
import type { CallContext, Context } from '../account/entry/call.ts'
import { isPolicyKind } from '../account/known-code.ts'
import type { AccountSnapshot } from '../account/snapshot.ts'
import * as read from '../values/from-scval.ts'
import { innermost, predict, ruleIdInSetter } from './predict.ts'

/** What one call or one batch does to the account. It happens whole, or not at all. */
export interface Change {
  /** The states in which other code can meet the account. The last is the one that stays. */
  readonly states: readonly AccountSnapshot[]
  /** A step names something that an earlier one may have made, so `states` may be wrong. */
  readonly isBlind: boolean
}

/** Whether only the account's code or a known policy's runs, or else a hook that cannot reach the account. */
function isManagement({ address, contracts }: AccountSnapshot, step: CallContext): boolean {
  const call = innermost(step, address)
  return (
    call.type === 'call' && (call.contract === address || isPolicyKind(contracts[call.contract]))
  )
}

/** The account draws the number of each new rule, signer and policy, and a prediction does not know it. */
function namesUnknownId({ address, rules }: AccountSnapshot, step: CallContext): boolean {
  const call = innermost(step, address)
  if (call.type !== 'call') return false
  const { contract, method, args } = call
  const ruleId = read.attempt(() =>
    contract === address ? read.u32(args[0]) : ruleIdInSetter(args),
  )
  if (ruleId === undefined) return false
  const rule = rules.find(({ id }) => id === ruleId)
  if (!rule) return true
  const member = read.attempt(() => read.u32(args[1])) ?? -1
  if (method === 'remove_signer') return !rule.signerIds.includes(member)
  return method === 'remove_policy' && !rule.policyIds.includes(member)
}

function changeOf(snapshot: AccountSnapshot, steps: readonly CallContext[]): Change {
  const states = new Set<AccountSnapshot>()
  let state = snapshot
  let isBlind = false
  for (const step of steps) {
    // Another contract could use a rule that is open for a moment, so that moment must be safe too.
    if (!isManagement(state, step)) states.add(state)
    else if (state !== snapshot) isBlind ||= namesUnknownId(state, step)
    const next = predict(state, step)
    // After an upgrade, the next step runs the new code.
    if (next.wasmHash !== state.wasmHash) states.add(next)
    state = next
  }
  states.add(state)
  states.delete(snapshot)
  return { states: [...states], isBlind }
}

/**
 * The changes that the calls can make, each without the others. A batch is one change, since its
 * list is signed and runs in order. `contexts` must be in pre-order, as `contextsOf` gives them.
 */
export function changesIn(snapshot: AccountSnapshot, contexts: readonly Context[]): Change[] {
  const listed = new Set<Context | undefined>()
  const changes = contexts.flatMap((context) => {
    if (context.type !== 'call') return []
    const calls = batchedCalls(innermost(context, snapshot.address), snapshot)
    if (!calls) return listed.has(context) ? [] : changeOf(snapshot, [context])
    for (const node of nodesOfBatch(context, calls)) listed.add(node)
    return changeOf(snapshot, calls)
  })
  return changes.filter(({ states }) => states.length > 0)
}
