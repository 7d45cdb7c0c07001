import type { Client } from '@starlatch/client'
import type { AuditLog } from './audit/log.ts'
import type { Logger } from './logger.ts'
import type { Metrics } from './ops/metrics.ts'
import type { Database } from './store/schema.ts'

/** What the relayer, the indexer and the webhooks all work with. */
export interface Context {
  /** For reading the chain. It sends nothing. */
  readonly client: Client
  readonly db: Database
  readonly logger: Logger
  readonly now: () => number
}

export interface ServerContext extends Context {
  readonly audit: AuditLog
  readonly metrics: Metrics
}
