// Which calls the sponsor pays for.
import type { SignedCall } from '@starlatch/client'
import {
  type AccountSnapshot,
  callContext,
  type Entry,
  innermost,
  isDelegateEntry,
  StarlatchError,
} from '@starlatch/core'
import { nonceKey } from '@starlatch/rpc'
import type * as xdr from '@stellar/stellar-sdk/xdr'
import { createdCode } from './creation.ts'
import type { RelayerSettings } from './options.ts'

/** The error for what the sponsor does not pay for. */
export const refuse = (what: string): StarlatchError =>
  new StarlatchError('NOT_SPONSORED', `This server does not pay for ${what}.`)

const isListed = (list: readonly string[] | 'any', item: string | undefined) =>
  list === 'any' || list.includes(item ?? '')

/** Needs no node, so what is not sponsored costs the server nothing. */
export function assertCallSponsored(
  { func }: SignedCall,
  entries: readonly Entry[],
  settings: RelayerSettings,
): void {
  const created = createdCode(func, settings)
  if (created !== undefined) {
    if (settings.newAccounts === 0) throw refuse('creating accounts: its daily quota for them is 0')
    if (!isListed(settings.accountCode, created))
      throw refuse(`creating accounts with the code ${created}`)
    return
  }
  if (settings.contracts === 'any') return
  // No account's budget would bear it.
  if (entries.length === 0) throw refuse('calls that no account has signed')
  if (func.type !== 'hostFunctionTypeInvokeContract') throw refuse('uploads or deployments')
  const outer = callContext(func.invokeContract)
  const isOwn = entries.some(({ address }) => address === outer.contract)
  if (isOwn && !settings.contracts.includes('self')) throw refuse("an account's own management")
  // `execute` must not be a way to every other contract.
  const call = isOwn ? innermost(outer, outer.contract) : outer
  const isManagement =
    isOwn && (call === outer || (call.type === 'call' && settings.policies.includes(call.contract)))
  if (!isManagement && !(call.type === 'call' && settings.contracts.includes(call.contract))) {
    throw refuse(`calls on ${call.type === 'call' ? call.contract : outer.contract}`)
  }
}

export function assertAccountsSponsored(
  func: xdr.HostFunction,
  entries: readonly Entry[],
  snapshots: readonly AccountSnapshot[],
  settings: RelayerSettings,
): void {
  if (createdCode(func, settings) !== undefined) return
  for (const { address } of entries.filter((entry) => !isDelegateEntry(entry))) {
    const snapshot = snapshots.find((one) => one.address === address)
    if (
      !isListed(settings.accountCode, snapshot?.code === 'classic' ? 'classic' : snapshot?.wasmHash)
    )
      throw refuse(`accounts with the code of ${address}`)
  }
}

/** The chain ignores an entry that the call does not use. Here it could put the fee on another account's budget. */
export function assertEntriesUsed(
  entries: readonly Entry[],
  { resources }: xdr.SorobanTransactionData,
): void {
  const written = new Set(resources.footprint.readWrite.map((key) => key.toXdr('base64')))
  const unused = entries.find(
    ({ address, nonce }) =>
      !/^[GC]/.test(address) || !written.delete(nonceKey(address, nonce).toXdr('base64')),
  )
  if (unused)
    throw new StarlatchError(
      'AUTH_MALFORMED',
      `The call does not use an entry for ${unused.address}. Leave it out.`,
    )
}
