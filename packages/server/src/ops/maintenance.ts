// The operator's tasks on a server's database. They can run beside live instances.
import { type ClientOptions, createClient } from '@starlatch/client'
import { auditCheckpoint, auditLines } from '../audit/log.ts'
import type { Context } from '../context.ts'
import { backfill } from '../indexer/backfill.ts'
import { createIndexer, type Indexer } from '../indexer/indexer.ts'
import { indexScope, type Scope, type ScopeOptions } from '../indexer/scope.ts'
import { type IndexStatus, watchNode } from '../indexer/status.ts'
import { verifyIndex } from '../indexer/verify.ts'
import { errorsToConsole } from '../logger.ts'
import { openDatabase } from '../store/open.ts'
import { assertOwnNetwork } from '../store/own-network.ts'

/** Opens a server's database, which must exist. Only `verify` and `backfill` need the node. */
export async function openMaintenance(
  options: Pick<ClientOptions, 'rpc' | 'networkPassphrase' | 'tokens' | 'contracts'> &
    ScopeOptions & {
      readonly database: string
      readonly indexFromLedger?: number
    },
) {
  const { rpc, networkPassphrase, tokens, contracts } = options
  const db = await openDatabase(options.database, { mustExist: true })

  async function withIndexer<T>(
    work: (context: Context, indexer: Indexer, scope: Scope) => Promise<T>,
  ): Promise<T> {
    const context = {
      client: await createClient({ rpc, networkPassphrase, tokens, contracts }),
      db,
      logger: errorsToConsole,
      now: Date.now,
    }
    await assertOwnNetwork(db, context.client.networkPassphrase)
    const scope = indexScope(context.client, options)
    const startLedger = options.indexFromLedger
    const indexer = createIndexer(context, { scope, node: watchNode(context), startLedger })
    return work(context, indexer, scope).finally(indexer.release)
  }
  return {
    verify: (verifyOptions: { repair?: boolean }) =>
      withIndexer((context, indexer, scope) =>
        verifyIndex(context, indexer, { ...verifyOptions, scope }),
      ),
    backfill: (ledger: number, onProgress: (status: IndexStatus) => void) =>
      withIndexer((context, indexer, scope) =>
        backfill(context, indexer, { scope, ledger, onProgress }),
      ),
    auditLines: () => auditLines(db),
    auditCheckpoint: () => auditCheckpoint(db),
    close: () => db.destroy(),
  }
}
