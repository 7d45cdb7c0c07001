import type { Client } from '@starlatch/client'
import { type AccountSnapshot, readSnapshot, StarlatchError } from '@starlatch/core'

/** One odd account must not hold up the index for all the others. */
export async function readForIndex(client: Client, address: string): Promise<AccountSnapshot> {
  try {
    return await readSnapshot(client, address)
  } catch (error) {
    if (!(error instanceof StarlatchError)) throw error
    if (error.code === 'TOO_LARGE') return readSnapshot(client, address, { ruleIds: [0] })
    // A contract can take on an account's code over storage that no account would have.
    if (!(error.cause instanceof StarlatchError)) throw error
    return { ...(await readSnapshot(client, address, { ruleIds: [] })), code: 'unknown' }
  }
}
