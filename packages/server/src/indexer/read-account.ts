// How the index reads state. What it takes for missing it drops for good, so it believes no old answer.
import type { Client } from '@starlatch/client'
import { type AccountSnapshot, StarlatchError } from '@starlatch/core'
import { isOddStorage, nodeFault, readSnapshot } from '@starlatch/rpc'

/** Behind a load balancer, the node that is asked for entries can be behind the one that gave the events. */
export const notBefore = (client: Client, ledger: number): Client => ({
  ...client,
  rpc: {
    async request(method, params) {
      const result = await client.rpc.request(method, params)
      const { latestLedger = ledger } = (result ?? {}) as { latestLedger?: number }
      if (method === 'getLedgerEntries' && latestLedger < ledger)
        throw nodeFault(`gave entries of ledger ${latestLedger}, after events of ledger ${ledger}.`)
      return result
    },
  },
})

/** One odd account must not hold up the index for all the others. */
export async function readForIndex(
  client: Client,
  address: string,
  ruleIds?: readonly number[],
): Promise<AccountSnapshot> {
  try {
    return await readSnapshot(client, address, { ruleIds })
  } catch (error) {
    if (!(error instanceof StarlatchError)) throw error
    if (error.code === 'TOO_LARGE' && !ruleIds) return readForIndex(client, address, [0])
    if (!isOddStorage(error)) throw error
    return { ...(await readSnapshot(client, address, { ruleIds: [] })), code: 'unknown' }
  }
}
