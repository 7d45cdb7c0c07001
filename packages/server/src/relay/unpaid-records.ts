// Anyone can ask for a verdict, or send a call that is refused, and it costs them nothing. So only so
// many of those get records of their own in the audit log. The rest are counted.
import { StarlatchError } from '@starlatch/core'
import type { ServerContext } from '../context.ts'
import { pace } from '../http/pace.ts'
import { startWorker } from '../ops/worker.ts'

export interface UnpaidRecordOptions {
  /** How many checks and refused relays an hour get audit records of their own, and a fifth of that for each caller. 600 by default. `false` records all. */
  readonly auditedChecksPerHour?: number | false
}

/** An audit record, with the fields by which it is counted if it is left out. */
export interface UnpaidRecord {
  readonly type: 'verdict' | 'relay'
  readonly fields: { readonly code: string }
}

const HOUR_MS = 3_600_000
const SUMMARY_EVERY_MS = 60_000
const CALLERS_SHARE = 0.2
/** Over three times the jobs that one revocation can drop. */
export const DROPS_PER_HOUR = 600

export type UnpaidRecords = ReturnType<typeof unpaidRecords>

export function unpaidRecords(
  { audit, logger, now }: ServerContext,
  { auditedChecksPerHour: perHour = 600 }: UnpaidRecordOptions,
) {
  if (perHour !== false && !(Number.isInteger(perHour) && perHour >= 0))
    throw new StarlatchError(
      'INVALID_CONFIG',
      '`auditedChecksPerHour` is a whole number, or false.',
    )
  const callers = pace(HOUR_MS, now)
  const all = pace(HOUR_MS, now)
  const drops = pace(HOUR_MS, now)
  /** By type and code, so there are never more keys than codes. */
  const counts = new Map<string, number>()
  let since = now()

  function hasRoom(caller: string): boolean {
    if (perHour === false) return true
    // The caller's own share comes first, or one who is past it would still use up the others'.
    if (callers.take(caller, 1 / Math.ceil(perHour * CALLERS_SHARE)) > 0) return false
    return all.take('', 1 / perHour) === 0
  }

  function count(name: string, amount: number): void {
    const total = (counts.get(name) ?? 0) + amount
    if (total > 0) counts.set(name, total)
    else counts.delete(name)
  }

  async function summarize(): Promise<undefined> {
    const counted = [...counts]
    if (counted.length === 0) return
    const until = now()
    const fields = { since: new Date(since).toISOString(), counts: Object.fromEntries(counted) }
    await audit.append('summary', fields)
    // More may have been counted meanwhile, and if the append fails all are still here.
    for (const [name, amount] of counted) count(name, -amount)
    since = until
  }
  const worker = startWorker('audit summary', SUMMARY_EVERY_MS, logger, summarize)

  return {
    /** Writes one request's records, or counts them. */
    async add(caller: string, records: readonly UnpaidRecord[]): Promise<void> {
      if (hasRoom(caller)) {
        for (const { type, fields } of records) await audit.append(type, fields)
        return
      }
      if (counts.size === 0) since = now()
      for (const { type, fields } of records) count(`${type} ${fields.code}`, 1)
    },

    /** For a job that ended with no fee. It has been stored and recorded in full, and no budget bounds such jobs. */
    countDrop(caller: string): void {
      if (perHour !== false) drops.owe(caller, 1 / DROPS_PER_HOUR)
    },

    /** Throws while a caller has had too many of those. */
    assertFewDrops(caller: string): void {
      const waitMs = drops.take(caller, 0)
      if (waitMs === 0) return
      throw new StarlatchError(
        'RATE_LIMITED',
        `More than ${DROPS_PER_HOUR} of this caller's calls an hour were taken, and then could not be sent.`,
        { retryAfter: Math.ceil(waitMs / 1000) },
      )
    },

    async stop(): Promise<void> {
      await worker.nudge()
      await worker.stop()
    },
  }
}
