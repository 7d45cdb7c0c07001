// The stock spending limit, as `stellar_accounts::policies::spending_limit` enforces it.
import { type Policy, ruleLabel, type Spend } from '../account/rule.ts'
import { contextLabel } from '../auth/call.ts'
import { formatAmount } from '../values/amount.ts'
import { formatDuration, SECONDS_PER_LEDGER } from '../values/duration.ts'
import * as read from '../values/from-scval.ts'
import type { Enforcement } from './policies.ts'
import { type Denied, denied } from './verdict.ts'

type SpendingLimit = Policy & { type: 'spendingLimit' }

const MAX_PAYMENTS_IN_WINDOW = 815

/** The payments that still count in `ledger`. One that is exactly a period old does not. */
export const paymentsInWindow = (policy: SpendingLimit, ledger: number): Spend[] =>
  policy.history.filter((spend) => spend.ledger > ledger - policy.periodLedgers)

export const totalOf = (spends: readonly Spend[]): bigint =>
  spends.reduce((sum, { amount }) => sum + amount, 0n)

export function enforceSpendingLimit(
  policy: SpendingLimit,
  enforcement: Enforcement,
): Policy | Denied {
  const { rule, context, signers, ledger } = enforcement
  if (signers.length === 0) {
    return denied('SIGNERS_MISSING', `${ruleLabel(rule)} needs one of its signers to sign.`)
  }
  const isTransfer = context.type === 'call' && context.method === 'transfer'
  const amount = isTransfer ? read.attempt(() => read.i128(context.args[2])) : undefined
  if (amount === undefined) {
    return denied(
      'POLICY_REFUSED',
      `${ruleLabel(rule)} allows only transfers, not ${contextLabel(context)}.`,
    )
  }
  if (amount < 0n) return denied('POLICY_REFUSED', `${ruleLabel(rule)} refuses a negative amount.`)
  if (amount === 0n) return policy

  const history = paymentsInWindow(policy, ledger.sequence)
  if (totalOf(history) + amount > policy.limit) {
    return denied('LIMIT_EXCEEDED', overLimit(policy, history, amount, enforcement))
  }
  if (history.length >= MAX_PAYMENTS_IN_WINDOW) {
    return denied(
      'LIMIT_HISTORY_FULL',
      `${ruleLabel(rule)} has made ${MAX_PAYMENTS_IN_WINDOW} payments in this period, which is ` +
        'all that its policy can store.',
    )
  }
  return { ...policy, history: [...history, { amount, ledger: ledger.sequence }] }
}

function overLimit(
  policy: SpendingLimit,
  history: Spend[],
  amount: bigint,
  { snapshot, rule, ledger }: Enforcement,
): string {
  const unit = rule.scope.type === 'call' ? snapshot.tokens[rule.scope.contract] : undefined
  const show = (units: bigint) => formatAmount(units, unit?.decimals ?? 0)
  const span = (ledgers: number) => formatDuration(ledgers * SECONDS_PER_LEDGER)

  const left = policy.limit - totalOf(history)
  let freed = 0n
  const last = history.find((spend) => {
    freed += spend.amount
    return left + freed >= amount
  })
  const outlook = last
    ? `Enough frees up in about ${span(last.ledger + policy.periodLedgers - ledger.sequence)}.`
    : 'That is more than the whole limit.'
  return (
    `${ruleLabel(rule)} has ${show(left > 0n ? left : 0n)} ${unit?.symbol ?? 'base units'} left of ` +
    `${show(policy.limit)} per ${span(policy.periodLedgers).replace(/^1 /, '')}; ` +
    `this sends ${show(amount)}. ${outlook}`
  )
}
