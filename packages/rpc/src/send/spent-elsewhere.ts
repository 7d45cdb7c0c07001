import { entryFromXdr, StarlatchError } from '@starlatch/core'
import type * as xdr from '@stellar/stellar-sdk/xdr'
import { readEntries } from '../read/ledger.ts'
import { nonceKey } from '../read/ledger-keys.ts'
import type { Network } from '../transport/rpc.ts'

/**
 * For a call whose own transactions did not succeed, and so spent no nonce. Whoever saw its signed
 * entries can have sent them, and then the money has moved. The cause that the chain gave does not
 * tell: it checks a policy before the nonce, so it may name a limit that the call itself used up.
 */
export async function spentElsewhere(
  network: Network,
  auth: readonly xdr.SorobanAuthorizationEntry[],
): Promise<StarlatchError | undefined> {
  const entries = auth.flatMap((entry) => entryFromXdr(entry) ?? [])
  const keys = entries.map(({ address, nonce }) => nonceKey(address, nonce))
  const found = await readEntries(network, keys)
  if (!keys.some((key) => found.get(key))) return undefined
  return new StarlatchError(
    'TRANSACTION_UNCONFIRMED',
    'Another transaction has used this signature meanwhile, so the call has probably been made. Look before you sign again.',
  )
}
