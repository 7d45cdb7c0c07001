import { type Kysely, PostgresAdapter, sql } from 'kysely'
import type { Database } from './schema.ts'

export const isPostgres = <Tables>(db: Kysely<Tables>): boolean =>
  db.getExecutor().adapter instanceof PostgresAdapter

/**
 * Holds a lock, across instances, until the transaction ends. A SQLite transaction has the whole file
 * already. To keep clear of deadlocks, take `relay`, `refusals` and `audit` in that order.
 */
export async function lock(
  transaction: Database,
  name: 'relay' | 'refusals' | 'audit' | 'webhooks',
): Promise<void> {
  if (isPostgres(transaction))
    await sql`SELECT pg_advisory_xact_lock(hashtext(${`starlatch ${name}`}))`.execute(transaction)
}

/** `work` must use the transaction that it is given, and wait for nothing but the database. */
export const locked = <T>(
  db: Database,
  name: Parameters<typeof lock>[1],
  work: (transaction: Database) => Promise<T>,
): Promise<T> =>
  db.transaction().execute(async (transaction) => {
    await lock(transaction, name)
    return work(transaction)
  })
