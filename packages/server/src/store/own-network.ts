import { wrongNetwork } from '@starlatch/core'
import type { Database } from './schema.ts'

/** A database belongs to the first network that it is used with. On another, its cursor and its jobs would be false. */
export async function assertOwnNetwork(db: Database, networkPassphrase: string): Promise<void> {
  await db
    .insertInto('network')
    .values({ id: 1, passphrase: networkPassphrase })
    .onConflict((conflict) => conflict.doNothing())
    .execute()
  const { passphrase } = await db.selectFrom('network').selectAll().executeTakeFirstOrThrow()
  if (passphrase !== networkPassphrase)
    throw wrongNetwork('The database', passphrase, networkPassphrase)
}
