import { randomBytes, randomUUID } from 'node:crypto'
import { isIP } from 'node:net'
import { activityTypes } from '@starlatch/client'
import { parseAddress, parseUrl, StarlatchError, schemeFor } from '@starlatch/core'
import { nextLedger } from '@starlatch/rpc'
import * as z from 'zod'
import type { Access } from '../auth/access.ts'
import type { Context } from '../context.ts'
import { isPublicAddress } from '../http/public-fetch.ts'
import { type Incoming, type Route, route } from '../http/route.ts'
import { indexOf, type RunningIndex } from '../indexer/running-index.ts'
import { activitySchema, TYPES_FAULT, typesAsText } from '../indexer/schemas.ts'
import { locked } from '../store/lock.ts'
import type { Tables } from '../store/schema.ts'
import { SECRET_PREFIX, type WebhookOptions } from './deliver.ts'

const MAX_PER_ACCOUNT = 10

const webhook = z.object({
  id: z.string(),
  account: z.string().nullable(),
  url: z.string(),
  types: z.array(z.enum(activityTypes)),
})
const failure = z.object({
  id: z.string(),
  attempts: z.int(),
  error: z.string(),
  nextAttempt: z.iso.datetime().nullable(),
  payload: z.object({
    type: z.enum(activityTypes),
    timestamp: z.iso.datetime(),
    data: activitySchema,
  }),
})
const byId = z.object({ id: z.uuid() })
const guarded = { bucket: 'read', guarded: true } as const

const shown = ({ id, account, url, types }: Tables['webhooks']) => ({
  id,
  account,
  url,
  types: types.split(','),
})

/** A name is checked again at each delivery, at the address that it then has. */
function targetOf(text: string, { allowPrivate = false }: WebhookOptions): string {
  const url = parseUrl(text, '`url`', { allowHttp: allowPrivate })
  const literal = url.hostname.replace(/^\[|\]$/g, '')
  if (
    !allowPrivate &&
    (schemeFor(url.host) === 'http' || (isIP(literal) && !isPublicAddress(literal)))
  ) {
    throw new StarlatchError(
      'INVALID_INPUT',
      '`url` must be at a public address, unless the operator sets `allow_private_webhooks`.',
    )
  }
  if (url.username || url.password)
    throw new StarlatchError('INVALID_INPUT', '`url` may not hold a user name or a password.')
  return url.href
}

export function webhookRoutes(
  { client, db, now }: Context,
  access: Access,
  index: RunningIndex | undefined,
  options: WebhookOptions,
): Route[] {
  async function visible(request: Incoming) {
    const account = await access.adminOrOperator(request)
    const all = db.selectFrom('webhooks').selectAll()
    return account === undefined ? all : all.where('account', '=', account)
  }

  async function assertOwn(request: Incoming, id: string): Promise<void> {
    if (!(await (await visible(request)).where('id', '=', id).executeTakeFirst()))
      throw new StarlatchError('NOT_FOUND', 'There is no such webhook.')
  }

  return [
    route({
      ...guarded,
      method: 'POST',
      path: '/v1/webhooks',
      summary:
        "Subscribes to an account's activity, or for the operator to every account's. The secret is shown once",
      input: z.strictObject({
        url: z.string().max(2000),
        account: z.string().optional(),
        types: z
          .union([z.array(z.enum(activityTypes)).min(1), typesAsText], TYPES_FAULT)
          .optional(),
      }),
      output: webhook.extend({ secret: z.string() }),
      async handle(input, request) {
        const own = await access.adminOrOperator(request)
        const account =
          input.account === undefined ? own : parseAddress(input.account, 'C', '`account`')
        if (own !== undefined && account !== own)
          throw new StarlatchError('FORBIDDEN', `The token is for ${own}.`)
        // A subscription that nothing feeds would stay silent, and look like an account at rest.
        indexOf(index, account)
        const row = {
          id: randomUUID(),
          account: account ?? null,
          url: targetOf(input.url, options),
          types: [...new Set(input.types ?? activityTypes)].join(),
          secret: SECRET_PREFIX + randomBytes(32).toString('base64'),
          first_ledger: (await nextLedger(client)).sequence,
          created_at: now(),
        }
        await locked(db, 'webhooks', async (transaction) => {
          const others =
            own === undefined
              ? []
              : await transaction
                  .selectFrom('webhooks')
                  .select('id')
                  .where('account', '=', own)
                  .execute()
          if (others.length >= MAX_PER_ACCOUNT)
            throw new StarlatchError(
              'INVALID_INPUT',
              `An account may have ${MAX_PER_ACCOUNT} webhooks. Delete one first.`,
            )
          await transaction.insertInto('webhooks').values(row).execute()
        })
        return { ...shown(row), secret: row.secret }
      },
    }),
    route({
      ...guarded,
      method: 'GET',
      path: '/v1/webhooks',
      summary: "The account's webhooks, or for the operator the newest 1,000",
      output: z.object({ webhooks: z.array(webhook) }),
      handle: async (_input, request) => ({
        webhooks: (
          await (await visible(request)).orderBy('created_at', 'desc').limit(1000).execute()
        ).map(shown),
      }),
    }),
    route({
      ...guarded,
      method: 'DELETE',
      path: '/v1/webhooks/{id}',
      summary: 'Ends a subscription, and drops what it has not delivered',
      input: byId,
      output: z.object({ deleted: z.string() }),
      async handle({ id }, request) {
        await assertOwn(request, id)
        await db.deleteFrom('webhooks').where('id', '=', id).execute()
        await db.deleteFrom('webhook_deliveries').where('webhook_id', '=', id).execute()
        return { deleted: id }
      },
    }),
    route({
      ...guarded,
      method: 'GET',
      path: '/v1/webhooks/{id}/failures',
      summary:
        'The oldest 200 deliveries that have failed so far. Those without a next attempt have been given up',
      input: byId,
      output: z.object({ failures: z.array(failure) }),
      async handle({ id }, request) {
        await assertOwn(request, id)
        const rows = await db
          .selectFrom('webhook_deliveries')
          .selectAll()
          .where('webhook_id', '=', id)
          .where('last_error', 'is not', null)
          .orderBy('created_at')
          .limit(200)
          .execute()
        const failures = rows.map(({ id, attempts, last_error, next_at, payload }) => ({
          id,
          attempts,
          error: last_error,
          nextAttempt: next_at === null ? null : new Date(next_at).toISOString(),
          payload: JSON.parse(payload),
        }))
        return { failures }
      },
    }),
    route({
      ...guarded,
      method: 'POST',
      path: '/v1/webhooks/{id}/retry',
      summary: 'Tries once more the deliveries that were given up',
      input: byId,
      output: z.object({ retried: z.int() }),
      async handle({ id }, request) {
        await assertOwn(request, id)
        const { numUpdatedRows } = await db
          .updateTable('webhook_deliveries')
          .set({ next_at: now() })
          .where('webhook_id', '=', id)
          .where('next_at', 'is', null)
          .executeTakeFirstOrThrow()
        return { retried: Number(numUpdatedRows) }
      },
    }),
  ]
}
