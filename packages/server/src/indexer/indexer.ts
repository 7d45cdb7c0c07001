// Follows the chain's events into the database.
import { randomUUID } from 'node:crypto'
import { lastEventId, ledgerOfEvent } from '@starlatch/core'
import { noteLedger } from '@starlatch/rpc'
import type { Context } from '../context.ts'
import type { Database } from '../store/schema.ts'
import { doubtAllMakers } from '../webhooks/doubts.ts'
import { applyFacts, replaceAccount } from './accounts.ts'
import { eventPager, ledgerAfter, refusedRange } from './events.ts'
import type { KindMemory } from './kinds.ts'
import { type PageReader, pageReader } from './page-reader.ts'
import { readForIndex } from './read-account.ts'
import type { Scope } from './scope.ts'
import { type IndexStatus, indexProgress, MAX_LEDGERS_AHEAD, type NodeWatch } from './status.ts'

/** How long other instances wait for one that has stopped answering. */
const LEASE_MS = 5000
const STALE_AT_ONCE = 50
/** After this many failures in a row a page is fetched anew, since it may be the page that is false. */
const MAX_PAGE_FAILURES = 5

/** What an instance keeps between passes. It is void once another has moved the cursor. */
interface Position {
  cursor: string
  readonly kinds: KindMemory
  /** The node's latest ledger. After a fault it is not known, and the node is asked what it has. */
  latest?: number
  /** A page that has been fetched, and is not all stored yet. */
  page?: { readonly read: PageReader; readonly end: string; failures: number }
}

export type Indexer = ReturnType<typeof createIndexer>

/** `startLedger` is where an empty index begins. By default it is the latest ledger. */
export function createIndexer(
  context: Context,
  { scope, node, startLedger }: { scope: Scope; node: NodeWatch; startLedger?: number },
) {
  const { client, db, now, logger } = context
  const holder = randomUUID()
  const pageAfter = eventPager(client, scope)
  let position: Position | undefined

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

  /** Gives an empty index its first cursor. */
  async function begin(): Promise<void> {
    if (await db.selectFrom('index_state').select('id').executeTakeFirst()) return
    const { latest } = await node.look()
    const first_ledger = Math.min(startLedger ?? latest, latest)
    const cursor = lastEventId(first_ledger - 1)
    await db
      .insertInto('index_state')
      .values({ id: 1, cursor, first_ledger, holder, held_until: 0 })
      .onConflict((conflict) => conflict.doNothing())
      .execute()
  }

  /** Takes or renews the lease, and returns the cursor, unless another instance is indexing. */
  async function lead(): Promise<string | undefined> {
    await begin()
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
      await doubtAllMakers(transaction, lastEventId(gap.last_ledger))
    })
    logger.warn(
      gap,
      'the node no longer has these ledgers: their activity is missing, and every account is being read anew',
    )
  }

  /** Reads some stale accounts from the chain. Says whether there may be more. */
  async function repairStale(cursor: string): Promise<boolean> {
    const stale = await db
      .selectFrom('accounts')
      .select('address')
      .where('stale', '=', 1)
      .limit(STALE_AT_ONCE)
      .execute()
    if (stale.length === 0) return false
    // State from before the cursor would undo what its events have stored.
    noteLedger(client, ledgerOfEvent(cursor))
    const reads = stale.map(({ address }) => readForIndex(client, address))
    const results = await Promise.allSettled(reads)
    await commit(cursor, cursor, async (transaction) => {
      for (const result of results)
        if (result.status === 'fulfilled') await replaceAccount(transaction, result.value)
    })
    // A read that failed is thrown only now, when the others are stored.
    await Promise.all(reads)
    return stale.length === STALE_AT_ONCE
  }

  /** Gives the position its next page, if the node has one. Says whether to look again at once. */
  async function fetchPage(at: Position): Promise<boolean> {
    const next = ledgerAfter(at.cursor)
    const hasJustAsked = at.latest === undefined
    if (at.latest === undefined) {
      const { oldest, latest, reset } = await node.look()
      if (reset) throw reset
      if (next < oldest) return skipGap(at.cursor, oldest).then(() => true)
      at.latest = latest
      if (next > latest) return false
    }
    try {
      const page = await pageAfter(at.cursor, { isAtEnd: next > at.latest })
      node.saw(page.latestLedger)
      at.latest = page.latestLedger
      const read = pageReader(context, scope, at.kinds, page.events)
      at.page = { read, end: page.cursor, failures: 0 }
      return false
    } catch (error) {
      const range = refusedRange(error)
      // One of a provider's nodes is a little behind the others. That is no fault, and no gap.
      if (range && next > range.latest && next <= range.latest + MAX_LEDGERS_AHEAD) return false
      at.latest = undefined
      if (range && !hasJustAsked) return true
      throw error
    }
  }

  /** Stores the next part of the position's page. Says whether the node has more. */
  async function storeStep(at: Position): Promise<boolean> {
    const { cursor: from, page, latest = 0 } = at
    if (!page) return false
    const { facts, upTo } = await page.read(from).catch((error) => {
      if (++page.failures === MAX_PAGE_FAILURES) at.page = undefined
      throw error
    })
    page.failures = 0
    const to = upTo ?? page.end
    if (to > from) await commit(from, to, (transaction) => applyFacts(transaction, facts, now()))
    at.cursor = to
    if (upTo) return true
    at.page = undefined
    return to > from && ledgerAfter(to) <= latest
  }

  return {
    begin,

    /** Keeps the lease between passes. Says whether this is the instance that indexes. */
    hold: async (): Promise<boolean> => (await lead()) !== undefined,

    /** The newest ledger that it has asked for events. */
    latestLedger: (): number => position?.latest ?? 0,

    /** Takes in a page or a part of one, if no other instance is indexing. Says whether there may be more. */
    async pass(): Promise<boolean> {
      const cursor = await lead()
      if (cursor === undefined) return false
      if (position?.cursor !== cursor) position = { cursor, kinds: new Map() }
      const at = position
      if (!at.page && (await fetchPage(at))) return true
      const hasMore = await storeStep(at)
      return (await repairStale(at.cursor)) || hasMore
    },

    /** It asks the node for its latest ledger. */
    async status(): Promise<IndexStatus> {
      const { latest } = await node.look()
      return { ...(await indexProgress(db)), latestLedger: latest }
    },

    /** Lets another instance take over at once. */
    release: () =>
      db.updateTable('index_state').set({ held_until: 0 }).where('holder', '=', holder).execute(),
  }
}
