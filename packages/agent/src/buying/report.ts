// How a request ended, as the fields that the MCP tool and the command both give.
import { base64Text, StarlatchError } from '@starlatch/core'
import { type Answer, textOf } from './answer.ts'
import type { Bought } from './buy-url.ts'

/** Whether the seller sent what was asked for, or at least its start. */
export const isServed = ({ answer }: Bought): boolean => answer !== undefined && answer.status < 400

/** Whether the chain has the payment, from this try or an earlier one. */
export const isPaid = ({ payment }: Bought): boolean =>
  payment === 'paid' || payment === 'paid_before'

/** All but the body. */
export function reportOf({ payment, hash, purchase, answer, approvalLink }: Bought) {
  return {
    payment,
    hash,
    price: purchase?.price,
    token: purchase?.token,
    payee: purchase?.payee,
    approvalLink,
    status: answer?.status,
    cut: answer?.cut,
    untrustedReason: purchase?.untrustedReason,
    untrustedContentType: answer?.contentType,
  }
}

/** The body, as text if it is that. */
export function bodyFields(answer: Answer | undefined) {
  if (!answer) return {}
  const text = textOf(answer)
  if (text !== undefined) return { untrustedBody: text }
  return { untrustedBodyBase64: base64Text.encode(answer.bytes) }
}

/** For a request that got no goods, while a payment for it may still be made. */
export function stillOpen({ purchase, answer, failure }: Bought): StarlatchError {
  const isThisTry = purchase?.result === 'unsettled'
  const lost = isThisTry ? 'Its answer did not arrive.' : `${failure?.code}: ${failure?.message}`
  const state = isThisTry
    ? 'The seller has a signed payment that no ledger is known to hold. It may still be made in the next minutes.'
    : 'An earlier try may have paid, or may still. This one paid nothing.'
  const cause = answer ? `The seller answered ${answer.status}.` : lost
  return new StarlatchError('TRANSACTION_UNCONFIRMED', `${state} ${cause}`, { cause: failure })
}
