import { formatKey, formatSigner, type KeyInput, parseKey } from '@starlatch/core'
import { readSnapshot } from '@starlatch/rpc'
import * as z from 'zod/mini'
import type { Client } from '../client.ts'
import { askIndex } from './ask-index.ts'

const accounts = z.object({
  accounts: z.array(z.object({ address: z.string() })).check(z.maxLength(100)),
})

/**
 * The accounts that list a key, each confirmed on the chain. Anyone can put any key on an account
 * of their own, so being listed does not make an account yours.
 */
export async function findAccounts(client: Client, key: KeyInput): Promise<string[]> {
  const text = formatKey(parseKey(key))
  const found = (await askIndex(client, '/v1/accounts', { key: text }, accounts)).accounts
  const snapshots = await Promise.all(found.map(({ address }) => readSnapshot(client, address)))
  return snapshots.flatMap((snapshot) =>
    snapshot.rules.some(({ signers }) =>
      signers.some((signer) => formatSigner(signer, snapshot) === text),
    )
      ? [snapshot.address]
      : [],
  )
}
