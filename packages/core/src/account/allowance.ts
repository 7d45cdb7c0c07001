// What is left of a rule's limits, whichever policy holds them.

import type { LedgerMoment } from '../values/ledger-moment.ts'
import { secondsIn } from '../values/ledger-moment.ts'
import type { Allowance, Tally } from './permissions.ts'
import type { Policy, Rule } from './rule.ts'

export interface AllowanceState extends Allowance {
  readonly left: bigint
  /** The payments that still count, the oldest first, each with the time at which it stops. */
  readonly counted: readonly { readonly amount: bigint; readonly freesAt: number | undefined }[]
}

const SLOTS_PER_PERIOD = 32

export const sum = (amounts: readonly bigint[]): bigint =>
  amounts.reduce((total, amount) => total + amount, 0n)

/** A payment counts in its own slot and in the 32 after it. */
export function tallyAt({ slot, amounts }: Tally, period: number, time: number): Tally {
  const now = period === 0 ? 0 : Math.max(slot, Math.floor((time * SLOTS_PER_PERIOD) / period))
  return { slot: now, amounts: amounts.map((_, age) => amounts[age - (now - slot)] ?? 0n) }
}

function stateOf(allowance: Allowance, counted: AllowanceState['counted']): AllowanceState {
  const left = allowance.limit - sum(counted.map(({ amount }) => amount))
  return { ...allowance, counted, left: left > 0n ? left : 0n }
}

export function permissionState(allowance: Allowance, tally: Tally, time: number): AllowanceState {
  const { period } = allowance
  const { slot, amounts } = tallyAt(tally, period, time)
  const freesAt = (age: number) =>
    period === 0
      ? undefined
      : Math.ceil(((slot - age + SLOTS_PER_PERIOD + 1) * period) / SLOTS_PER_PERIOD)
  const counted = amounts.flatMap((amount, age) =>
    amount > 0n ? [{ amount, freesAt: freesAt(age) }] : [],
  )
  return stateOf(allowance, counted.reverse())
}

/** The stock limit counts ledgers, so its times are estimates. A payment exactly a period old is free. */
export function stockState(
  policy: Policy & { type: 'spendingLimit' },
  token: string,
  ledger: LedgerMoment,
): AllowanceState {
  const { limit, periodLedgers, history } = policy
  const counted = history.flatMap((spend) => {
    const ledgersLeft = spend.ledger + periodLedgers - ledger.sequence
    return ledgersLeft > 0
      ? [{ amount: spend.amount, freesAt: ledger.time + secondsIn(ledgersLeft, ledger) }]
      : []
  })
  return stateOf(
    { token, limit, period: secondsIn(periodLedgers, ledger), maxPerCall: undefined, to: [] },
    counted,
  )
}

export const allowancesOf = ({ policies, scope }: Rule, ledger: LedgerMoment): AllowanceState[] =>
  policies.flatMap((policy) => {
    if (policy.type === 'spendingLimit' && scope.type === 'call')
      return [stockState(policy, scope.contract, ledger)]
    if (policy.type !== 'permissions') return []
    return policy.permissions.spend.map((allowance, i) =>
      permissionState(allowance, policy.tallies[i] ?? { slot: 0, amounts: [] }, ledger.time),
    )
  })

/** The rule as it would be had it just paid `amount` of `token`, whether or not it may. */
export function withSpent(
  rule: Rule,
  { token, amount }: { readonly token: string; readonly amount: bigint },
  ledger: LedgerMoment,
): Rule {
  const policies = rule.policies.map((policy): Policy => {
    if (policy.type === 'spendingLimit')
      return { ...policy, history: [...policy.history, { amount, ledger: ledger.sequence }] }
    if (policy.type !== 'permissions') return policy
    const tallies = policy.tallies.map((tally, i) => {
      const allowance = policy.permissions.spend[i]
      if (allowance?.token !== token) return tally
      const { slot, amounts } = tallyAt(tally, allowance.period, ledger.time)
      return { slot, amounts: amounts.with(0, (amounts[0] ?? 0n) + amount) }
    })
    return { ...policy, tallies }
  })
  return { ...rule, policies }
}

/** When `amount` will fit, or `undefined` if it never will. */
export function fitsAt({ limit, counted }: AllowanceState, amount: bigint): number | undefined {
  let spent = sum(counted.map((payment) => payment.amount))
  return counted.find((payment) => {
    spent -= payment.amount
    return spent + amount <= limit
  })?.freesAt
}
