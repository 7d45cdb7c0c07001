import type { Activity, Client } from '@starlatch/client'
import { formatAmount } from '@starlatch/core'

/** Only a token that the operator has named gets a symbol. Any other could call itself anything. */
export function amountFields(
  { tokens }: Client,
  token: string,
  units: bigint,
): Pick<Activity, 'token' | 'units' | 'amount' | 'symbol'> {
  const named = tokens.find(({ address }) => address === token)
  return {
    token,
    units: String(units),
    ...(named && { amount: formatAmount(units, named.decimals), symbol: named.symbol }),
  }
}
