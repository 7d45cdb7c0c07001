import { plainText } from '../errors.ts'
import { formatAmount } from '../values/amount.ts'
import type { AccountSnapshot, TokenUnit } from './snapshot.ts'

type Known = Pick<AccountSnapshot, 'tokens'>

/** Room for an asset's `CODE:ISSUER`. */
const MAX_SYMBOL_LENGTH = 80

/** How a sentence names a token. A server may have chosen the name, so it is made short and inert. */
export function unitOf({ tokens }: Known, token: string): TokenUnit {
  const unit = tokens[token]
  if (!unit) return { symbol: `base units of ${token}`, decimals: 0 }
  return { ...unit, symbol: plainText(unit.symbol, MAX_SYMBOL_LENGTH) }
}

export const amountIn = ({ decimals }: TokenUnit, units: bigint): string =>
  formatAmount(units, decimals)

/** Such as `6.5 XLM`. */
export const money = (known: Known, token: string, units: bigint): string =>
  `${amountIn(unitOf(known, token), units)} ${unitOf(known, token).symbol}`
