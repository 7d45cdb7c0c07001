import { entryFromXdr, StarlatchError } from '@starlatch/core'
import type * as xdr from '@stellar/stellar-sdk/xdr'
import { readEntries } from '../read/ledger.ts'
import { nonceKey } from '../read/ledger-keys.ts'
import type { Network } from '../transport/rpc.ts'

/**
 * Whether the chain has taken one of these signed entries. The cause that it gives for refusing them
 * does not tell: it checks a policy before the nonce, so it may name a limit that the call itself used up.
 */
export async function isSpent(
  network: Network,
  auth: readonly xdr.SorobanAuthorizationEntry[],
): Promise<boolean> {
  const entries = auth.flatMap((entry) => entryFromXdr(entry) ?? [])
  const keys = entries.map(({ address, nonce }) => nonceKey(address, nonce))
  const found = await readEntries(network, keys)
  return keys.some((key) => found.get(key))
}

/**
 * For a call whose own transactions did not succeed, and so spent no nonce. Whoever saw its signed
 * entries can have sent them, and then the money has moved.
 */
export async function spentElsewhere(
  network: Network,
  auth: readonly xdr.SorobanAuthorizationEntry[],
): Promise<StarlatchError | undefined> {
  if (!(await isSpent(network, auth))) return undefined
  return new StarlatchError(
    'TRANSACTION_UNCONFIRMED',
    'Another transaction has used this signature meanwhile, so the call has probably been made. Look before you sign again.',
  )
}
