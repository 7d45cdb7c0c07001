// Deletes old activity and refusals, a batch at a time.
import type { Expression, SqlBool } from 'kysely'
import type { Database } from '../store/schema.ts'
import { IS_ON_CHAIN, IS_REFUSAL } from './activity.ts'
import { holdIndex } from './state.ts'

/** The time of the last row in the next batch, if any row is due. */
async function batchEnd(db: Database, kind: Expression<SqlBool>, before: number, most: number) {
  const due = await db
    .selectFrom('activity')
    .select('time')
    .where(kind)
    .where('time', '<', before)
    .where('account', 'not in', accountsInDoubt(db))
    .orderBy('time')
    .limit(most)
    .execute()
  return due.at(-1)?.time
}

/** Their history may be all that shows that a webhook's maker was removed, so it stays until that is settled. */
const accountsInDoubt = (db: Database) =>
  db
    .selectFrom('webhooks')
    .select('account')
    .where('doubt', 'is not', null)
    .where('account', 'is not', null)

/** All the rows of a ledger have one time, so they go together. */
const deleteUpTo = (db: Database, kind: Expression<SqlBool>, time: number) =>
  db
    .deleteFrom('activity')
    .where(kind)
    .where('time', '<=', time)
    .where('account', 'not in', accountsInDoubt(db))
    .returning('ledger')
    .execute()

/** Deletes about `most` rows of the chain's activity from before a time. Says whether there may be more. */
export async function pruneActivity(db: Database, before: number, most: number): Promise<boolean> {
  const end = await batchEnd(db, IS_ON_CHAIN, before, most)
  if (end === undefined) return false
  await db.transaction().execute(async (transaction) => {
    // The mark moves with the rows, so that no backfill or repair finds them missing.
    const state = await holdIndex(transaction)
    const deleted = await deleteUpTo(transaction, IS_ON_CHAIN, end)
    const newest = deleted.reduce((last, { ledger }) => Math.max(last, ledger), state.pruned_ledger)
    await transaction.updateTable('index_state').set({ pruned_ledger: newest }).execute()
  })
  return true
}

/** The same for refusals, which nothing could bring back. */
export async function pruneRefusals(db: Database, before: number, most: number): Promise<boolean> {
  const end = await batchEnd(db, IS_REFUSAL, before, most)
  if (end === undefined) return false
  await deleteUpTo(db, IS_REFUSAL, end)
  return true
}
