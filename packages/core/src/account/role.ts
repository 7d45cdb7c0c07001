import type { Rule } from './rule.ts'
import type { AccountSnapshot } from './snapshot.ts'

/**
 * What a rule's signers may do. `unknown` is a rule whose power rests on code that the judge does
 * not know: trust it with nothing, and fear it as an admin.
 */
export type Role = 'admin' | 'standard' | 'session' | 'unknown'

/** Derived from the chain's state alone. A rule's name means nothing. */
export function roleOf(rule: Rule, snapshot: AccountSnapshot): Role {
  const { scope, policies } = rule
  const governs = (contract: string) =>
    contract === snapshot.address ||
    snapshot.rules.some((other) => other.policies.some(({ address }) => address === contract))
  const reachesManagement =
    scope.type === 'default' || (scope.type === 'call' && governs(scope.contract))
  if (!reachesManagement || policies.some(({ type }) => type === 'spendingLimit')) return 'session'
  return policies.some(({ type }) => type === 'unknown') ? 'unknown' : 'admin'
}
