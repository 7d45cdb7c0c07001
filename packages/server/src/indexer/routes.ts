import { type Activity, listRules } from '@starlatch/client'
import { formatKey, inertCell, parseAddress, parseKey, StarlatchError } from '@starlatch/core'
import { stringify } from 'csv-stringify/sync'
import { sql } from 'kysely'
import * as z from 'zod'
import type { Access } from '../auth/access.ts'
import type { Context } from '../context.ts'
import { Document, type Route, route } from '../http/route.ts'
import { memberships } from './accounts.ts'
import { indexedId } from './credential-id.ts'
import { insiderCheck } from './insiders.ts'
import { indexOf, type RunningIndex } from './running-index.ts'
import {
  activitySchema,
  contractText,
  keyText,
  ruleSchema,
  typesAsText,
  wholeNumber,
} from './schemas.ts'

const MAX_ACCOUNTS = 100
const PAGE_SIZE = 50
const CSV_COLUMNS = [
  'id',
  'time',
  'ledger',
  'type',
  'symbol',
  'amount',
  'token',
  'units',
  'counterparty',
  'ruleId',
  'keys',
  'name',
  'code',
  'hash',
  'change',
  'payments',
]

const time = z.iso
  .datetime({
    offset: true,
    error:
      'It must be a time with a zone, such as 2030-01-31T00:00:00Z. In a URL, a + is written %2B',
  })
  .transform(Date.parse)
  .optional()
const account = z.object({ account: contractText("A smart account's address") })

/** Strict, since a misspelled filter would pass for none. */
const activityQuery = z.strictObject({
  ...account.shape,
  type: typesAsText.optional(),
  token: contractText("A token's address").optional(),
  ruleId: wholeNumber(0, 2 ** 32).optional(),
  key: keyText.optional(),
  since: time,
  until: time,
  order: z.enum(['asc', 'desc']).default('desc'),
  limit: wholeNumber(1, 200).default(PAGE_SIZE).meta({ default: PAGE_SIZE }),
  cursor: z
    .string()
    .regex(/^[\da-f-]{30,47}$/, 'It must be the `cursor` of the page before')
    .optional(),
  format: z.enum(['json', 'csv']).default('json'),
})

/** Without `index`, which is then turned off, the routes that need it say so. */
export function indexRoutes(
  context: Context,
  access: Access,
  index: RunningIndex | undefined,
): Route[] {
  const { client, db } = context
  const isInsider = insiderCheck(context, access)

  async function activityPage(
    query: z.infer<typeof activityQuery>,
    address: string,
    withRefusals: boolean,
  ) {
    const { type, token, ruleId, key, since, until, order, limit, cursor } = query
    let rows = db.selectFrom('activity').select('record').where('account', '=', address)
    if (!withRefusals) rows = rows.where('type', '!=', 'payment.refused')
    if (type) rows = rows.where('type', 'in', type)
    if (token) rows = rows.where('token', '=', parseAddress(token, 'C', '`token`'))
    if (ruleId !== undefined) rows = rows.where('rule_id', '=', ruleId)
    if (key)
      rows = rows.where(sql<boolean>`replace(keys, ${` ${formatKey(parseKey(key))} `}, '') != keys`)
    if (since !== undefined) rows = rows.where('time', '>=', since)
    if (until !== undefined) rows = rows.where('time', '<', until)
    if (cursor) rows = rows.where('id', order === 'asc' ? '>' : '<', cursor)
    const found = (
      await rows
        .orderBy('id', order)
        .limit(limit + 1)
        .execute()
    ).map(({ record }): Activity => JSON.parse(record))
    return {
      items: found.slice(0, limit),
      cursor: found.length > limit ? found[limit - 1]?.id : undefined,
    }
  }

  return [
    route({
      method: 'GET',
      path: '/v1/accounts',
      summary:
        'The accounts that list a key, or a passkey by its credential id. Give one of the two',
      bucket: 'read',
      input: z.object({
        key: keyText.optional(),
        credentialId: z
          .string()
          .regex(/^[\w-]{1,1364}$/, 'It must be base64url, without padding')
          .optional(),
      }),
      output: z.object({
        accounts: z
          .array(z.object({ address: z.string(), ruleIds: z.array(z.int()) }))
          .max(MAX_ACCOUNTS),
      }),
      async handle({ key, credentialId }) {
        if (!key === !credentialId)
          throw new StarlatchError('INVALID_INPUT', 'Give one of `key` and `credentialId`.')
        const [column, value] = key
          ? (['key', formatKey(parseKey(key))] as const)
          : (['credential_id', indexedId(credentialId ?? '')] as const)
        await indexOf(index).freshen()
        const rows = await memberships(db)
          .select(['signers.account', 'rule_id'])
          .where(column, '=', value)
          .orderBy('signers.account')
          .orderBy('rule_id')
          .limit(10 * MAX_ACCOUNTS)
          .execute()
        const accounts = [...Map.groupBy(rows, (row) => row.account)].map(([address, own]) => ({
          address,
          ruleIds: own.map(({ rule_id }) => rule_id),
        }))
        return { accounts: accounts.slice(0, MAX_ACCOUNTS) }
      },
    }),
    route({
      method: 'GET',
      path: '/v1/accounts/{account}/rules',
      summary: "An account's rules and allowances, read from the chain",
      bucket: 'read',
      input: account,
      output: z.object({ rules: z.array(ruleSchema) }),
      handle: async (input) => ({
        rules: await listRules({
          client,
          address: parseAddress(input.account, 'C', 'The account'),
        }),
      }),
    }),
    route({
      method: 'GET',
      path: '/v1/accounts/{account}/activity',
      summary:
        "An account's activity. Refused payments are listed only with its token or the operator's",
      bucket: 'read',
      input: activityQuery,
      output: z.object({ items: z.array(activitySchema), cursor: z.string().optional() }),
      textType: 'text/csv',
      async handle(query, request) {
        const address = parseAddress(query.account, 'C', 'The account')
        await indexOf(index, address).freshen()
        const page = await activityPage(query, address, await isInsider(request, address))
        if (query.format === 'json') return page
        const records = page.items.map((item) => ({ ...item, keys: item.keys.join(' ') }))
        const text = stringify(records, {
          header: true,
          columns: CSV_COLUMNS,
          cast: { string: inertCell },
          escape_formulas: true,
          record_delimiter: 'windows',
          quoted_match: /[\r\n]/,
        })
        return new Document('text/csv', text, page.cursor ? { 'x-next-cursor': page.cursor } : {})
      },
    }),
    route({
      method: 'GET',
      path: '/v1/index',
      summary: 'How far the index has come, and the gaps in it',
      bucket: 'read',
      output: z.object({
        ledger: z.int(),
        latestLedger: z.int(),
        gaps: z.array(z.object({ firstLedger: z.int(), lastLedger: z.int() })),
      }),
      handle: () => indexOf(index).status(),
    }),
  ]
}
