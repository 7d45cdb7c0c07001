import type { Client } from '@starlatch/client'
import { codeKey, instanceKey, instanceOf, readEntries } from '@starlatch/rpc'

/** Restoring a contract's code costs more than a relayer should pay for a call, so its operator must see it coming. */
export async function ledgersUntilArchival(client: Client): Promise<number> {
  const { accountWasmHash, ...addresses } = client.contracts
  const keys = Object.values(addresses).map(instanceKey)
  const instances = await readEntries(client, keys)
  const hashes = [accountWasmHash, ...keys.map((key) => instanceOf(instances.get(key))?.wasmHash)]
  const code = await readEntries(
    client,
    hashes.flatMap((hash) => (hash ? [codeKey(hash)] : [])),
  )
  return Math.max(0, Math.min(instances.liveUntil, code.liveUntil) - instances.ledger)
}
