// The stock spending limit, as `stellar_accounts::policies::spending_limit` enforces it.
import { stockState } from '../account/allowance.ts'
import { contextLabel } from '../account/entry/call.ts'
import { type Policy, ruleLabel } from '../account/rule.ts'
import * as read from '../values/from-scval.ts'
import type { Enforcement } from './enforcement.ts'
import { overLimit } from './limit-refusal.ts'
import { type Denied, denied } from './verdict.ts'

const MAX_PAYMENTS_IN_WINDOW = 815

export function enforceSpendingLimit(
  policy: Policy & { type: 'spendingLimit' },
  enforcement: Enforcement,
): Policy | Denied {
  const { rule, context, ledger } = enforcement
  const isTransfer = context.type === 'call' && context.method === 'transfer'
  const amount = isTransfer ? read.attempt(() => read.i128(context.args[2])) : undefined
  if (!isTransfer || amount === undefined) {
    return denied(
      'POLICY_REFUSED',
      `${ruleLabel(rule)} allows only transfers, not ${contextLabel(context)}.`,
    )
  }
  if (amount < 0n) return denied('POLICY_REFUSED', `${ruleLabel(rule)} refuses a negative amount.`)
  if (amount === 0n) return policy

  const state = stockState(policy, context.contract, ledger)
  if (amount > state.left) return overLimit(state, amount, enforcement)
  if (state.counted.length >= MAX_PAYMENTS_IN_WINDOW) {
    return denied(
      'LIMIT_HISTORY_FULL',
      `${ruleLabel(rule)} has made ${MAX_PAYMENTS_IN_WINDOW} payments in this period, which is all that its policy can store.`,
    )
  }
  const kept = policy.history.slice(policy.history.length - state.counted.length)
  return { ...policy, history: [...kept, { amount, ledger: ledger.sequence }] }
}
