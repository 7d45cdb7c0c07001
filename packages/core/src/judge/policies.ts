import { type Policy, type Rule, ruleLabel } from '../account/rule.ts'
import { type RuleSigner, signerId } from '../account/signer.ts'
import type { AccountSnapshot, LedgerMoment } from '../account/snapshot.ts'
import type { Context } from '../auth/call.ts'
import { enforceSpendingLimit } from './spending-limit.ts'
import { type Denied, denied, type Unknown, unknown } from './verdict.ts'

/** What the account passes to a policy's `enforce`, and where and when. */
export interface Enforcement {
  readonly snapshot: AccountSnapshot
  readonly rule: Rule
  readonly context: Context
  /** The rule's signers that signed. */
  readonly signers: readonly RuleSigner[]
  readonly ledger: LedgerMoment
}

/** Runs one policy on one context. Returns the policy's new state, or why there is none. */
export function enforcePolicy(policy: Policy, enforcement: Enforcement): Policy | Denied | Unknown {
  const { rule, signers } = enforcement
  const needs = (threshold: number, reached: number, of: string) =>
    reached >= threshold
      ? policy
      : denied(
          'SIGNERS_MISSING',
          `${ruleLabel(rule)} needs ${of} of ${threshold} and has ${reached}.`,
        )

  switch (policy.type) {
    case 'threshold':
      return needs(policy.threshold, signers.length, 'a signature count')
    case 'weightedThreshold': {
      const signed = new Set(signers.map(signerId))
      const weight = policy.weights
        .filter(({ signer }) => signed.has(signerId(signer)))
        .reduce((sum, { weight }) => sum + weight, 0)
      return needs(policy.threshold, weight, 'a signature weight')
    }
    case 'spendingLimit':
      return enforceSpendingLimit(policy, enforcement)
    case 'uninstalled':
      return denied(
        'POLICY_REFUSED',
        `${ruleLabel(rule)} lists policy ${policy.address}, which is not set up for it.`,
      )
    case 'unknown':
      return unknown(`${ruleLabel(rule)} has policy ${policy.address}, whose code is not known.`)
  }
}
