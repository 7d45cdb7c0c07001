import { StarlatchError } from '@starlatch/core'
import type { Database } from './schema.ts'

/** Outlasts a request that began before the challenge ended, and the gap between instances' clocks. */
const KEEP_AFTER_EXPIRY_SECONDS = 600
const PRUNE_EVERY_SECONDS = 60
/** Each number of rows is a statement of its own for SQLite to prepare and keep. */
const MAX_ROWS_AT_ONCE = 32

interface Group {
  /** Each challenge's id, with its end. */
  readonly ends: Map<string, number>
  /** The ids that were not in the table before. */
  readonly inserted: Promise<Set<string>>
}

/**
 * Returns a function that stores an id, and says whether it is the first to do so. A commit costs far
 * more than a row, so logins that end together share one. Each waits for it.
 */
function groupInserter(db: Database) {
  let open: Group | undefined

  function newGroup(): Group {
    const ends = new Map<string, number>()
    const inserted = Promise.resolve().then(() => {
      if (open?.ends === ends) open = undefined
      return insert(db, ends)
    })
    return { ends, inserted }
  }

  return async (id: string, end: number): Promise<boolean> => {
    // A repeat goes into a group of its own, or both callers would take the one row for theirs.
    if (!open || open.ends.has(id) || open.ends.size === MAX_ROWS_AT_ONCE) open = newGroup()
    open.ends.set(id, end)
    return (await open.inserted).has(id)
  }
}

async function insert(db: Database, ends: ReadonlyMap<string, number>): Promise<Set<string>> {
  // In one order, so that two instances with the same challenges cannot wait for each other's rows.
  const rows = [...ends].toSorted(([a], [b]) => (a < b ? -1 : 1))
  const inserted = await db
    .insertInto('spent_challenges')
    .values(rows.map(([id, end]) => ({ id, expires_at: end })))
    .onConflict((conflict) => conflict.doNothing())
    .returning('id')
    .execute()
  return new Set(inserted.map(({ id }) => id))
}

/** Returns a function that marks a challenge as spent. Of all its callers for one id, one succeeds. */
export function challengeSpender(db: Database, now: () => number) {
  const isFirstToStore = groupInserter(db)
  let prunedAt = 0
  return async ({ id, expiresAt }: { id: string; expiresAt: Date }): Promise<void> => {
    const end = Math.ceil(expiresAt.getTime() / 1000)
    const time = Math.floor(now() / 1000)
    if (!(await isFirstToStore(id, end))) {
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
