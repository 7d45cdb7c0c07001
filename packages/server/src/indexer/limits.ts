import type { Client } from '@starlatch/client'
import { policyStateKey, read } from '@starlatch/core'
import { contractValue, dataKey, readEntries } from '@starlatch/rpc'
import { amountFields } from './amounts.ts'
import type { ChainEvent } from './events.ts'

/** A limit is nearly used once a fifth of it, or less, is left. */
const isLow = (left: bigint, limit: bigint) => left * 5n <= limit

/** What is left, if this payment is the one that made a limit nearly used. */
export async function nearlyUsed(
  client: Client,
  event: ChainEvent,
  account: string,
  ruleId: number,
) {
  const field = (name: string) => read.field(event.value, name)
  const state =
    event.name === 'allowance_spent'
      ? {
          token: read.address(field('token')),
          left: read.i128(field('left')),
          limit: read.i128(field('limit')),
        }
      : await stockState(client, event, account, ruleId)
  if (
    !state ||
    !isLow(state.left, state.limit) ||
    isLow(state.left + read.i128(field('amount')), state.limit)
  )
    return undefined
  return amountFields(client, state.token, state.left)
}

/** The stock policy's event leaves out the limit, so today's is taken. */
async function stockState(
  client: Client,
  { contract, value }: ChainEvent,
  account: string,
  ruleId: number,
) {
  const key = dataKey(contract, policyStateKey(account, ruleId))
  const stored = contractValue((await readEntries(client, [key])).get(key))
  return read.attempt(() => {
    const limit = read.i128(read.field(stored, 'spending_limit'))
    const token = read.address(read.field(read.vec(read.field(value, 'context'))[1], 'contract'))
    const left = limit - read.i128(read.field(value, 'total_spent_in_period'))
    return { token, limit, left: left > 0n ? left : 0n }
  })
}
