// The index's one row of state, for the tasks that work beside the indexer.
import type { Database } from '../store/schema.ts'

/** The index must have begun. */
export const indexState = (db: Database) =>
  db.selectFrom('index_state').selectAll().executeTakeFirstOrThrow()

/** Returns the state, and keeps the indexer and the pruning from moving it until the transaction ends. */
export const holdIndex = (transaction: Database) =>
  transaction
    .updateTable('index_state')
    // A write locks the row in both databases.
    .set(({ ref }) => ({ cursor: ref('cursor') }))
    .returningAll()
    .executeTakeFirstOrThrow()
