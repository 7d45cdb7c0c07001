import { knownCode } from '../account/known-code.ts'
import { isEnough } from '../account/quorum.ts'
import { roleOf } from '../account/role.ts'
import { hasEnded, policyOfType, type Rule, ruleLabel } from '../account/rule.ts'
import type { AccountSnapshot, LedgerMoment } from '../account/snapshot.ts'
import type { Context } from '../auth/call.ts'
import { StarlatchError } from '../errors.ts'
import { auditSnapshot } from './audit.ts'
import { predict } from './predict.ts'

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

/** Throws if the calls would lock the owner out, open a rule to anyone, or hide an admin. */
export function assertSafeChange(
  snapshot: AccountSnapshot,
  contexts: readonly Context[],
  ledger: LedgerMoment,
): void {
  const [danger] = dangersOfChange(snapshot, contexts.reduce(predict, snapshot), ledger)
  if (danger)
    throw new StarlatchError(
      'UNSAFE_CHANGE',
      `Nothing was signed, because of what this change would lead to. ${danger}`,
    )
}
