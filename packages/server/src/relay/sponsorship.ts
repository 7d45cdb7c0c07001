// Which calls the sponsor pays for.
import { MAX_BATCH_CALLS, type SignedCall } from '@starlatch/client'
import {
  type AccountSnapshot,
  type CallContext,
  type Entry,
  isDelegateEntry,
  StarlatchError,
} from '@starlatch/core'
import { nonceKey } from '@starlatch/rpc'
import type * as xdr from '@stellar/stellar-sdk/xdr'
import { callsOfBatch, executed, listOf, outermostCall } from './batches.ts'
import { createdCode, isFactoryDeploy } from './creation.ts'
import type { RelayerSettings } from './options.ts'

/** The error for what the sponsor does not pay for. */
export const refuse = (what: string): StarlatchError =>
  new StarlatchError('NOT_SPONSORED', `This server does not pay for ${what}.`)

/** The same error, saying which call of a batch it is about. */
export const inBatch = ({ code, message }: StarlatchError, index: number): StarlatchError =>
  new StarlatchError(code, `Call ${index + 1} of the batch: ${message}`)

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
  const batched = callsOfBatch({ func }, entries, settings)
  if (batched) assertBatchAllowed(batched, entries, settings)
  if (settings.contracts === 'any') return
  // No account's budget would bear it.
  if (entries.length === 0) throw refuse('calls that no account has signed')
  const outer = outermostCall({ func })
  if (!outer) throw refuse('uploads or deployments')
  for (const [i, call] of (batched ?? [outer]).entries()) {
    const unpaid = unlisted(call, entries, settings)
    if (unpaid) throw batched ? inBatch(refuse(unpaid), i) : refuse(unpaid)
  }
}

/** What holds for a batch whatever the list of contracts. */
function assertBatchAllowed(
  calls: readonly CallContext[],
  entries: readonly Entry[],
  settings: RelayerSettings,
): void {
  // "Each of its calls is paid for" would hold for it under any settings.
  if (calls.length === 0) throw refuse('an empty batch')
  // The limit on an entry does not count calls that ask for no authorization.
  if (calls.length > MAX_BATCH_CALLS)
    throw new StarlatchError('TOO_LARGE', `A batch may have at most ${MAX_BATCH_CALLS} calls.`)
  // It would get around the quotas for new accounts, and the list of their code.
  if (calls.some((call) => isFactoryDeploy(executed(call, entries), settings)))
    throw refuse('creating accounts inside a batch')
}

/** What the list of contracts lacks for one call, in words. */
function unlisted(outer: CallContext, entries: readonly Entry[], settings: RelayerSettings) {
  // A delegate's code is never checked, so it could be any contract.
  const isOwn = entries.some((entry) => entry.address === outer.contract && !isDelegateEntry(entry))
  if (isOwn && !isListed(settings.contracts, 'self')) return "an account's own management"
  // `execute` must not be a way to every other contract.
  const call = isOwn ? executed(outer, entries) : outer
  const isManagement = isOwn && (call === outer || settings.policies.includes(call.contract))
  // The calls of a batch that it runs are looked at one by one.
  if (isManagement || listOf(call, settings)) return undefined
  return isListed(settings.contracts, call.contract) ? undefined : `calls on ${call.contract}`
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
