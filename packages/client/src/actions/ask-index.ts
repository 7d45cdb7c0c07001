// A server's index is for finding and showing things: nothing is authorized by it.

import { StarlatchError } from '@starlatch/core'
import { fetchJson } from '@starlatch/rpc'
import type * as z from 'zod/mini'
import type { Client } from '../client.ts'
import { headersNow } from '../headers.ts'

export async function askIndex<T>(
  { url, fetch, headers, freshHeaders }: Client,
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
  const own = Object.entries((await headersNow(freshHeaders ?? headers)) ?? {})
  // Under another letter case the app's own token would be joined to the account's, and spoil it.
  const kept = own.filter(([name]) => !token || name.toLowerCase() !== 'authorization')
  const request = {
    url: `${url}${path}?${search}`,
    fetch,
    headers: { ...Object.fromEntries(kept), ...(token && { authorization: `Bearer ${token}` }) },
  }
  const { data } = shape.safeParse(
    await fetchJson({ ...request, unavailable: 'SERVER_UNAVAILABLE' }),
  )
  if (data) return data
  throw new StarlatchError('SERVER_UNAVAILABLE', `${url} does not answer as a Starlatch server.`)
}
