import { batchFormOf, type Context, innermost, nodesOfBatch, read } from '@starlatch/core'
import { StrKey } from '@stellar/stellar-sdk/base'

/** A token's `transfer` out of the account, within a call. */
export interface Transfer {
  readonly token: string
  readonly from: string
  /** As the call names it. */
  readonly to: string
  readonly amount: bigint
  /** It is the whole call or one of a batch's, and not a step that another contract takes. */
  readonly isDirect: boolean
}

/** Who gets the money: the address, or for an `M…` address the `G…` account behind it. */
export const holderOf = (address: string): string =>
  address.startsWith('M')
    ? StrKey.encodeEd25519PublicKey(StrKey.decodeMed25519PublicKey(address).subarray(0, 32))
    : address

/** The calls that the caller chose: this one, or all that its batch lists, also in a batch within. */
function directCalls(context: Context | undefined, account: string): Context[] {
  const form = context && batchFormOf(context)
  if (form?.account !== account) return context ? [context] : []
  return form.calls.flatMap((call) => directCalls(call, account))
}

/** `contexts` are those of one call: itself, then all that it calls. */
export function transfersIn(contexts: readonly Context[], account: string): Transfer[] {
  const [root] = contexts
  // A batch is read from its list, since one that was assembled elsewhere has no sub-calls yet.
  const direct = directCalls(root, account)
  const listed = direct.filter((call) => call.type === 'call')
  const repeated = new Set([root, ...(root ? nodesOfBatch(root, listed) : [])])
  const others = contexts.filter((context) => !repeated.has(context))
  return [...direct, ...others].flatMap((outer) => {
    const context = innermost(outer, account)
    if (context.type !== 'call' || context.method !== 'transfer') return []
    const given = read.attempt(() => ({
      from: read.address(context.args[0]),
      to: read.address(context.args[1]),
      amount: read.i128(context.args[2]),
    }))
    // A claimable balance or a liquidity pool has an address too, which every token refuses.
    if (given?.from !== account || !/^[GMC]/.test(given.to)) return []
    return { ...given, token: context.contract, isDirect: direct.includes(outer) }
  })
}
