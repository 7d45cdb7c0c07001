// The index marks the webhooks whose maker may have been removed. The chain then decides.
import type { Activity } from '@starlatch/client'
import { KEY_CHANGES } from '../indexer/key-history.ts'
import type { Database } from '../store/schema.ts'

const mark = (transaction: Database, eventId: string) =>
  transaction
    .updateTable('webhooks')
    .set({ doubt: eventId })
    .where('made_by', '!=', 'operator')
    .where('stopped_at', 'is', null)

/** In the transaction that stores the activity, so that no later delivery is seen before the mark. */
export async function doubtMakers(transaction: Database, activity: Activity): Promise<void> {
  if (KEY_CHANGES.includes(activity.type))
    await mark(transaction, activity.id).where('account', '=', activity.account).execute()
}

/** For ledgers whose events were missed. */
export async function doubtAllMakers(transaction: Database, eventId: string): Promise<void> {
  await mark(transaction, eventId).execute()
}
