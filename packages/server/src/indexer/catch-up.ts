import { pause } from '@starlatch/rpc'
import type { Indexer } from './indexer.ts'
import type { IndexStatus } from './status.ts'

/** Indexes up to the ledger that is the latest now, or waits while another instance does. */
export async function catchUp(
  indexer: Indexer,
  onProgress?: (status: IndexStatus) => void,
): Promise<void> {
  const { latestLedger } = await indexer.status()
  for (let hasMore = true, ledger = 0; hasMore || ledger < latestLedger; ) {
    hasMore = await indexer.pass()
    const status = await indexer.status()
    if (status.ledger > ledger) onProgress?.(status)
    else if (!hasMore) await pause(100)
    ledger = status.ledger
  }
  // A server must not wait for a lease that its holder no longer uses.
  await indexer.release()
}
