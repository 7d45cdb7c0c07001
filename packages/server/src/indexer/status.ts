// How far the index has come, and what is known of the node.
import { StarlatchError } from '@starlatch/core'
import { ledgerRange, within } from '@starlatch/rpc'
import type { Context } from '../context.ts'
import type { Database } from '../store/schema.ts'
import { ledgerAfter } from './events.ts'

export interface IndexStatus {
  /** The last ledger whose events are all in. */
  readonly ledger: number
  readonly latestLedger: number
  /** Ledgers that the node had dropped before they were read. Their activity is missing. */
  readonly gaps: readonly { readonly firstLedger: number; readonly lastLedger: number }[]
}

/** Further than any healthy node lags behind another. */
export const MAX_LEDGERS_AHEAD = 100
/** How long news of the node is good for. */
const RECENT_MS = 10_000
/** How long a probe waits for newer. Kubernetes gives it a second. */
const PROBE_MS = 500

async function indexedLedger(db: Database): Promise<number> {
  const row = await db.selectFrom('index_state').select('cursor').executeTakeFirst()
  return row ? ledgerAfter(row.cursor) - 1 : 0
}

/** The part of the status that needs no node. */
export async function indexProgress(db: Database): Promise<Omit<IndexStatus, 'latestLedger'>> {
  const gaps = await db
    .selectFrom('index_gaps')
    .select(['first_ledger as firstLedger', 'last_ledger as lastLedger'])
    .orderBy('first_ledger')
    .execute()
  return { ledger: await indexedLedger(db), gaps }
}

interface NodeState {
  readonly isUp: boolean
  readonly latestLedger: number
  /** After a reset a test network keeps its passphrase, and the index would wait for its old ledger in silence. */
  readonly reset: StarlatchError | undefined
}

const resetError = (ledger: number, latest: number) =>
  new StarlatchError(
    'NOT_READY',
    `The index is at ledger ${ledger}, and the node at ${latest}. If the network was reset, start with an empty database.`,
  )

export type NodeWatch = ReturnType<typeof watchNode>

/** Keeps the last news of the node, so that probes and scrapes need not ask it. */
export function watchNode({ client, db, logger }: Context) {
  let state: NodeState = { isUp: true, latestLedger: 0, reset: undefined }
  let heardAt = Number.NEGATIVE_INFINITY
  let refreshing: Promise<unknown> | undefined

  function update(change: Partial<NodeState>): void {
    state = { ...state, ...change }
    heardAt = performance.now()
  }

  /** Asks the node now. */
  async function look() {
    // Read first: another instance's index may pass the node's answer while that is on its way.
    const ledger = await indexedLedger(db)
    const range = await ledgerRange(client).catch((error: StarlatchError) => {
      if (state.isUp) logger.warn({ code: error.code, reason: error.message }, 'the node is down')
      update({ isUp: false })
      throw error
    })
    const isReset = ledger > range.latest + MAX_LEDGERS_AHEAD
    const reset = isReset ? resetError(ledger, range.latest) : undefined
    update({ isUp: true, latestLedger: range.latest, reset })
    return { ...range, reset }
  }

  return {
    look,
    /** For a ledger that another answer named. A node that is stuck still answers, so only a new one is news. */
    saw(latestLedger: number): void {
      if (latestLedger > state.latestLedger) update({ isUp: true, latestLedger })
    },
    /** It asks the node only if there has been no news for a while, and never waits long for it. */
    async recent(): Promise<NodeState> {
      if (performance.now() - heardAt < RECENT_MS) return state
      refreshing ??= look()
        .catch(() => {})
        .finally(() => {
          refreshing = undefined
        })
      await within(PROBE_MS, refreshing)
      return state
    },
  }
}
