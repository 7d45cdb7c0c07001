import type { Ed25519Signer } from '@starlatch/core'
import { lock } from '../store/lock.ts'
import type { Database } from '../store/schema.ts'
import { type AuditRecord, canonical, FIRST_PREVIOUS, signRecord } from './record.ts'

export type AuditLog = ReturnType<typeof auditLog>

const wellFormed = (_key: string, value: unknown) =>
  typeof value === 'string' ? value.toWellFormed() : value

export function auditLog(db: Database, signer: Ed25519Signer, now: () => number) {
  /** In the caller's transaction, so that the record and what it records are kept together or not at all. */
  async function appendIn(
    transaction: Database,
    type: AuditRecord['type'],
    fields: object,
  ): Promise<void> {
    await lock(transaction, 'audit')
    const last = await transaction
      .selectFrom('audit_log')
      .select(['seq', 'hash'])
      .orderBy('seq', 'desc')
      .limit(1)
      .executeTakeFirst()
    const data = JSON.parse(JSON.stringify(fields, wellFormed))
    const body = {
      seq: (last?.seq ?? 0) + 1,
      time: new Date(now()).toISOString(),
      type,
      data,
      previous: last?.hash ?? FIRST_PREVIOUS,
    }
    const record = await signRecord({ version: 1, ...body }, signer)
    await transaction
      .insertInto('audit_log')
      .values({ seq: record.seq, hash: record.hash, line: canonical(record) })
      .execute()
  }
  return {
    appendIn,
    append: (type: AuditRecord['type'], fields: object) =>
      db.transaction().execute((transaction) => appendIn(transaction, type, fields)),
  }
}

/** The newest record. Kept elsewhere, it shows later whether the log's tail was cut off. */
export const auditCheckpoint = async (db: Database): Promise<string | undefined> =>
  (
    await db
      .selectFrom('audit_log')
      .select('line')
      .orderBy('seq', 'desc')
      .limit(1)
      .executeTakeFirst()
  )?.line

export async function* auditLines(db: Database): AsyncGenerator<string> {
  for (let after = 0; ; ) {
    const rows = await db
      .selectFrom('audit_log')
      .select(['seq', 'line'])
      .where('seq', '>', after)
      .orderBy('seq')
      .limit(1000)
      .execute()
    if (rows.length === 0) return
    for (const { seq, line } of rows) {
      after = seq
      yield line
    }
  }
}
