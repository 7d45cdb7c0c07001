// Looks inside a batch. Only the server's configured batch contract makes one: any contract can have a `run`.
import type { SignedCall } from '@starlatch/client'
import {
  batchFormOf,
  type CallContext,
  callContext,
  type Entry,
  innermost,
  isDelegateEntry,
} from '@starlatch/core'

/** The address of the batch contract, if the server has one. */
export interface HasBatch {
  readonly batch: string | undefined
}

/** The call that a transaction makes, unless it uploads or deploys. */
export const outermostCall = ({ func }: Pick<SignedCall, 'func'>): CallContext | undefined =>
  func.type === 'hostFunctionTypeInvokeContract' ? callContext(func.invokeContract) : undefined

/** What a signing account's `execute` calls, or else the call itself. */
export function executed(call: CallContext, entries: readonly Entry[]): CallContext {
  const isOwn = entries.some(({ address }) => address === call.contract)
  const inner = isOwn ? innermost(call, call.contract) : call
  return inner.type === 'call' ? inner : call
}

/** The list of a call on the batch contract. One that is not all calls can only fail, and counts as no batch. */
export function listOf(call: CallContext, { batch }: HasBatch): CallContext[] | undefined {
  const items = call.contract === batch ? batchFormOf(call)?.calls : undefined
  const calls = items?.filter((item) => item !== undefined)
  return calls?.length === items?.length ? calls : undefined
}

function unpacked(call: CallContext, entries: readonly Entry[], settings: HasBatch): CallContext[] {
  const inner = executed(call, entries)
  const listed = listOf(inner, settings)
  if (!listed) return [call]
  const calls = listed.flatMap((one) => unpacked(one, entries, settings))
  // An `execute` is a call on the account, whatever it runs.
  return inner === call ? calls : [call, ...calls]
}

/**
 * The calls that a batch makes, in order, whether or not they ask for authorization. A batch inside it,
 * or behind an `execute`, is opened too. `undefined` if the transaction is no batch.
 */
export function callsOfBatch(
  signed: Pick<SignedCall, 'func'>,
  entries: readonly Entry[],
  settings: HasBatch,
): CallContext[] | undefined {
  const outer = outermostCall(signed)
  if (!outer || !listOf(executed(outer, entries), settings)) return undefined
  return unpacked(outer, entries, settings)
}

/** The account that has signed for a whole batch. The form is enough here, since it only chooses among signers. */
export function batchOwner(signed: SignedCall, entries: readonly Entry[]): string | undefined {
  const outer = outermostCall(signed)
  const inner = outer && executed(outer, entries)
  const form = inner && batchFormOf(inner)
  if (!form) return undefined
  const owner = inner === outer ? form.account : outer?.contract
  return entries.find((entry) => entry.address === owner && !isDelegateEntry(entry))?.address
}
