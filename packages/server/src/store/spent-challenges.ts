import { StarlatchError } from '@starlatch/core'
import type { Database } from './schema.ts'

/** Outlasts a request that began before the challenge ended, and the gap between instances' clocks. */
const KEEP_AFTER_EXPIRY_SECONDS = 600
const PRUNE_EVERY_SECONDS = 60

/** Returns a function that marks a challenge as spent. Of all its callers for one id, one succeeds. */
export function challengeSpender(db: Database, now: () => number) {
  let prunedAt = 0
  return async ({ id, expiresAt }: { id: string; expiresAt: Date }): Promise<void> => {
    const end = Math.ceil(expiresAt.getTime() / 1000)
    const time = Math.floor(now() / 1000)
    const { numInsertedOrUpdatedRows } = await db
      .insertInto('spent_challenges')
      .values({ id, expires_at: end })
      .onConflict((conflict) => conflict.doNothing())
      .executeTakeFirstOrThrow()
    if (numInsertedOrUpdatedRows !== 1n) {
      throw new StarlatchError(
        'CHALLENGE_USED',
        'This challenge has been used already. Ask for a new one.',
      )
    }
    // However long this request took, its record must not have been pruned under it.
    if (Math.floor(now() / 1000) > end + KEEP_AFTER_EXPIRY_SECONDS / 2) {
      throw new StarlatchError('CHALLENGE_EXPIRED', 'The challenge has expired. Ask for a new one.')
    }
    if (time - prunedAt >= PRUNE_EVERY_SECONDS) {
      prunedAt = time
      await db
        .deleteFrom('spent_challenges')
        .where('expires_at', '<', time - KEEP_AFTER_EXPIRY_SECONDS)
        .execute()
    }
  }
}
