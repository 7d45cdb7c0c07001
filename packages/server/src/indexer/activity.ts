import type { Activity } from '@starlatch/client'
import { type SqlBool, sql } from 'kysely'
import type { Database } from '../store/schema.ts'
import { doubtMakers } from '../webhooks/doubts.ts'
import { enqueueDeliveries } from '../webhooks/outbox.ts'
import type { ChainEvent } from './chain-event.ts'

/** Conditions on `activity`. They are spelled out, since a partial index does not serve a bound value. */
export const IS_REFUSAL = sql<SqlBool>`type = 'payment.refused'`
export const IS_ON_CHAIN = sql<SqlBool>`type <> 'payment.refused'`

/** Stores an occurrence once, with its webhooks, in the caller's transaction. Says whether it was new. */
export async function addActivity(
  transaction: Database,
  activity: Activity,
  now: number,
  source = activity.id,
): Promise<boolean> {
  const { account, id, type, ledger, time, token = null, ruleId: rule_id = null, keys } = activity
  const row = {
    account,
    id,
    source,
    type,
    ledger,
    time: Date.parse(time),
    token,
    rule_id,
    keys: ` ${keys.join(' ')} `,
    record: JSON.stringify(activity),
  }
  const { numInsertedOrUpdatedRows } = await transaction
    .insertInto('activity')
    .values(row)
    .onConflict((conflict) => conflict.doNothing())
    .executeTakeFirstOrThrow()
  if (numInsertedOrUpdatedRows !== 1n) return false
  await doubtMakers(transaction, activity)
  await enqueueDeliveries(transaction, activity, source, now)
  return true
}

/** What every kind of activity takes from its event. */
export const activityOf = (
  { id, ledger, time, hash }: ChainEvent,
  account: string,
  type: Activity['type'],
): Activity => ({
  id,
  type,
  account,
  ledger,
  time,
  hash,
  keys: [],
})
