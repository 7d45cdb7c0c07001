import { StarlatchError } from '@starlatch/core'
import { type Network, readClassicAccount } from '@starlatch/rpc'

/** The chain checks the server's signature against its account, so without one no login can pass. */
export async function assertServerAccountExists(network: Network, address: string): Promise<void> {
  if (await readClassicAccount(network, address)) return
  throw new StarlatchError(
    'SIGNING_KEY_UNFUNDED',
    `SEP-45 needs the server's signing key, ${address}, to be an account on the network. Its operator must fund it.`,
  )
}
