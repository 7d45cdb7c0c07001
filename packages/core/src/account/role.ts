import { isPolicyKind } from './known-code.ts'
import { policyOfType, type Rule } from './rule.ts'
import type { AccountSnapshot } from './snapshot.ts'

/**
 * What a rule's signers may do. `unknown` is a rule whose power rests on code that the judge does
 * not know: trust it with nothing, and fear it as an admin.
 */
export type Role = 'admin' | 'standard' | 'session' | 'unknown'

/** Whether the role is known not to control the account. */
export const isLimited = (role: Role): boolean => role === 'session' || role === 'standard'

/** Derived from the chain's state alone. A rule's name means nothing. */
export function roleOf(rule: Rule, snapshot: AccountSnapshot): Role {
  const { scope, policies } = rule
  const granted = policies.flatMap((policy) =>
    policy.type === 'permissions' ? [policy.permissions] : [],
  )
  if (granted.length > 0)
    return scope.type === 'default' && granted.every(({ anyCall }) => anyCall)
      ? 'standard'
      : 'session'
  const reachesManagement =
    scope.type === 'default' || (scope.type === 'call' && governs(snapshot, scope.contract))
  if (!reachesManagement || policyOfType(rule, 'spendingLimit')) return 'session'
  return policies.some(({ type }) => type === 'unknown' || type === 'uninstalled')
    ? 'unknown'
    : 'admin'
}

/** Whether a call on the contract, in the account's name, can change who controls the account. */
export const governs = (
  { address, rules, contracts }: AccountSnapshot,
  contract: string,
): boolean =>
  contract === address ||
  isPolicyKind(contracts[contract]) ||
  rules.some(({ policies }) => policies.some((policy) => policy.address === contract))
