// Deletes the audit log's oldest records. A signed `pruned` record names the last that went, which is
// how a verifier tells pruning from a head that someone has cut off.
import { parseJson, StarlatchError, utf8ToBytes } from '@starlatch/core'
import type { ServerContext } from '../context.ts'
import { locked } from '../store/lock.ts'
import { rowsAfter } from './log.ts'
import { broken, recordReader } from './read-record.ts'
import type { AuditRecord, Pruned } from './record.ts'

const BATCH = 1000

type Row = Awaited<ReturnType<typeof rowsAfter>>[number]

/** What a line says of itself, unchecked. */
const claimsOf = ({ line }: Row) => (parseJson(utf8ToBytes(line)) ?? {}) as Partial<AuditRecord>

/** Whoever can write the database could date a record back, to have the server sign for its removal. */
function lastGenuine(rows: readonly Row[]): AuditRecord {
  const read = recordReader()
  for (const { seq, line } of rows.toReversed()) {
    try {
      const record = read(line, `Record ${seq}`)
      if (record.seq === seq) return record
    } catch (error) {
      if (!(error instanceof StarlatchError)) throw error
    }
  }
  throw broken(`Record ${rows[0]?.seq} of the audit log has been edited, so it is not pruned`)
}

/** Deletes some of the records from before a time. Says whether there may be more. */
export async function pruneAuditLog(
  { db, audit }: Pick<ServerContext, 'db' | 'audit'>,
  before: number,
): Promise<boolean> {
  const rows = await rowsAfter(db, 0, BATCH)
  const firstKept = rows.findIndex((row) => Date.parse(String(claimsOf(row).time)) >= before)
  const due = firstKept < 0 ? rows : rows.slice(0, firstKept)
  const isFull = due.length === BATCH
  // To prune only these would add another, and an idle server would never come to rest.
  if (!isFull && due.every((row) => claimsOf(row).type === 'pruned')) return false

  const { seq, time, key, hash } = lastGenuine(due)
  await locked(db, 'audit', async (transaction) => {
    const [oldest] = await rowsAfter(transaction, 0, 1)
    // Another instance was first.
    if (!oldest || oldest.seq > seq) return
    // It is added first, so that the chain has a record to go on from even if all others go.
    await audit.appendIn(transaction, 'pruned', { seq, time, key, hash } satisfies Pruned)
    await transaction.deleteFrom('audit_log').where('seq', '<=', seq).execute()
  })
  return isFull
}
