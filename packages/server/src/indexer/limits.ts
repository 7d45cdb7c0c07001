import type { Client } from '@starlatch/client'
import { policyStateKey, read } from '@starlatch/core'
import { contractValue, dataKey, readEntries } from '@starlatch/rpc'
import type * as xdr from '@stellar/stellar-sdk/xdr'
import { amountFields } from './amounts.ts'
import type { ChainEvent } from './chain-event.ts'

/** The stock policy's stored state, by the id of each of its events that tells of a payment. */
export type StockLimits = ReadonlyMap<string, xdr.ScVal | undefined>

/** The stock policy's event leaves out the limit, so today's is taken. */
export async function readStockLimits(
  client: Client,
  policyEvents: readonly ChainEvent[],
): Promise<StockLimits> {
  const keys = policyEvents
    .filter(({ name }) => name === 'spending_limit_enforced')
    .flatMap(({ id, contract, parties: [account], value }) => {
      const ruleId = read.attempt(() => read.u32(read.field(value, 'context_rule_id')))
      if (!account || ruleId === undefined) return []
      return { id, key: dataKey(contract, policyStateKey(account, ruleId)) }
    })
  if (keys.length === 0) return new Map()
  const entries = await readEntries(
    client,
    keys.map(({ key }) => key),
  )
  return new Map(keys.map(({ id, key }) => [id, contractValue(entries.get(key))]))
}

/** A limit is nearly used once a fifth of it, or less, is left. */
export const isLow = (left: bigint, limit: bigint): boolean => left * 5n <= limit

/** What is left, if this payment is the one that made a limit nearly used. It throws if the limit is gone. */
export function nearlyUsed(client: Client, event: ChainEvent, stockLimits: StockLimits) {
  const field = (name: string) => read.field(event.value, name)
  const { token, left, limit } =
    event.name === 'allowance_spent'
      ? {
          token: read.address(field('token')),
          left: read.i128(field('left')),
          limit: read.i128(field('limit')),
        }
      : stockState(event, stockLimits.get(event.id))
  const wasLow = isLow(left + read.i128(field('amount')), limit)
  return isLow(left, limit) && !wasLow ? amountFields(client, token, left) : undefined
}

function stockState({ value }: ChainEvent, stored: xdr.ScVal | undefined) {
  const limit = read.i128(read.field(stored, 'spending_limit'))
  const token = read.address(read.field(read.vec(read.field(value, 'context'))[1], 'contract'))
  const left = limit - read.i128(read.field(value, 'total_spent_in_period'))
  return { token, limit, left: left > 0n ? left : 0n }
}
