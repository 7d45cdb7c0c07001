// Which of a rule's signers are enough.
import type { Rule } from './rule.ts'
import { type RuleSigner, signerId } from './signer.ts'

/** One condition on a rule's signers. */
export interface Quorum {
  readonly threshold: number
  /** By `signerId`, for the signers that are in the rule. */
  readonly weights: ReadonlyMap<string, number>
}

/** Each must be met. There is none for a rule whose policies are not known to look at its signers. */
export function quorumsOf({ signers, policies }: Rule): Quorum[] {
  const ids = signers.map(signerId)
  const counting = (threshold: number) => [
    { threshold, weights: new Map(ids.map((id) => [id, 1])) },
  ]
  if (policies.length === 0) return counting(ids.length)
  return policies.flatMap((policy) => {
    if (policy.type === 'unknown') return []
    if (policy.type === 'uninstalled') return counting(Number.POSITIVE_INFINITY)
    if (policy.type !== 'weightedThreshold')
      return counting(policy.type === 'threshold' ? policy.threshold : 1)
    const weights = policy.weights.map(({ signer, weight }) => [signerId(signer), weight] as const)
    return [
      { threshold: policy.threshold, weights: new Map(weights.filter(([id]) => ids.includes(id))) },
    ]
  })
}

export const weightOf = ({ weights }: Quorum, signers: readonly RuleSigner[]): number =>
  signers.reduce((total, signer) => total + (weights.get(signerId(signer)) ?? 0), 0)

export const isEnough = (rule: Rule, signers: readonly RuleSigner[]): boolean =>
  quorumsOf(rule).every((quorum) => weightOf(quorum, signers) >= quorum.threshold)

/** The condition that asks the most, to show to people. */
export const mainQuorum = (rule: Rule): Quorum | undefined =>
  quorumsOf(rule).toSorted((a, b) => b.threshold - a.threshold)[0]
