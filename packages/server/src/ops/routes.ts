import { StarlatchError } from '@starlatch/core'
import * as z from 'zod'
import { auditCheckpoint } from '../audit/log.ts'
import { recordSchema } from '../audit/record.ts'
import type { Access } from '../auth/access.ts'
import type { ServerContext } from '../context.ts'
import { Document, type Route, route } from '../http/route.ts'
import { type GaugeSources, gaugeRefresher } from './gauges.ts'

interface Operations extends GaugeSources {
  readonly access: Access
  readonly channels: readonly string[]
  /** With an operator's token, the metrics need it. */
  readonly hasOperator: boolean
  isStopping(): boolean
}

export function opsRoutes(context: ServerContext, operations: Operations): Route[] {
  const { db, metrics } = context
  const { access, node, sponsor, channels, hasOperator, isStopping } = operations
  const refreshGauges = gaugeRefresher(context, operations)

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
        'Whether the database answers and is of this chain, and the relayer has its channels',
      bucket: 'read',
      output: z.object({ status: z.literal('ready'), node: z.enum(['up', 'down']) }),
      async handle() {
        if (isStopping()) throw new StarlatchError('NOT_READY', 'The server is shutting down.')
        const [known, { isUp, reset }] = await Promise.all([
          db.selectFrom('relay_channels').select('address').execute(),
          node.recent(),
        ])
        if (reset) throw reset
        // An earlier sponsor's channels stay in the table.
        if (sponsor && !known.some(({ address }) => channels.includes(address)))
          throw new StarlatchError(
            'NOT_READY',
            `The relayer has no channel accounts yet. Its sponsor, ${sponsor}, must be funded.`,
          )
        // All instances share the node, so to fail for it would also take away the routes that need none.
        return { status: 'ready', node: isUp ? 'up' : 'down' }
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
