// Deletes, in the background and in small batches, what is older than the operator wants kept.
import { parseDuration, StarlatchError } from '@starlatch/core'
import { pruneAuditLog } from '../audit/prune.ts'
import type { ServerContext } from '../context.ts'
import { pruneActivity, pruneRefusals } from '../indexer/prune.ts'
import { pruneDeliveries } from '../webhooks/outbox.ts'
import { startWorker, type Worker } from './worker.ts'

/** Each is a duration, such as `'90d'`. What is left out is kept for good. */
export interface RetentionOptions {
  /** Audit records. A pruned log verifies only from a checkpoint. */
  readonly auditLog?: string
  /** Activity that is on the chain. A backfill does not bring it back. */
  readonly activity?: string
  /** Refused payments. */
  readonly refusals?: string
}

/** How long each kind is kept, in milliseconds. */
type Retention = Partial<Record<keyof RetentionOptions | 'deliveries', number>>

const KINDS = ['auditLog', 'activity', 'refusals'] as const
const KEEP_GIVEN_UP_MS = 30 * 86_400_000
const BATCH = 500
/** Requests get the database to themselves between batches. */
const REST_MS = 50
const MIN_STEP_MS = 1000
const MAX_STEP_MS = 600_000

/** Checks the option. */
export function retentionSettings(options: RetentionOptions = {}): Retention {
  if (typeof options !== 'object' || options === null) {
    throw new StarlatchError(
      'INVALID_CONFIG',
      `\`retention\` is an object with a duration for any of ${KINDS.join(', ')}.`,
    )
  }
  const retention: Retention = { deliveries: KEEP_GIVEN_UP_MS }
  for (const kind of KINDS) {
    const duration = options[kind]
    if (duration !== undefined)
      retention[kind] = 1000 * parseDuration(duration, `\`retention.${kind}\``)
  }
  return retention
}

/** The limit moves in steps, the same on every instance, since each pruning of the audit log adds a record. */
function limitAt(now: number, keepMs: number): number {
  const step = Math.min(Math.max(Math.floor(keepMs / 100), MIN_STEP_MS), MAX_STEP_MS)
  return Math.max(0, Math.floor((now - keepMs) / step) * step)
}

/** Prunes until it is stopped. Any number of instances may do so at once. */
export function startPruning(context: ServerContext, retention: Retention): Pick<Worker, 'stop'> {
  const { db, logger, now } = context

  /** Each kind has its own worker, so that one that fails holds up no other. */
  function start(kind: keyof Retention, prune: (before: number) => Promise<boolean>) {
    const keepMs = retention[kind]
    if (keepMs === undefined) return undefined
    let reached: number | undefined
    return startWorker(`pruning of ${kind}`, MIN_STEP_MS, logger, async () => {
      const limit = limitAt(now(), keepMs)
      if (limit === reached) return false
      if (await prune(limit)) return REST_MS
      reached = limit
      return false
    })
  }

  const workers = [
    start('auditLog', (before) => pruneAuditLog(context, before)),
    start('activity', (before) => pruneActivity(db, before, BATCH)),
    start('refusals', (before) => pruneRefusals(db, before, BATCH)),
    start('deliveries', (before) => pruneDeliveries(db, before, BATCH)),
  ]
  return {
    async stop() {
      await Promise.all(workers.map((worker) => worker?.stop()))
    },
  }
}
