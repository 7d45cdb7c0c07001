// x402 gives the cause of a refusal as a word. These are the stock facilitator's, where it has one.
import { type ErrorCode, type ErrorDetails, StarlatchError } from '@starlatch/core'

/** The payment has been settled, or is being settled. */
const DUPLICATE = 'duplicate_settlement'
/** The payment may yet be made. The stock seller asks once more when it gets this with a hash. */
const PENDING = 'settlement_pending'

/** A refusal that names its own reason. */
export class Refusal extends StarlatchError {
  readonly x402Reason: string

  constructor(
    x402Reason: string,
    message: string,
    code: ErrorCode = 'INVALID_INPUT',
    details?: ErrorDetails,
  ) {
    super(code, message, details)
    this.x402Reason = x402Reason
  }
}

/** A refusal for what the payload's transaction holds or does. */
export const badPayload = (fault: string, message: string, code?: ErrorCode): Refusal =>
  new Refusal(`invalid_exact_stellar_payload_${fault}`, message, code)

const REASONS: Partial<Record<ErrorCode, string>> = {
  NONCE_USED: DUPLICATE,
  TRANSACTION_UNCONFIRMED: PENDING,
  TRANSACTION_REJECTED: 'settle_exact_stellar_transaction_submission_failed',
  FEE_TOO_HIGH: 'invalid_exact_stellar_payload_fee_exceeds_maximum',
  NOT_SPONSORED: 'not_sponsored',
  BUDGET_EXCEEDED: 'budget_exceeded',
  RATE_LIMITED: 'rate_limited',
}

/** Whether it is the server's own trouble, and says nothing about the payment. */
export const isFault = ({ code }: StarlatchError): boolean =>
  code.endsWith('_UNAVAILABLE') || ['PAYER_UNFUNDED', 'DATA_UNREADABLE'].includes(code)

/** The word for an error on one of the two routes. */
export function reasonFor(error: StarlatchError, route: 'verify' | 'settle'): string {
  if (error instanceof Refusal) return error.x402Reason
  if (isFault(error)) return `unexpected_${route}_error`
  // All the others are refusals by the chain, which the stock facilitator meets in its simulation.
  return REASONS[error.code] ?? 'invalid_exact_stellar_payload_simulation_failed'
}
