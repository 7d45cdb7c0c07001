// A caller who hears `TRANSACTION_UNCONFIRMED` may send the same signed call again. That is paid once,
// but its refusal says nothing of the first transaction.
import { bytesToHex, StarlatchError, sha256 } from '@starlatch/core'
import {
  getTransaction,
  invokeOperation,
  type Network,
  type Receipt,
  receiptOf,
} from '@starlatch/rpc'
import type { SignedCall, Submit } from './submit.ts'

const MAX_REMEMBERED = 1000

/** Whether a call may have been made in spite of this error. */
export const isUnconfirmed = (error: unknown): error is StarlatchError =>
  error instanceof StarlatchError && error.code === 'TRANSACTION_UNCONFIRMED'

/** Has a call that is sent again end as its first transaction did, or stay unconfirmed. */
export function awareOfResends(network: Network, submit: Submit): Submit {
  const doubts = new Map<string, StarlatchError>()

  async function submitAgain(call: SignedCall, doubt: StarlatchError): Promise<Receipt> {
    try {
      return await submit(call)
    } catch (cause) {
      const { hash } = doubt
      const record = hash ? await getTransaction(network, hash).catch(() => undefined) : undefined
      if (hash && record?.status === 'SUCCESS') return receiptOf(hash, record)
      throw isUnconfirmed(cause) && cause.hash
        ? cause
        : new StarlatchError(doubt.code, doubt.message, { hash, cause })
    }
  }

  return async (call) => {
    // A call without entries has no nonce, so the same bytes make it anew.
    if (call.auth.length === 0) return submit(call)
    const id = bytesToHex(sha256(invokeOperation(call.func, call.auth).toXdr()))
    const doubt = doubts.get(id)
    try {
      const receipt = await (doubt ? submitAgain(call, doubt) : submit(call))
      doubts.delete(id)
      return receipt
    } catch (error) {
      if (isUnconfirmed(error)) doubts.set(id, error)
      if (doubts.size > MAX_REMEMBERED) doubts.delete(doubts.keys().next().value ?? '')
      throw error
    }
  }
}
