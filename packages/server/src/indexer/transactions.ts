// Fetches the transactions behind events: one by one where they are few, and together where they lie close.
import { SECONDS_PER_LEDGER } from '@starlatch/core'
import { ask, getTransaction, ledgerIntervalMs, type Network, nodeFault } from '@starlatch/rpc'
import * as z from 'zod/mini'
import type { ChainEvent } from './chain-event.ts'

/** Both are absent if the node has dropped the transaction's ledger. */
export interface RawTransaction {
  readonly envelopeXdr?: string
  readonly resultMetaXdr?: string
}

/** The most that `getTransactions` gives, unless a node's operator has changed that. */
const MAX_RUN = 200
/** Fewer are fetched singly, which costs no call if this server has just relayed them. */
const MIN_WANTED = 3
/** Payments that come closer together than this would take too much of a provider's limit, at a call each. */
const BUSY_MS = 500
/** A run also brings the transactions between the wanted ones. It may have so many for each that is wanted. */
const MOST_FOR_EACH = { calm: 2, busy: 20 }

const runReply = z.object({
  transactions: z.array(
    z.object({ txHash: z.string(), envelopeXdr: z.string(), resultMetaXdr: z.string() }),
  ),
})

/** An event's id begins with 32 bits of ledger, 20 of its transaction's order there, and 12 of operation. */
const OPERATION_BITS = 12n
const placeOf = ({ id }: ChainEvent) => BigInt(id.slice(0, 19)) >> OPERATION_BITS
const orderOf = (event: ChainEvent) => Number(BigInt.asUintN(20, placeOf(event)))

/** How many transactions to ask for, from the first wanted one on. It is 0 if no run is worth its bytes. */
function runLength(network: Network, first: ChainEvent, wanted: readonly ChainEvent[]): number {
  const ledgerMs = ledgerIntervalMs(network) || SECONDS_PER_LEDGER * 1000
  // The size of a ledger is not known. It is taken to be the highest order that was seen.
  const perLedger = Math.max(...wanted.map(orderOf))
  const worthwhile = wanted.map((last, i) => {
    const count = i + 1
    const ledgersOn = last.ledger - first.ledger
    const length = ledgersOn * perLedger + orderOf(last) - orderOf(first) + 1
    const pace = ((ledgersOn + 1) * ledgerMs) / count <= BUSY_MS ? 'busy' : 'calm'
    const longest = Math.min(MAX_RUN, count * MOST_FOR_EACH[pace])
    return count >= MIN_WANTED && length <= longest ? length : 0
  })
  return Math.max(...worthwhile)
}

async function getOne(network: Network, { hash, ledger }: ChainEvent): Promise<RawTransaction> {
  const record = await getTransaction(network, hash)
  if (record.status === 'NOT_FOUND' && ledger >= (record.oldestLedger ?? 0))
    throw nodeFault(`has an event of transaction ${hash}, and not the transaction.`)
  return record
}

/**
 * Returns a function that takes one event of each wanted transaction, in order. It gives the first of
 * those transactions by its hash, with any others that came in the same call.
 */
export function transactionFetcher(network: Network) {
  /** A provider may refuse `getTransactions`, or its answer may be too large. */
  let areRunsFailing = false

  async function getRun(first: ChainEvent, limit: number) {
    const cursor = String((placeOf(first) - 1n) << OPERATION_BITS)
    const run = await ask(network, 'getTransactions', { pagination: { cursor, limit } }, runReply)
    return run.transactions.map((transaction) => [transaction.txHash, transaction] as const)
  }

  return async (wanted: readonly ChainEvent[]): Promise<Map<string, RawTransaction>> => {
    const [first] = wanted
    if (!first) return new Map()
    const limit = areRunsFailing ? 0 : runLength(network, first, wanted)
    const run = limit > 0 ? await getRun(first, limit).catch(() => []) : []
    const found = new Map<string, RawTransaction>(run)
    if (found.has(first.hash)) return found
    found.set(first.hash, await getOne(network, first))
    // Only now is it known that the node is up, and that it was the run which failed.
    areRunsFailing ||= limit > 0
    return found
  }
}
