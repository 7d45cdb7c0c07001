// Runs the indexer at the pace of the chain: one poll a ledger, which comes early if the server sees a ledger first.
import { StarlatchError } from '@starlatch/core'
import { ledgerIntervalMs, seenLedger, within } from '@starlatch/rpc'
import type { Context } from '../context.ts'
import { startWorker } from '../ops/worker.ts'
import { createIndexer } from './indexer.ts'
import type { Scope } from './scope.ts'
import type { IndexStatus } from './status.ts'

/** How often the lease is renewed, and the least time between polls that nothing asked for. */
const TICK_MS = 1000
/** Calls that end together share a pass. */
const NEWS_DELAY_MS = 50
/** How long a query waits for the index. */
const FRESHEN_MS = 500

export interface RunningIndex {
  readonly scope: Scope
  status(): Promise<IndexStatus>
  /** Says that a relayed call has ended. */
  expectNews(): void
  /** Gives the index a moment to take in what has just happened. Wallets poll the routes that call it. */
  freshen(): Promise<unknown>
  stop(): Promise<void>
}

export function startIndex(
  context: Context,
  options: Parameters<typeof createIndexer>[1],
  onPass: () => void,
): RunningIndex {
  const { client, logger } = context
  const indexer = createIndexer(context, options)
  /** On the instant localnet a ledger can close at any moment, and calls cost nothing. */
  const isInstant = () => ledgerIntervalMs(client) === 0
  const pollMs = () => Math.max(ledgerIntervalMs(client), TICK_MS)
  let polledAt = Number.NEGATIVE_INFINITY
  let isWanted = false
  const untilDue = () => polledAt + pollMs() - performance.now()

  const worker = startWorker('indexer', TICK_MS, logger, async () => {
    if (!(await indexer.hold())) return false
    if (isWanted || isInstant() || untilDue() <= 0) {
      isWanted = false
      polledAt = performance.now()
      if (await indexer.pass().finally(onPass)) isWanted = true
    }
    return isWanted || Math.min(untilDue(), TICK_MS)
  })

  let newsLedger = 0
  let news: Promise<void> = Promise.resolve()
  /** However often it is called, it polls once for each ledger that the server has seen and the index has not. */
  function takeNews(): Promise<void> {
    const seen = seenLedger(client)
    if (!isInstant() && seen <= Math.max(newsLedger, indexer.latestLedger())) return news
    newsLedger = seen
    isWanted = true
    news = worker.nudge()
    return news
  }

  let isExpecting = false
  return {
    scope: options.scope,
    status: indexer.status,
    expectNews() {
      if (isExpecting) return
      isExpecting = true
      setTimeout(() => {
        isExpecting = false
        void takeNews()
      }, NEWS_DELAY_MS).unref()
    },
    freshen: () => within(FRESHEN_MS, takeNews()),
    async stop() {
      await worker.stop()
      // If the database is down, the lease runs out by itself.
      await indexer.release().catch(() => {})
    },
  }
}

/** Returns the index, unless it is turned off or does not follow the account. */
export function indexOf(index: RunningIndex | undefined, account?: string): RunningIndex {
  if (!index) {
    throw new StarlatchError(
      'NOT_INDEXED',
      "This server's index is turned off, so it lists no activity, sends no webhooks and finds no account by its key.",
    )
  }
  if (account !== undefined && !index.scope.hasAccount(account))
    throw new StarlatchError('NOT_INDEXED', `This server's index does not follow ${account}.`)
  return index
}
