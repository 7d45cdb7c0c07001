// Only `starlatch dev` has a friendbot beside the wallet. Test money and the demo agent need it.
import type { Client } from '@starlatch/client'
import { fetchJson } from '@starlatch/rpc'
import { createContext } from 'react'

export type Friendbot = (address: string, asset?: string) => Promise<unknown>

export const FriendbotContext = createContext<Friendbot | undefined>(undefined)

export async function findFriendbot({ rpc }: Client): Promise<Friendbot | undefined> {
  const { friendbotUrl } = (await rpc.request('getNetwork')) as { friendbotUrl?: string }
  if (friendbotUrl !== `${location.origin}/friendbot`) return undefined
  return (addr, asset = 'XLM') =>
    fetchJson({
      url: `${friendbotUrl}?${new URLSearchParams({ addr, asset })}`,
      unavailable: 'NODE_UNAVAILABLE',
    })
}
