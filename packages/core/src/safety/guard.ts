import type { Context } from '../account/entry/call.ts'
import { knownCode } from '../account/known-code.ts'
import { isEnough } from '../account/quorum.ts'
import { isLimited, roleOf } from '../account/role.ts'
import { hasEnded, policyOfType, type Rule, ruleLabel } from '../account/rule.ts'
import type { AccountSnapshot } from '../account/snapshot.ts'
import { StarlatchError } from '../errors.ts'
import type { LedgerMoment } from '../values/ledger-moment.ts'
import { auditSnapshot } from './audit.ts'
import { changesIn } from './changes.ts'

const limitsOn = (rule: Rule) =>
  ['permissions', 'spendingLimit'].filter((type) => policyOfType(rule, type as 'permissions'))
    .length

/** What is wrong with going from one state to the other. A danger that is there already blocks nothing. */
export function dangersOfChange(
  before: AccountSnapshot,
  after: AccountSnapshot,
  ledger: LedgerMoment,
): string[] {
  if (after === before) return []
  const dangers = (snapshot: AccountSnapshot) =>
    auditSnapshot(snapshot, ledger).filter(({ severity }) => severity === 'danger')
  const old = new Set(dangers(before).map(({ message }) => message))
  const unbound = after.rules.filter((rule) =>
    before.rules.some((was) => was.id === rule.id && limitsOn(was) > limitsOn(rule)),
  )
  const canManage = (snapshot: AccountSnapshot) =>
    snapshot.rules.some(
      (rule) =>
        ['admin', 'unknown'].includes(roleOf(rule, snapshot)) &&
        !hasEnded(rule, ledger) &&
        isEnough(rule, rule.signers),
    )
  return [
    ...(canManage(before) && !canManage(after) ? ['The account would have no admin left.'] : []),
    ...(knownCode.get(after.wasmHash ?? '')?.startsWith('account')
      ? []
      : ['The account would run code that Starlatch does not know.']),
    ...unbound.map((rule) => `${ruleLabel(rule)} would keep its signers and lose its limits.`),
    ...dangers(after).flatMap(({ message }) => (old.has(message) ? [] : [message])),
  ]
}

/** What is wrong with authorizing these calls. */
export function dangersOfCalls(
  snapshot: AccountSnapshot,
  contexts: readonly Context[],
  ledger: LedgerMoment,
): string[] {
  const [change, ...others] = changesIn(snapshot, contexts)
  if (!change) return []
  // A call that is authorized need not be made, so a harmless one could be a decoy for a harmful one.
  if (others.length > 0)
    return [
      'It authorizes several changes to the account at once, and whoever sends it chooses which are made.',
    ]
  if (change.isBlind)
    return [
      'A call in the batch names a rule, signer or policy that the account does not have before it. Make that call afterwards.',
    ]
  return [...new Set(change.states.flatMap((after) => dangersOfChange(snapshot, after, ledger)))]
}

export function assertNoDanger([danger]: readonly string[]): void {
  if (danger)
    throw new StarlatchError(
      'UNSAFE_CHANGE',
      `This change is not safe, and was not made. ${danger}`,
    )
}

/** Throws if the calls could lock the owner out, open a rule to anyone, or hide an admin. */
export const assertSafeChange = (
  snapshot: AccountSnapshot,
  contexts: readonly Context[],
  ledger: LedgerMoment,
): void => assertNoDanger(dangersOfCalls(snapshot, contexts, ledger))

/**
 * Whether a call is safe only as long as the account's other rules are as the snapshot has them. So is
 * an upgrade, and any change to a rule that may be an admin. A new rule or a revoked session is not.
 */
export const couldLock = (snapshot: AccountSnapshot, contexts: readonly Context[]): boolean =>
  changesIn(snapshot, contexts)
    .flatMap(({ states }) => states)
    .some((after) => {
      const changed = snapshot.rules.filter((rule) => !after.rules.includes(rule))
      return (
        after.wasmHash !== snapshot.wasmHash ||
        changed.some((rule) => !isLimited(roleOf(rule, snapshot)))
      )
    })
