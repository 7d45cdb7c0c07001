// Writes the audit log, and reads it out.
import { type Ed25519Signer, StarlatchError } from '@starlatch/core'
import { lock } from '../store/lock.ts'
import type { Database } from '../store/schema.ts'
import {
  type AuditRecord,
  canonical,
  FIRST_PREVIOUS,
  type Place,
  RECORD_VERSION,
  signRecord,
} from './record.ts'
import { recordKeys } from './warrants.ts'

export type AuditLog = ReturnType<typeof auditLog>

type RecordType = AuditRecord['type']

/** A warrant that was on its way may be for another place. The next one is for this place. */
const MAX_RENEWALS = 3
const LINES_AT_ONCE = 1000

const wellFormed = (_key: string, value: unknown) =>
  typeof value === 'string' ? value.toWellFormed() : value

const noWarrant = () =>
  new StarlatchError(
    'SIGNER_UNAVAILABLE',
    "The server's key has not signed a warrant for the audit log, so nothing can be recorded.",
  )

/** Any number of instances may write one log, each with its own record key. */
export function auditLog(db: Database, signingKey: Ed25519Signer, now: () => number) {
  const keys = recordKeys(signingKey)

  /** The log's last record, and the place of one that would be written now. */
  async function endOf(source: Database) {
    const last = await source
      .selectFrom('audit_log')
      .select(['seq', 'hash'])
      .orderBy('seq', 'desc')
      .limit(1)
      .executeTakeFirst()
    return { last, place: { seq: (last?.seq ?? 0) + 1, time: new Date(now()).toISOString() } }
  }

  /** Never waits for the signing key. Without a warrant it writes nothing, and returns the place that needs one. */
  async function write(transaction: Database, type: RecordType, fields: object) {
    await lock(transaction, 'audit')
    const { last, place } = await endOf(transaction)
    const key = keys.readyFor(place)
    if (!key) return place
    const body = {
      version: RECORD_VERSION,
      ...place,
      type,
      data: JSON.parse(JSON.stringify(fields, wellFormed)),
      previous: last?.hash ?? FIRST_PREVIOUS,
      key: signingKey.publicKey,
      warrant: key.warrant,
    } as const
    const record = await signRecord(body, key.signer)
    await transaction
      .insertInto('audit_log')
      .values({ seq: record.seq, hash: record.hash, line: canonical(record) })
      .execute()
    return undefined
  }

  async function withWarrant(attempt: () => Promise<Place | undefined>): Promise<void> {
    for (let renewals = 0; ; renewals++) {
      const lacking = await attempt()
      if (!lacking) return
      if (renewals === MAX_RENEWALS) throw noWarrant()
      await keys.waitFor(lacking)
    }
  }

  return {
    /** Resolves once the record is signed and stored. It holds no lock while it waits for a warrant. */
    append: (type: RecordType, fields: object): Promise<void> =>
      withWarrant(() =>
        db.transaction().execute((transaction) => write(transaction, type, fields)),
      ),

    /** Gets a warrant if there is none, so that an `appendIn` that follows need not wait for one with locks held. */
    prepare: async (): Promise<void> => keys.waitFor((await endOf(db)).place),

    /** In the caller's transaction, so that the record and what it records are kept together or not at all. */
    appendIn: (transaction: Database, type: RecordType, fields: object): Promise<void> =>
      withWarrant(async () => {
        const lacking = await write(transaction, type, fields)
        // The caller holds locks. A key that hangs may hold them up once, and not at each retry.
        if (lacking && keys.isFailing()) throw noWarrant()
        return lacking
      }),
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

/** Up to `limit` rows that follow the one numbered `after`. */
export const rowsAfter = (db: Database, after: number, limit: number) =>
  db
    .selectFrom('audit_log')
    .select(['seq', 'line'])
    .where('seq', '>', after)
    .orderBy('seq')
    .limit(limit)
    .execute()

/** A hole that pruning has just made would make an honest export look edited. Any other is left to be found. */
async function assertNotOvertaken(db: Database, after: number): Promise<void> {
  const [oldest] = await rowsAfter(db, 0, 1)
  if (oldest && oldest.seq <= after) return
  throw new StarlatchError(
    'STORE_UNAVAILABLE',
    `The audit log was pruned past record ${after} while it was being read. Export it again.`,
  )
}

/** Every line that is kept, oldest first. */
export async function* auditLines(db: Database): AsyncGenerator<string> {
  for (let after = 0; ; ) {
    const rows = await rowsAfter(db, after, LINES_AT_ONCE)
    const [first] = rows
    if (!first) return
    if (after > 0 && first.seq !== after + 1) await assertNotOvertaken(db, after)
    for (const { seq, line } of rows) {
      after = seq
      yield line
    }
  }
}
