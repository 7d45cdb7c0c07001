// Follows the chain's events into the database.
import { randomUUID } from 'node:crypto'
import { lastEventId, ledgerOfEvent, StarlatchError } from '@starlatch/core'
import { ledgerRange } from '@starlatch/rpc'
import type { Context } from '../context.ts'
import type { Database } from '../store/schema.ts'
import { applyFacts, replaceAccount } from './accounts.ts'
import { eventPager, ledgerAfter } from './events.ts'
import { factsOf } from './facts.ts'
import { notBefore, readForIndex } from './read-account.ts'

/** How long other instances wait for one that has stopped answering. */
const LEASE_MS = 5000
const STALE_AT_ONCE = 20

export interface IndexStatus {
  /** The last ledger whose events are all in. */
  readonly ledger: number
  readonly latestLedger: number
  /** Ledgers that the node had dropped before they were read. Their activity is missing. */
  readonly gaps: readonly { readonly firstLedger: number; readonly lastLedger: number }[]
}

/** Further than any healthy node lags behind another. */
const MAX_LEDGERS_AHEAD = 100

/** After a reset a test network keeps its passphrase, and the index would wait for its old ledger in silence. */
export function assertSameChain({ ledger, latestLedger }: Omit<IndexStatus, 'gaps'>): void {
  if (ledger > latestLedger + MAX_LEDGERS_AHEAD) {
    throw new StarlatchError(
      'NOT_READY',
      `The index is at ledger ${ledger}, and the node at ${latestLedger}. If the network was reset, start with an empty database.`,
    )
  }
}

export type Indexer = ReturnType<typeof createIndexer>

/** `startLedger` is where an empty index begins. By default it is the latest ledger. */
export function createIndexer(context: Context, startLedger?: number) {
  const { client, db, now, logger } = context
  const holder = randomUUID()
  const pageAfter = eventPager(client)
  const state = () => db.selectFrom('index_state').selectAll().executeTakeFirst()

  /** The lease saves work. What makes each event count once is that the cursor moves with its rows. */
  const commit = (from: string, to: string, write: (transaction: Database) => Promise<unknown>) =>
    db.transaction().execute(async (transaction) => {
      const moved = await transaction
        .updateTable('index_state')
        .set({ cursor: to })
        .where('cursor', '=', from)
        .executeTakeFirstOrThrow()
      if (moved.numUpdatedRows === 1n) await write(transaction)
    })

  async function lead(latest: number): Promise<string | undefined> {
    if (!(await state())) {
      const first_ledger = Math.min(startLedger ?? latest, latest)
      const row = {
        id: 1,
        cursor: lastEventId(first_ledger - 1),
        first_ledger,
        holder,
        held_until: 0,
      }
      await db
        .insertInto('index_state')
        .values(row)
        .onConflict((conflict) => conflict.doNothing())
        .execute()
    }
    const held = await db
      .updateTable('index_state')
      .set({ holder, held_until: now() + LEASE_MS })
      .where((is) => is.or([is('holder', '=', holder), is('held_until', '<', now())]))
      .returning('cursor')
      .executeTakeFirst()
    return held?.cursor
  }

  async function skipGap(cursor: string, oldest: number): Promise<void> {
    const gap = { first_ledger: ledgerAfter(cursor), last_ledger: oldest - 1 }
    await commit(cursor, lastEventId(gap.last_ledger), async (transaction) => {
      await transaction
        .insertInto('index_gaps')
        .values({ ...gap, found_at: now() })
        .onConflict((conflict) => conflict.column('first_ledger').doUpdateSet(gap))
        .execute()
      await transaction.updateTable('accounts').set({ stale: 1 }).execute()
    })
    logger.warn(
      gap,
      'the node no longer has these ledgers: their activity is missing, and every account is being read anew',
    )
  }

  async function repairStale(cursor: string): Promise<boolean> {
    const stale = await db
      .selectFrom('accounts')
      .select('address')
      .where('stale', '=', 1)
      .limit(STALE_AT_ONCE)
      .execute()
    if (stale.length === 0) return false
    const current = notBefore(client, ledgerOfEvent(cursor))
    const snapshots = await Promise.all(stale.map(({ address }) => readForIndex(current, address)))
    await commit(cursor, cursor, async (transaction) => {
      for (const snapshot of snapshots) await replaceAccount(transaction, snapshot)
    })
    return true
  }

  return {
    /** Takes in one page, if no other instance is indexing. Says whether there may be more. */
    async pass(): Promise<boolean> {
      const { oldest, latest } = await ledgerRange(client)
      const cursor = await lead(latest)
      if (cursor === undefined) return false
      assertSameChain({ ledger: ledgerOfEvent(cursor), latestLedger: latest })
      if (ledgerAfter(cursor) < oldest) return skipGap(cursor, oldest).then(() => true)
      if (ledgerAfter(cursor) > latest) return repairStale(cursor)
      const page = await pageAfter(cursor)
      const facts = await factsOf(context, page.events)
      await commit(cursor, page.cursor, (transaction) => applyFacts(transaction, facts, now()))
      return (
        (await repairStale(page.cursor)) ||
        (page.cursor > cursor && ledgerAfter(page.cursor) <= latest)
      )
    },

    async status(): Promise<IndexStatus> {
      const [row, { latest }, gaps] = await Promise.all([
        state(),
        ledgerRange(client),
        db.selectFrom('index_gaps').selectAll().orderBy('first_ledger').execute(),
      ])
      return {
        ledger: row ? ledgerAfter(row.cursor) - 1 : 0,
        latestLedger: latest,
        gaps: gaps.map(({ first_ledger, last_ledger }) => ({
          firstLedger: first_ledger,
          lastLedger: last_ledger,
        })),
      }
    },

    /** Has the index read again from a ledger. What it has already is not doubled. */
    async rewind(ledger: number): Promise<void> {
      const { oldest, latest } = await ledgerRange(client)
      if (!Number.isInteger(ledger) || ledger < oldest || ledger > latest) {
        throw new StarlatchError(
          'INVALID_INPUT',
          `The node has ledgers ${oldest} to ${latest}, so a backfill must start among those.`,
        )
      }
      await lead(latest)
      await db.transaction().execute(async (transaction) => {
        const cursor = lastEventId(ledger - 1)
        await transaction
          .updateTable('index_state')
          .set({ cursor })
          .where('cursor', '>', cursor)
          .execute()
        await transaction
          .updateTable('index_state')
          .set({ first_ledger: ledger })
          .where('first_ledger', '>', ledger)
          .execute()
        await transaction.deleteFrom('index_gaps').where('first_ledger', '>=', ledger).execute()
      })
    },

    /** Lets another instance take over at once. */
    release: () =>
      db.updateTable('index_state').set({ held_until: 0 }).where('holder', '=', holder).execute(),
  }
}
