// Sets the gauges before a scrape.
import { ledgerIntervalMs, readClassicAccount, within } from '@starlatch/rpc'
import type { ServerContext } from '../context.ts'
import { indexProgress, type NodeWatch } from '../indexer/status.ts'
import { UNFINISHED } from '../relay/jobs.ts'
import type { ArchivalWatch } from './archival.ts'

/** The gauges that are read from the chain change slowly, however often they are scraped. */
const CHAIN_EVERY_MS = 25_000
/** Well under the 10 s after which Prometheus gives up on a scrape. */
const SCRAPE_MS = 2000

export interface GaugeSources {
  readonly node: NodeWatch
  readonly archival: ArchivalWatch
  readonly sponsor: string | undefined
  readonly isIndexing: boolean
  readBudgets(): Promise<void>
}

/** A scrape during an outage still gets the counters, and the gauges as they last were. */
export function gaugeRefresher(
  { client, db, metrics }: ServerContext,
  { node, archival, sponsor, isIndexing, readBudgets }: GaugeSources,
): () => Promise<unknown> {
  let chainReadAt = Number.NEGATIVE_INFINITY

  async function fromChain() {
    const isRecent = performance.now() - chainReadAt < CHAIN_EVERY_MS
    if (isRecent && ledgerIntervalMs(client) > 0) return
    chainReadAt = performance.now()
    // Both are asked for in one tick, and so in one request.
    await Promise.all([
      archival.ledgersLeft().then((ledgers) => metrics.contractLife.set(ledgers)),
      sponsor &&
        readClassicAccount(client, sponsor).then((account) =>
          metrics.sponsorBalance.set(Number(account?.balance ?? 0)),
        ),
    ])
  }

  async function fromIndex() {
    const { isUp, latestLedger } = await node.recent()
    metrics.nodeUp.set(Number(isUp))
    if (!isIndexing) return
    const { ledger, gaps } = await indexProgress(db)
    metrics.indexLag.set(Math.max(0, latestLedger - ledger))
    metrics.indexGaps.set(gaps.length)
  }

  async function fromJobs() {
    const { count } = await db
      .selectFrom('relay_jobs')
      .select(({ fn }) => fn.countAll<number>().as('count'))
      .where('status', 'in', UNFINISHED)
      .executeTakeFirstOrThrow()
    metrics.unfinishedJobs.set(count)
  }

  return () =>
    within(SCRAPE_MS, Promise.allSettled([fromChain(), fromIndex(), fromJobs(), readBudgets()]))
}
