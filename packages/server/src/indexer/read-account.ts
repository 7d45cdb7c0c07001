import type { Client } from '@starlatch/client'
import { type AccountSnapshot, StarlatchError } from '@starlatch/core'
import { isOddStorage, readSnapshot } from '@starlatch/rpc'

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
