import { type AllowanceState, fitsAt } from '../account/allowance.ts'
import { endOf, ruleLabel } from '../account/rule.ts'
import { amountIn, unitOf } from '../account/token-text.ts'
import { formatPeriod, formatTime } from '../values/duration.ts'
import type { Enforcement } from './enforcement.ts'
import { type Denied, denied } from './verdict.ts'

/** Says what is left, and when the amount will fit. */
export function overLimit(
  state: AllowanceState,
  amount: bigint,
  { snapshot, rule, ledger }: Enforcement,
): Denied {
  const unit = unitOf(snapshot, state.token)
  const time = fitsAt(state, amount)
  let outlook =
    amount > state.limit
      ? 'That is more than the whole limit.'
      : 'No more frees up before the grant ends.'
  if (time !== undefined && time < (endOf(rule, ledger) ?? Number.POSITIVE_INFINITY))
    outlook = `Enough frees up at ${formatTime(time)}.`
  return denied(
    'LIMIT_EXCEEDED',
    `${ruleLabel(rule)} has ${amountIn(unit, state.left)} ${unit.symbol} left of ${amountIn(unit, state.limit)} ` +
      `${formatPeriod(state.period)}; this sends ${amountIn(unit, amount)}. ${outlook}`,
  )
}
