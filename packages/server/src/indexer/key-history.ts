import type { Activity } from '@starlatch/client'
import { type SqlBool, sql } from 'kysely'
import type { Database } from '../store/schema.ts'

/** The types of activity that change who can sign for an account, or for what. */
export const KEY_CHANGES: readonly Activity['type'][] = [
  'signer.added',
  'signer.removed',
  'grant.made',
  'grant.changed',
  'grant.revoked',
]

/** The same as a condition on `activity`. It is spelled as its partial index is, or that would not serve it. */
export const IS_KEY_CHANGE = sql<SqlBool>`type IN (${sql.join(KEY_CHANGES.map(sql.lit))})`

/** What the index has of the changes to an account's keys and grants, or to one rule's, oldest first. */
export async function keyHistory(
  db: Database,
  account: string,
  ruleId?: number,
): Promise<Activity[]> {
  let rows = db
    .selectFrom('activity')
    .select('record')
    .where('account', '=', account)
    .where(IS_KEY_CHANGE)
    .orderBy('id')
  if (ruleId !== undefined) rows = rows.where('rule_id', '=', ruleId)
  return (await rows.execute()).map(({ record }) => JSON.parse(record))
}
