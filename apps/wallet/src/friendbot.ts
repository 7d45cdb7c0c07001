// Only `starlatch dev` has a friendbot beside the wallet. Test money and the demo agent need it.
import type { Client } from '@starlatch/client'
import { ask, fetchJson, getTransaction, poll } from '@starlatch/rpc'
import { createContext } from 'react'
import * as z from 'zod/mini'

export type Friendbot = (address: string, asset?: string) => Promise<unknown>

export const FriendbotContext = createContext<Friendbot | undefined>(undefined)

const networkInfo = z.object({ friendbotUrl: z.optional(z.string()) })
const gift = z.object({ hash: z.string() })

/** Longer than a node lags. */
const VISIBLE_WITHIN_MS = 30_000

export async function findFriendbot(client: Client): Promise<Friendbot | undefined> {
  const { friendbotUrl } = await ask(client, 'getNetwork', undefined, networkInfo)
  if (friendbotUrl !== `${location.origin}/friendbot`) return undefined
  return async (addr, asset = 'XLM') => {
    const url = `${friendbotUrl}?${new URLSearchParams({ addr, asset })}`
    const { hash } = gift.parse(await fetchJson({ url, unavailable: 'NODE_UNAVAILABLE' }))
    // Once the client has seen the transaction, it takes no older state from a node that lags.
    const isSeen = async () =>
      (await getTransaction(client, hash)).status === 'SUCCESS' || undefined
    return poll(isSeen, VISIBLE_WITHIN_MS)
  }
}
