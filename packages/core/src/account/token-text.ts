import { formatAmount } from '../values/amount.ts'
import type { AccountSnapshot, TokenUnit } from './snapshot.ts'

type Known = Pick<AccountSnapshot, 'tokens'>

export const unitOf = ({ tokens }: Known, token: string): TokenUnit =>
  tokens[token] ?? { symbol: `base units of ${token}`, decimals: 0 }

export const amountIn = ({ decimals }: TokenUnit, units: bigint): string =>
  formatAmount(units, decimals)

/** Such as `6.5 XLM`. */
export const money = (known: Known, token: string, units: bigint): string =>
  `${amountIn(unitOf(known, token), units)} ${unitOf(known, token).symbol}`
