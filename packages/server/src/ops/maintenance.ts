// The operator's tasks on a server's database. They can run beside live instances.
import { type ClientOptions, createClient } from '@starlatch/client'
import { auditCheckpoint, auditLines } from '../audit/log.ts'
import { errorsToConsole } from '../http/dispatch.ts'
import { createIndexer, type IndexStatus } from '../indexer/indexer.ts'
import { catchUp, verifyIndex } from '../indexer/verify.ts'
import { openDatabase } from '../store/open.ts'
import { assertOwnNetwork } from '../store/own-network.ts'

export async function openMaintenance(
  options: Pick<ClientOptions, 'rpc' | 'networkPassphrase' | 'tokens' | 'contracts'> & {
    readonly database: string
    readonly indexFromLedger?: number
  },
) {
  const { rpc, networkPassphrase, tokens, contracts } = options
  const db = await openDatabase(options.database, { mustExist: true })

  async function withIndexer<T>(
    work: (...parts: Parameters<typeof verifyIndex>) => Promise<T>,
  ): Promise<T> {
    const context = {
      client: await createClient({ rpc, networkPassphrase, tokens, contracts }),
      db,
      logger: errorsToConsole,
      now: Date.now,
    }
    await assertOwnNetwork(db, context.client.networkPassphrase)
    const indexer = createIndexer(context, options.indexFromLedger)
    return work(context, indexer).finally(indexer.release)
  }
  return {
    verify: (verifyOptions: { repair?: boolean }) =>
      withIndexer((context, indexer) => verifyIndex(context, indexer, verifyOptions)),
    backfill: (ledger: number, onProgress: (status: IndexStatus) => void) =>
      withIndexer((_context, indexer) =>
        indexer.rewind(ledger).then(() => catchUp(indexer, onProgress)),
      ),
    auditLines: () => auditLines(db),
    auditCheckpoint: () => auditCheckpoint(db),
    close: () => db.destroy(),
  }
}
