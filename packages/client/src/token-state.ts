// What a token says of an address. A Stellar asset's storage has a fixed layout, so it is read as
// ledger entries, of which many fit in one request. Any other token takes a simulation for each answer.
import { read, sc } from '@starlatch/core'
import {
  contractValue,
  dataKey,
  fromNode,
  instanceKey,
  instanceOf,
  type Network,
  readContract,
  readEntries,
} from '@starlatch/rpc'
import * as xdr from '@stellar/stellar-sdk/xdr'

/** What the token stores under `key`, or `undefined` if it is not a Stellar asset. */
async function storedByAsset(network: Network, token: string, key: xdr.LedgerKey) {
  const ownKey = instanceKey(token)
  const entries = await readEntries(network, [ownKey, key])
  if (instanceOf(entries.get(ownKey))?.kind !== 'asset') return undefined
  return { value: contractValue(entries.get(key)), ledger: entries.ledger }
}

const amountIn = (value: xdr.ScVal | undefined) =>
  value ? fromNode(() => read.i128(read.field(value, 'amount'))) : 0n

/** An address's balance, in the token's smallest unit. */
export async function balanceOf(network: Network, token: string, holder: string): Promise<bigint> {
  const args = [sc.address(holder)]
  // A classic account's balance is not in the asset's contract.
  const stored = holder.startsWith('C')
    ? await storedByAsset(network, token, dataKey(token, sc.variant('Balance', ...args)))
    : undefined
  if (stored) return amountIn(stored.value)
  const value = await readContract(network, { contract: token, method: 'balance', args })
  return fromNode(() => read.i128(value))
}

/** What `spender` is approved to take from `from`, or `undefined` if the token is not a Stellar asset. */
export async function assetAllowance(
  network: Network,
  token: string,
  { from, spender }: { readonly from: string; readonly spender: string },
): Promise<bigint | undefined> {
  const pair = sc.struct({ from: sc.address(from), spender: sc.address(spender) })
  const key = dataKey(token, sc.variant('Allowance', pair), xdr.ContractDataDurability.temporary)
  const stored = await storedByAsset(network, token, key)
  if (!stored?.value) return stored && 0n
  const { value, ledger } = stored
  // The entry can outlive the approval.
  const lastLedger = fromNode(() => read.u32(read.field(value, 'live_until_ledger')))
  return lastLedger < ledger ? 0n : amountIn(value)
}
