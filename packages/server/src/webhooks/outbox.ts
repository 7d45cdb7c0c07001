import type { Activity } from '@starlatch/client'
import { bytesToHex, sha256, utf8ToBytes } from '@starlatch/core'
import type { Database } from '../store/schema.ts'

/** In the transaction that stores the activity, so that neither can be lost without the other. */
export async function enqueueDeliveries(
  transaction: Database,
  activity: Activity,
  source: string,
  now: number,
): Promise<void> {
  const webhooks = await transaction
    .selectFrom('webhooks')
    .select(['id', 'types'])
    .where((is) => is.or([is('account', '=', activity.account), is('account', 'is', null)]))
    // A backfill does not send what happened before the subscription. A refusal belongs to the ledger before its time.
    .where('first_ledger', '<=', activity.ledger + Number(activity.type === 'payment.refused'))
    .execute()
  const payload = JSON.stringify({ type: activity.type, timestamp: activity.time, data: activity })
  for (const webhook of webhooks.filter(({ types }) => types.split(',').includes(activity.type))) {
    const id = `msg_${bytesToHex(sha256(utf8ToBytes(`${webhook.id} ${activity.account} ${source}`))).slice(0, 32)}`
    const delivery = {
      id,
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
