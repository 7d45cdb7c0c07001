import { wrongNetwork } from '@starlatch/rpc'
import type { Database } from './schema.ts'

export async function assertNoOtherNetwork(db: Database, networkPassphrase: string): Promise<void> {
  const row = await db.selectFrom('network').selectAll().executeTakeFirst()
  if (row && row.passphrase !== networkPassphrase)
    throw wrongNetwork('The database', row.passphrase, networkPassphrase)
}

/** A database belongs to the first network that it is used with. On another, its cursor and its jobs would be false. */
export async function assertOwnNetwork(db: Database, networkPassphrase: string): Promise<void> {
  await db
    .insertInto('network')
    .values({ id: 1, passphrase: networkPassphrase })
    .onConflict((conflict) => conflict.doNothing())
    .execute()
  await assertNoOtherNetwork(db, networkPassphrase)
}
