import { StarlatchError } from '@starlatch/core'
import { readClassicAccount } from '@starlatch/rpc'
import * as z from 'zod'
import { auditCheckpoint } from '../audit/log.ts'
import { recordSchema } from '../audit/record.ts'
import type { Access } from '../auth/access.ts'
import type { ServerContext } from '../context.ts'
import { Document, type Route, route } from '../http/route.ts'
import { assertSameChain, type Indexer } from '../indexer/indexer.ts'
import { UNFINISHED } from '../relay/jobs.ts'
import { ledgersUntilArchival } from './archival.ts'

interface Operations {
  readonly access: Access
  readonly indexer: Indexer
  readonly sponsor: string | undefined
  readonly channels: readonly string[]
  /** With an operator's token, the metrics need it. */
  readonly hasOperator: boolean
  isStopping(): boolean
}

export function opsRoutes(
  { client, db, metrics }: ServerContext,
  { access, indexer, sponsor, channels, hasOperator, isStopping }: Operations,
): Route[] {
  /** A scrape during an outage still gets the counters, and the gauges as they last were. */
  const refreshGauges = () =>
    Promise.allSettled([
      indexer.status().then(({ ledger, latestLedger, gaps }) => {
        metrics.indexLag.set(Math.max(0, latestLedger - ledger))
        metrics.indexGaps.set(gaps.length)
      }),
      db
        .selectFrom('relay_jobs')
        .select(({ fn }) => fn.countAll<number>().as('count'))
        .where('status', 'in', UNFINISHED)
        .executeTakeFirstOrThrow()
        .then(({ count }) => metrics.unfinishedJobs.set(count)),
      ledgersUntilArchival(client).then((ledgers) => metrics.contractLife.set(ledgers)),
      sponsor &&
        readClassicAccount(client, sponsor).then((account) =>
          metrics.sponsorBalance.set(Number(account?.balance ?? 0)),
        ),
    ])

  return [
    route({
      method: 'GET',
      path: '/v1/health',
      summary: 'Whether the process is alive',
      bucket: 'none',
      output: z.object({ status: z.literal('ok') }),
      handle: () => ({ status: 'ok' }),
    }),
    route({
      method: 'GET',
      path: '/v1/ready',
      summary:
        'Whether the database and the node answer and agree, and the relayer has its channels',
      bucket: 'read',
      output: z.object({ status: z.literal('ready') }),
      async handle() {
        if (isStopping()) throw new StarlatchError('NOT_READY', 'The server is shutting down.')
        const [known] = await Promise.all([
          db.selectFrom('relay_channels').select('address').execute(),
          indexer.status().then(assertSameChain),
        ])
        // An earlier sponsor's channels stay in the table.
        if (sponsor && !known.some(({ address }) => channels.includes(address)))
          throw new StarlatchError(
            'NOT_READY',
            `The relayer has no channel accounts yet. Its sponsor, ${sponsor}, must be funded.`,
          )
        return { status: 'ready' }
      },
    }),
    route({
      method: 'GET',
      path: '/v1/metrics',
      summary: 'Prometheus metrics',
      bucket: 'read',
      guarded: hasOperator,
      textType: 'text/plain',
      async handle(_input, request) {
        if (hasOperator) access.assertOperator(request)
        await refreshGauges()
        return new Document('text/plain; version=0.0.4', await metrics.registry.metrics())
      },
    }),
    route({
      method: 'GET',
      path: '/v1/audit/checkpoint',
      summary: "The audit log's newest record, for the operator to keep elsewhere",
      bucket: 'read',
      guarded: true,
      output: recordSchema,
      async handle(_input, request) {
        access.assertOperator(request)
        const line = await auditCheckpoint(db)
        if (!line) throw new StarlatchError('NOT_FOUND', 'The audit log is empty.')
        return new Document('application/json', line)
      },
    }),
  ]
}
