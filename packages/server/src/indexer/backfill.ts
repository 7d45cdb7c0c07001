// Adds the activity of ledgers that the index has passed, or that are before its first.
import { lastEventId, StarlatchError } from '@starlatch/core'
import { ledgerRange } from '@starlatch/rpc'
import type { Context } from '../context.ts'
import type { Database } from '../store/schema.ts'
import { catchUp } from './catch-up.ts'
import { ledgerAfter } from './events.ts'
import type { Indexer } from './indexer.ts'
import { addPast, pastPages } from './past.ts'
import type { Scope } from './scope.ts'
import { indexState } from './state.ts'
import type { IndexStatus } from './status.ts'

/** Only a span that was read to its end counts, so a backfill that is cut short leaves the gaps listed. */
const noteRead = (db: Database, first: number, last: number) =>
  db.transaction().execute(async (transaction) => {
    await transaction
      .updateTable('index_state')
      .set({ first_ledger: first })
      .where('first_ledger', '>', first)
      .execute()
    await transaction
      .deleteFrom('index_gaps')
      .where('first_ledger', '>=', first)
      .where('last_ledger', '<=', last)
      .execute()
    await transaction
      .updateTable('index_gaps')
      .set({ last_ledger: first - 1 })
      .where('last_ledger', '>=', first)
      .where('last_ledger', '<=', last)
      .execute()
  })

/**
 * Reads from `ledger` up to where the index is, which goes on meanwhile, and then has it catch up.
 * It leaves out the ledgers up to `prunedLedger`.
 */
export async function backfill(
  context: Context,
  indexer: Indexer,
  options: { scope: Scope; ledger: number; onProgress(status: IndexStatus): void },
): Promise<{ prunedLedger: number }> {
  const { scope, ledger, onProgress } = options
  const { oldest, latest } = await ledgerRange(context.client)
  if (!Number.isInteger(ledger) || ledger < oldest || ledger > latest) {
    throw new StarlatchError(
      'INVALID_INPUT',
      `The node has ledgers ${oldest} to ${latest}, so a backfill must start among those.`,
    )
  }
  await indexer.begin()
  const { cursor, pruned_ledger: prunedLedger } = await indexState(context.db)
  const status = await indexer.status()

  let first = Math.max(ledger, prunedLedger + 1)
  let done = lastEventId(first - 1)
  for await (const page of pastPages(context, scope, done, cursor)) {
    // The node has dropped the ledgers between.
    if (page.after !== done) first = ledgerAfter(page.after)
    await addPast(context, page.facts)
    done = page.end
    // The last step is told by the catching up.
    if (done < cursor) onProgress({ ...status, ledger: ledgerAfter(done) - 1 })
  }
  await noteRead(context.db, first, ledgerAfter(cursor) - 1)
  await catchUp(indexer, onProgress)
  return { prunedLedger }
}
