// The ledger entries that all accounts rest on: the configured contracts, and their code.
import type { Client } from '@starlatch/client'
import { codeKey, instanceKey, instanceOf, readEntries } from '@starlatch/rpc'

/** The keys of the configured contracts' instances. */
export function instanceKeysOf({ contracts: { accountWasmHash: _, ...addresses } }: Client) {
  return Object.values(addresses).map(instanceKey)
}

/** Reads them all. A node tells how long code lives only along with the code, which is hundreds of kilobytes. */
export async function readSharedEntries(client: Client) {
  const instanceKeys = instanceKeysOf(client)
  const instances = await readEntries(client, instanceKeys)
  const hashes = instanceKeys.map((key) => instanceOf(instances.get(key))?.wasmHash)
  const codeKeys = [...new Set([client.contracts.accountWasmHash, ...hashes])].flatMap((hash) =>
    hash ? codeKey(hash) : [],
  )
  return { instanceKeys, instances, codeKeys, code: await readEntries(client, codeKeys) }
}
