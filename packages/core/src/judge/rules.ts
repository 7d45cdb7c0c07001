// The part of the verdict that needs no signatures, so a client can have it before it prompts.

import { type Context, contextLabel } from '../account/entry/call.ts'
import { isExpired, type Rule, ruleLabel, type Scope } from '../account/rule.ts'
import { type RuleSigner, signerId } from '../account/signer.ts'
import type { AccountSnapshot } from '../account/snapshot.ts'
import type { LedgerMoment } from '../values/ledger-moment.ts'
import { enforcePolicy } from './policies.ts'
import { type Denied, denied, type Unknown, unknown, type Verdict } from './verdict.ts'

/** The rules and the signers that an entry puts forward for its contexts. */
export interface Claim {
  readonly snapshot: AccountSnapshot
  readonly contexts: readonly Context[]
  readonly ruleIds: readonly number[]
  readonly signers: readonly RuleSigner[]
  readonly ledger: LedgerMoment
  /** The contracts on the call stack, besides the one that the first context calls. */
  readonly running?: readonly string[]
}

export interface Match {
  readonly rule: Rule
  readonly context: Context
  readonly signers: readonly RuleSigner[]
}

export function covers(scope: Scope, context: Context): boolean {
  switch (scope.type) {
    case 'default':
      return true
    case 'call':
      return context.type === 'call' && context.contract === scope.contract
    case 'create':
      return context.type === 'create' && context.wasmHash === scope.wasmHash
    case 'createFromRef':
      return (
        context.type === 'createFromRef' &&
        context.owner === scope.owner &&
        context.tag === scope.tag
      )
  }
}

/** Pairs each context with its rule, checking all that the account checks before signatures. */
export function matchRules(claim: Claim): Match[] | Denied | Unknown {
  const { snapshot, contexts, ruleIds, signers, ledger } = claim
  if (ruleIds.length !== contexts.length) {
    return denied(
      'AUTH_MALFORMED',
      `The entry names ${ruleIds.length} rule ids for ${contexts.length} calls. It needs one for each.`,
    )
  }
  const signed = new Set(signers.map(signerId))
  const matches: Match[] = []
  for (const [i, context] of contexts.entries()) {
    const id = ruleIds[i] as number
    const rule = snapshot.rules.find((rule) => rule.id === id)
    if (!rule) {
      return snapshot.ruleIds?.includes(id) === false
        ? unknown(`The snapshot was read without rule ${id}.`)
        : denied('RULE_NOT_FOUND', `The account has no rule ${id}. It may have been revoked.`)
    }
    if (isExpired(rule, ledger.sequence)) {
      return denied(
        'RULE_EXPIRED',
        `${ruleLabel(rule)} ended with ledger ${rule.validUntil}, and this is ledger ${ledger.sequence}.`,
      )
    }
    if (!covers(rule.scope, context)) {
      return denied(
        'RULE_OUT_OF_SCOPE',
        `${ruleLabel(rule)} does not cover ${contextLabel(context)}.`,
      )
    }
    matches.push({
      rule,
      context,
      signers: rule.signers.filter((signer) => signed.has(signerId(signer))),
    })
  }
  return signersFault(matches, signed) ?? matches
}

function signersFault(matches: readonly Match[], signed: ReadonlySet<string>): Denied | undefined {
  const listed = new Set(matches.flatMap((match) => match.signers.map(signerId)))
  if (listed.size < signed.size) {
    const labels = [...new Set(matches.map(({ rule }) => ruleLabel(rule)))].join(' or ')
    return denied('SIGNER_NOT_IN_RULE', `A key signed that is not a signer of ${labels}.`)
  }
  const short = matches.find(
    ({ rule, signers }) => rule.policies.length === 0 && signers.length < rule.signers.length,
  )
  return (
    short &&
    denied(
      'SIGNERS_MISSING',
      `${ruleLabel(short.rule)} has no policy, so it needs all ${short.rule.signers.length} of its ` +
        `signers, and has ${short.signers.length}.`,
    )
  )
}

/** Runs the policies in the account's order. Each sees what those before it have counted. */
export function enforcePolicies(claim: Claim, matches: readonly Match[]): Verdict {
  const { snapshot, signers, ledger } = claim
  const changed = new Map<number, Rule>()
  const [root] = claim.contexts
  const running = [...(claim.running ?? []), ...(root?.type === 'call' ? [root.contract] : [])]
  let doubt: Unknown | undefined
  for (const match of matches) {
    const rule = changed.get(match.rule.id) ?? match.rule
    const policies = []
    for (const policy of rule.policies) {
      const outcome = enforcePolicy(policy, { ...match, rule, snapshot, ledger })
      if ('verdict' in outcome && outcome.verdict === 'denied') return outcome
      if (running.includes(policy.address)) {
        const why = `cannot authorize a call on its own policy ${policy.address}. Make the call through the account's "execute"`
        return denied('POLICY_REFUSED', `${ruleLabel(rule)} ${why}.`)
      }
      // Whatever an unknown policy says, a known one after it can still refuse.
      if ('verdict' in outcome) doubt = outcome
      policies.push('verdict' in outcome ? policy : outcome)
    }
    changed.set(rule.id, { ...rule, policies })
  }
  if (doubt) return doubt
  return {
    verdict: 'allowed',
    reason: [...changed.values()].map((rule) => `${ruleLabel(rule)} allows it.`).join(' '),
    rules: matches.map(({ rule }) => rule),
    signers,
    after: { ...snapshot, rules: snapshot.rules.map((rule) => changed.get(rule.id) ?? rule) },
  }
}

/** The verdict on a claim, if its signers sign. */
export function judgeClaim(claim: Claim): Verdict {
  const matches = matchRules(claim)
  return 'verdict' in matches ? matches : enforcePolicies(claim, matches)
}
