import { quorumsOf, weightOf } from '../account/quorum.ts'
import { type Policy, ruleLabel } from '../account/rule.ts'
import type { Enforcement } from './enforcement.ts'
import { enforcePermissions } from './permissions.ts'
import { enforceSpendingLimit } from './spending-limit.ts'
import { type Denied, denied, type Unknown, unknown } from './verdict.ts'

/** Runs one policy on one context. Returns the policy's new state, or why there is none. */
export function enforcePolicy(policy: Policy, enforcement: Enforcement): Policy | Denied | Unknown {
  const { rule, signers } = enforcement
  const has = `${ruleLabel(rule)} has policy ${policy.address}`
  if (policy.type === 'unknown') return unknown(`${has}, whose code is not known.`)
  if (policy.type === 'uninstalled')
    return denied('POLICY_REFUSED', `${has}, which is not set up for it.`)

  for (const quorum of quorumsOf({ ...rule, policies: [policy] })) {
    const reached = weightOf(quorum, signers)
    const measure = policy.type === 'weightedThreshold' ? 'weight' : 'count'
    if (reached < quorum.threshold) {
      return denied(
        'SIGNERS_MISSING',
        `${ruleLabel(rule)} needs a signature ${measure} of ${quorum.threshold} and has ${reached}.`,
      )
    }
  }
  if (policy.type === 'spendingLimit') return enforceSpendingLimit(policy, enforcement)
  return policy.type === 'permissions' ? enforcePermissions(policy, enforcement) : policy
}
