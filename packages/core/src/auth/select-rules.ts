import { batchedCalls } from '../account/entry/batch.ts'
import { type Context, contextLabel } from '../account/entry/call.ts'
import { isOneOff } from '../account/one-off.ts'
import { roleOf } from '../account/role.ts'
import { hasEnded, type Rule } from '../account/rule.ts'
import { type RuleSigner, signerId } from '../account/signer.ts'
import type { AccountSnapshot } from '../account/snapshot.ts'
import { StarlatchError } from '../errors.ts'
import { type Claim, covers, judgeClaim } from '../judge/rules.ts'
import type { Denied } from '../judge/verdict.ts'
import type { LedgerMoment } from '../values/ledger-moment.ts'

export interface SelectOptions {
  readonly snapshot: AccountSnapshot
  readonly contexts: readonly Context[]
  /** The account's signers that the caller can sign as. */
  readonly held: readonly RuleSigner[]
  readonly ledger: LedgerMoment
  /** Use this rule for every context, and no other. */
  readonly ruleId?: number
}

/**
 * Picks for each context the narrowest rule that allows it, and as few signers as those rules need.
 * Where no rule allows a context, it throws the refusal of the narrowest that could have.
 */
export function selectRules(options: SelectOptions): Claim {
  const { snapshot, contexts, held, ledger } = options
  const heldIds = new Set(held.map(signerId))
  const heldOn = (rule: Rule) => rule.signers.filter((signer) => heldIds.has(signerId(signer)))
  const usable = snapshot.rules
    .filter((rule) => heldOn(rule).length > 0 && rule.id === (options.ruleId ?? rule.id))
    .toSorted((a, b) => breadth(a, options) - breadth(b, options) || b.id - a.id)
  if (usable.length === 0) {
    const where = options.ruleId === undefined ? 'any rule' : `rule ${options.ruleId}`
    throw new StarlatchError(
      'SIGNER_NOT_IN_RULE',
      `The key is not a signer of ${where} of ${snapshot.address}. It may have been revoked.`,
    )
  }

  let state = snapshot
  const chosen = contexts.map((context) => {
    let refusal: Denied | undefined
    const covering = usable.filter(({ scope }) => covers(scope, context))
    // A plugin must not stand between an owner and the account's management.
    const isManagement = (batchedCalls(context, snapshot) ?? [context]).some(
      (call) => call.type === 'call' && call.contract === snapshot.address,
    )
    const hasPlugin = (rule: Rule) =>
      Number(isManagement && rule.policies.some(({ type }) => type === 'unknown'))
    for (const rule of covering.toSorted((a, b) => hasPlugin(a) - hasPlugin(b))) {
      const claim = {
        snapshot: state,
        contexts: [context],
        ruleIds: [rule.id],
        signers: heldOn(rule),
        ledger,
      }
      const verdict = judgeClaim(claim)
      if (verdict.verdict === 'allowed') state = verdict.after
      if (verdict.verdict !== 'denied') return rule
      refusal ??= verdict
    }
    throw new StarlatchError(
      refusal?.code ?? 'RULE_OUT_OF_SCOPE',
      refusal?.reason ?? `No rule of this key covers ${contextLabel(context)}.`,
    )
  })

  const signers = new Map(chosen.flatMap(heldOn).map((signer) => [signerId(signer), signer]))
  const ruleIds = chosen.map(({ id }) => id)
  return withFewestSigners({ snapshot, contexts, ruleIds, signers: [...signers.values()], ledger })
}

/**
 * Lower is narrower. Expired rules come last, so that a live rule's refusal is the one shown.
 * A one-off rule comes after the grants, so that it is kept for the payment that they refuse.
 */
const breadth = (rule: Rule, { snapshot, ledger }: SelectOptions): number =>
  (hasEnded(rule, ledger) ? 64 : 0) +
  (isOneOff(rule) ? 32 : 0) +
  ['session', 'standard', 'unknown', 'admin'].indexOf(roleOf(rule, snapshot)) * 8 +
  (rule.policies.length === 0 ? 4 : 0) +
  (rule.scope.type === 'default' ? 2 : 0) +
  (rule.validUntil === undefined ? 1 : 0)

/** Each signer may be a prompt, so one that a threshold does not need is left out. */
function withFewestSigners(claim: Claim): Claim {
  let best = claim
  for (const spare of claim.signers.toReversed()) {
    const fewer = { ...best, signers: best.signers.filter((signer) => signer !== spare) }
    if (fewer.signers.length > 0 && judgeClaim(fewer).verdict === 'allowed') best = fewer
  }
  return best
}
