import { formatKey, type KeyInput, parseKey, parseTime } from '@starlatch/core'
import * as z from 'zod/mini'
import type { Account } from '../account.ts'
import { findToken } from '../tokens.ts'
import { askIndex } from './ask-index.ts'

export const activityTypes = [
  'payment.made',
  'payment.received',
  'payment.refused',
  'signer.added',
  'signer.removed',
  'grant.made',
  'grant.changed',
  'grant.revoked',
  'limit.nearly_used',
] as const

export interface Activity {
  /** Sorts in the order of the chain. */
  readonly id: string
  readonly type: (typeof activityTypes)[number]
  readonly account: string
  readonly ledger: number
  /** ISO 8601. */
  readonly time: string
  readonly hash?: string
  readonly ruleId?: number
  /** The keys that signed a payment, or that were added or removed. */
  readonly keys: readonly string[]
  /** A new rule's name. */
  readonly name?: string
  /** What a `grant.changed` did. It is absent for new terms. `moved` is to the second permissions policy. */
  readonly change?: 'paused' | 'resumed' | 'moved'
  readonly token?: string
  /** In the token's smallest unit: a payment's amount, or what is left of a limit. */
  readonly units?: string
  /** The same in the token's units, with its name, if the server knows the token. */
  readonly amount?: string
  readonly symbol?: string
  /** Who was paid, or who paid. It is absent for a mint or a burn. */
  readonly counterparty?: string
  /** For a refused batch of several payments: how many. The amount is their sum in the first one's token. */
  readonly payments?: number
  /** Why a payment was refused. */
  readonly code?: string
  readonly reason?: string
}

export interface ActivityFilter {
  readonly types?: readonly Activity['type'][]
  /** A token's name or address. */
  readonly token?: string
  readonly ruleId?: number
  readonly key?: KeyInput
  /** A `Date`, or ISO 8601 text with a time zone. */
  readonly since?: Date | string
  readonly until?: Date | string
  /** `desc`, the newest first, by default. */
  readonly order?: 'asc' | 'desc'
  /** 50 by default, and 200 at most. */
  readonly limit?: number
  readonly cursor?: string
  /** A login token of the account. Refused payments are not public, and are listed only with it. */
  readonly loginToken?: string
}

export interface ActivityPage {
  readonly items: readonly Activity[]
  /** For the next page, if there is one. */
  readonly cursor?: string
}

const page = z.object({
  items: z.array(z.looseObject({ id: z.string(), type: z.string(), keys: z.array(z.string()) })),
  cursor: z.optional(z.string()),
})

export async function listActivity(
  { client, address }: Pick<Account, 'client' | 'address'>,
  filter: ActivityFilter = {},
): Promise<ActivityPage> {
  const { types, token, key, since, until, loginToken, ...rest } = filter
  const query = {
    ...rest,
    type: types?.join(),
    token: token && ((await findToken(client, token))?.address ?? token),
    key: key && formatKey(parseKey(key)),
    since: since && parseTime(since, '`since`').toISOString(),
    until: until && parseTime(until, '`until`').toISOString(),
  }
  return (await askIndex(
    client,
    `/v1/accounts/${address}/activity`,
    query,
    page,
    loginToken,
  )) as unknown as ActivityPage
}
