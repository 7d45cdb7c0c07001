// The deliveries that are yet to be made.
import type { Activity } from '@starlatch/client'
import { bytesToHex, inertJson, sha256, utf8ToBytes } from '@starlatch/core'
import type { Database } from '../store/schema.ts'

/** For a webhook of an account. Anyone can make one, and point it at nothing. */
export const MAX_GIVEN_UP = 1000

/** The same for the same occurrence, so that a receiver can drop a repeat. */
const deliveryId = (webhookId: string, account: string, source: string) =>
  `msg_${bytesToHex(sha256(utf8ToBytes(`${webhookId} ${account} ${source}`))).slice(0, 32)}`

const liveWebhooksOf = (db: Database, account: string) =>
  db
    .selectFrom('webhooks')
    .select(['id', 'types'])
    .where((is) => is.or([is('account', '=', account), is('account', 'is', null)]))
    .where('stopped_at', 'is', null)

/** In the transaction that stores the activity, so that neither can be lost without the other. */
export async function enqueueDeliveries(
  transaction: Database,
  activity: Activity,
  source: string,
  now: number,
): Promise<void> {
  const webhooks = await liveWebhooksOf(transaction, activity.account)
    // A backfill does not send what happened before the subscription. A refusal belongs to the ledger before its time.
    .where('first_ledger', '<=', activity.ledger + Number(activity.type === 'payment.refused'))
    .execute()
  const payload = inertJson({ type: activity.type, timestamp: activity.time, data: activity })
  for (const webhook of webhooks.filter(({ types }) => types.split(',').includes(activity.type))) {
    const delivery = {
      id: deliveryId(webhook.id, activity.account, source),
      webhook_id: webhook.id,
      payload,
      attempts: 0,
      next_at: now,
      last_error: null,
      created_at: now,
    }
    await transaction
      .insertInto('webhook_deliveries')
      .values(delivery)
      .onConflict((conflict) => conflict.doNothing())
      .execute()
  }
}

/** Drops what has not been delivered of one occurrence. */
export async function dropDeliveries(db: Database, account: string, source: string): Promise<void> {
  const webhooks = await liveWebhooksOf(db, account).execute()
  const ids = webhooks.map(({ id }) => deliveryId(id, account, source))
  if (ids.length > 0) await db.deleteFrom('webhook_deliveries').where('id', 'in', ids).execute()
}

/** Keeps only the newest of a webhook's deliveries that were given up. */
export async function limitGivenUp(db: Database, webhookId: string): Promise<void> {
  const surplus = db
    .selectFrom('webhook_deliveries')
    .select('id')
    .where('webhook_id', '=', webhookId)
    .where('next_at', 'is', null)
    .orderBy('created_at', 'desc')
    .limit(MAX_GIVEN_UP)
    .offset(MAX_GIVEN_UP)
  await db.deleteFrom('webhook_deliveries').where('id', 'in', surplus).execute()
}

/** Deletes some of the deliveries from before a time that will not be tried again. Says whether there may be more. */
export async function pruneDeliveries(db: Database, before: number, most: number) {
  const dead = db
    .selectFrom('webhook_deliveries')
    .leftJoin('webhooks', 'webhooks.id', 'webhook_id')
    .select('webhook_deliveries.id')
    .where('webhook_deliveries.created_at', '<', before)
    // One can be queued at the moment that its webhook is stopped or deleted.
    .where((is) =>
      is.or([is('next_at', 'is', null), is('url', 'is', null), is('stopped_at', 'is not', null)]),
    )
    .limit(most)
  const { numDeletedRows } = await db
    .deleteFrom('webhook_deliveries')
    .where('id', 'in', dead)
    .executeTakeFirstOrThrow()
  return Number(numDeletedRows) === most
}
