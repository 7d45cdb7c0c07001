// Decides when to ask the chain whether a webhook's maker is still an admin: before a delivery, when
// the index has a doubt, and when an admin lists the webhooks. So none of it rests on the index being on.
import type { Activity } from '@starlatch/client'
import { StarlatchError } from '@starlatch/core'
import { awaitRecentState, isNodeFault } from '@starlatch/rpc'
import { sql } from 'kysely'
import type { Context } from '../context.ts'
import type { Scope } from '../indexer/scope.ts'
import { startWorker } from '../ops/worker.ts'
import { review, type Webhook } from './review.ts'

const DOUBTS_AT_ONCE = 20
/** The index asks for a pass when it has news, so this is only for doubts that could not be settled. */
const DOUBTS_EVERY_MS = 5000

/** A delivery that is due. */
interface Due {
  readonly activity: Activity
  readonly attempts: number
  readonly queuedAt: number
}

export type MakerWatch = ReturnType<typeof watchMakers>

/** It works in the background until it is stopped. `scope` is the index's, if that is on. */
export function watchMakers(context: Context, scope: Scope | undefined) {
  const { client, db, logger, now } = context
  const live = db
    .selectFrom('webhooks')
    .selectAll()
    .where('stopped_at', 'is', null)
    .$castTo<Webhook>()
  const watched = live.where('made_by', '!=', 'operator').where('account', 'is not', null)

  /** All are looked at in one tick, and so share their calls. A fault is thrown once the others are done. */
  async function reviewAll(webhooks: readonly Webhook[]): Promise<void> {
    const reviews = webhooks.map((webhook) => review(context, scope, webhook))
    await Promise.allSettled(reviews)
    await Promise.all(reviews)
  }

  const worker = startWorker('webhook makers', DOUBTS_EVERY_MS, logger, async () => {
    const doubted = await watched
      .where('doubt', 'is not', null)
      // So that those that keep failing do not keep the others waiting.
      .orderBy(sql`random()`)
      .limit(DOUBTS_AT_ONCE)
      .execute()
    await reviewAll(doubted)
    return doubted.length === DOUBTS_AT_ONCE
  })

  /** Reads now show all that had landed by this time. */
  let recentAsOf = Number.NEGATIVE_INFINITY

  /** A refusal is on no ledger, and a node that lags may not show a removal that came before it. */
  async function outwaitLag(queuedAt: number): Promise<void> {
    if (recentAsOf > queuedAt) return
    const began = now()
    await awaitRecentState(client)
    recentAsOf = Math.max(recentAsOf, began)
  }

  /** Whether the activity is already known to be from a time when the maker was an admin. */
  function isFromBefore({ doubt, cleared_ledger }: Webhook, { activity, attempts }: Due): boolean {
    if (doubt !== null || cleared_ledger === null) return false
    return (
      activity.ledger <= cleared_ledger && (activity.type !== 'payment.refused' || attempts > 0)
    )
  }

  async function askChain(webhookId: string, { activity, queuedAt }: Due): Promise<boolean> {
    if (activity.type === 'payment.refused') await outwaitLag(queuedAt)
    const webhook = await live.where('id', '=', webhookId).executeTakeFirst()
    const cleared = webhook && (await review(context, scope, webhook, activity.ledger))
    if (cleared === undefined) return false
    if (cleared >= activity.ledger) return true
    throw new StarlatchError('NOT_READY', 'The index has yet to show that no admin was removed.')
  }

  return {
    nudge: worker.nudge,
    stop: worker.stop,

    /** Brings an account's webhooks up to date. */
    reviewAccount: async (account: string): Promise<void> =>
      reviewAll(await watched.where('account', '=', account).execute()),

    /** Whether a delivery may be sent now. `false` means that its webhook has stopped. It throws if it cannot tell. */
    async mayReceive(webhookId: string, due: Due): Promise<boolean> {
      const webhook = await live.where('id', '=', webhookId).executeTakeFirst()
      if (!webhook) return false
      // Only the operator can have subscribed to all accounts.
      if (webhook.account === null) return true
      const isSafe = isFromBefore(webhook, due)
      if (isSafe && due.attempts === 0) return true
      // A retry can come hours later, when the webhook should have stopped. But it need not wait out an outage.
      return askChain(webhookId, due).catch((error) =>
        isSafe && isNodeFault(error) ? true : Promise.reject(error),
      )
    },
  }
}
