// What a server's index knows. It is for finding and showing things: nothing is authorized by it.
import {
  fetchJson,
  formatKey,
  formatSigner,
  type KeyInput,
  parseKey,
  readSnapshot,
  StarlatchError,
} from '@starlatch/core'
import * as z from 'zod/mini'
import type { Account } from '../account.ts'
import type { Client } from '../client.ts'
import { findToken } from '../tokens.ts'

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
  readonly token?: string
  /** In the token's smallest unit: a payment's amount, or what is left of a limit. */
  readonly units?: string
  /** The same in the token's units, with its name, if the server knows the token. */
  readonly amount?: string
  readonly symbol?: string
  /** Who was paid, or who paid. It is absent for a mint or a burn. */
  readonly counterparty?: string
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
  readonly since?: Date
  readonly until?: Date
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

async function get<T>(
  { url, fetch, headers }: Client,
  path: string,
  query: object,
  shape: z.ZodMiniType<T>,
  token?: string,
): Promise<T> {
  if (url === undefined)
    throw new StarlatchError(
      'INVALID_INPUT',
      "This asks a server's index. Give the client a `url`.",
    )
  const search = new URLSearchParams(
    Object.entries(query).flatMap(([name, value]) =>
      value === undefined ? [] : [[name, String(value)]],
    ),
  )
  const request = {
    url: `${url}${path}?${search}`,
    fetch,
    headers: { ...headers, ...(token && { authorization: `Bearer ${token}` }) },
  }
  const { data } = shape.safeParse(
    await fetchJson({ ...request, unavailable: 'SERVER_UNAVAILABLE' }),
  )
  if (data) return data
  throw new StarlatchError('SERVER_UNAVAILABLE', `${url} does not answer as a Starlatch server.`)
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
    since: since?.toISOString(),
    until: until?.toISOString(),
  }
  return (await get(
    client,
    `/v1/accounts/${address}/activity`,
    query,
    page,
    loginToken,
  )) as unknown as ActivityPage
}

const accounts = z.object({
  accounts: z.array(z.object({ address: z.string() })).check(z.maxLength(100)),
})

/**
 * The accounts that list a key, each confirmed on the chain. Anyone can put any key on an account
 * of their own, so being listed does not make an account yours.
 */
export async function findAccounts(client: Client, key: KeyInput): Promise<string[]> {
  const text = formatKey(parseKey(key))
  const found = (await get(client, '/v1/accounts', { key: text }, accounts)).accounts
  const snapshots = await Promise.all(found.map(({ address }) => readSnapshot(client, address)))
  return snapshots.flatMap((snapshot) =>
    snapshot.rules.some(({ signers }) =>
      signers.some((signer) => formatSigner(signer, snapshot) === text),
    )
      ? [snapshot.address]
      : [],
  )
}
