import * as z from 'zod/mini'
import { getEvents } from './events.ts'
import { getFeeStats } from './fee-stats.ts'
import { getLedgerEntries } from './ledger-entries.ts'
import { type Method, method, RpcError } from './method.ts'
import { simulateTransaction } from './simulate.ts'
import { getHealth, getLatestLedger, getNetwork, getVersionInfo } from './status.ts'
import { getTransaction, getTransactions, sendTransaction } from './transactions.ts'

const span = z.union([
  z.strictObject({ ledgers: z.number() }),
  z.strictObject({ seconds: z.number() }),
])

const methods = new Map<string, Method>(
  Object.entries({
    getHealth,
    getNetwork,
    getVersionInfo,
    getFeeStats,
    getLatestLedger,
    getLedgerEntries,
    simulateTransaction,
    sendTransaction,
    getTransaction,
    getTransactions,
    getEvents,
    localnet_advance: method(span, (node, params) => {
      const { sequence, closeTime } = node.advance(params)
      return { latestLedger: sequence, latestLedgerCloseTime: String(closeTime) }
    }),
    localnet_snapshot: (node) => ({ id: node.snapshot() }),
    localnet_revert: method(z.object({ id: z.number() }), (node, { id }) => {
      node.revert(id)
      return { latestLedger: node.view(0).latest.sequence }
    }),
    localnet_surge: method(z.unknown(), (node, surge) => {
      node.market.force(surge)
      return { latestLedger: node.latest.sequence }
    }),
  } satisfies Record<string, Method>),
)

export function methodNamed(name: string): Method {
  const found = methods.get(name)
  if (!found) throw new RpcError('methodNotFound', 'method not found')
  return found
}
