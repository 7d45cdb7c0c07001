/** Every code that an error or a verdict can carry. `docs/errors.md` explains each. */
export const errorCodes = [
  // Input
  'INVALID_INPUT',
  'INVALID_ADDRESS',
  'INVALID_AMOUNT',
  'INVALID_DOMAIN',
  'INVALID_DURATION',
  'INVALID_KEY',
  'KEY_LOCKED',
  'INVALID_XDR',
  'INVALID_GRANT',
  'TOO_LARGE',
  'UNKNOWN_TOKEN',
  'WRONG_NETWORK',
  // Authorization
  'ACCOUNT_NOT_FOUND',
  'UNKNOWN_CODE',
  'AUTH_MALFORMED',
  'AUTH_MISSING',
  'AUTH_REFUSED',
  'RULE_NOT_FOUND',
  'RULE_NOT_STARTED',
  'RULE_EXPIRED',
  'RULE_PAUSED',
  'RULE_OUT_OF_SCOPE',
  'RULE_REFUSED',
  'SIGNER_NOT_IN_RULE',
  'SIGNERS_MISSING',
  'SIGNATURE_INVALID',
  'SIGNATURE_EXPIRED',
  'SIGNATURE_TOO_LONG_LIVED',
  'NONCE_USED',
  'LIMIT_EXCEEDED',
  'LIMIT_HISTORY_FULL',
  'CALL_CAP_EXCEEDED',
  'RECIPIENT_NOT_ALLOWED',
  'SPENDING_NOT_ALLOWED',
  'CALL_NOT_ALLOWED',
  'LOGIN_NOT_ALLOWED',
  'ADMIN_REQUIRED',
  'POLICY_REFUSED',
  // Signing and sending
  'INTENT_MISMATCH',
  'NOTHING_TO_SIGN',
  'UNSAFE_CHANGE',
  'UNSAFE_RECIPIENT',
  'MEMO_REQUIRED',
  'RECIPIENT_NOT_FOUND',
  'REVIEW_DECLINED',
  'INVALID_REQUEST',
  'REQUEST_ID_REUSED',
  'INSUFFICIENT_BALANCE',
  'CALL_FAILED',
  'FEE_TOO_HIGH',
  'PAYER_AUTH_REFUSED',
  'PAYER_UNFUNDED',
  'NOT_SPONSORED',
  'BUDGET_EXCEEDED',
  'TRANSACTION_REJECTED',
  'TRANSACTION_UNCONFIRMED',
  'NODE_UNAVAILABLE',
  'SERVER_UNAVAILABLE',
  'STORE_UNAVAILABLE',
  'SIGNER_UNAVAILABLE',
  // Buying
  'INVALID_OFFER',
  'PRICE_TOO_HIGH',
  'TOKEN_NOT_ALLOWED',
  'ALREADY_PAID',
  'SELLER_REFUSED',
  'ANSWER_INCOMPLETE',
  // Asking the owner
  'INVALID_LINK',
  'LINK_EXPIRED',
  'NOT_APPROVED',
  // Passkeys
  'PASSKEY_CANCELLED',
  'PASSKEY_BLOCKED',
  'PASSKEY_UNSUPPORTED',
  'PASSKEY_EXISTS',
  'PASSKEY_NOT_VERIFIED',
  'PASSKEY_INVALID',
  // Login
  'CHALLENGE_INVALID',
  'CHALLENGE_EXPIRED',
  'CHALLENGE_USED',
  'LOGIN_REFUSED',
  'LOGIN_UNSUPPORTED',
  'WALLET_REFUSED',
  'CLIENT_DOMAIN_UNVERIFIED',
  'SIGNING_KEY_UNFUNDED',
  'AUTHORIZATION_INVALID',
  'TOKEN_MISSING',
  'TOKEN_INVALID',
  'TOKEN_EXPIRED',
  'TOKEN_REVOKED',
  'FORBIDDEN',
  // HTTP
  'NOT_FOUND',
  'METHOD_NOT_ALLOWED',
  'RATE_LIMITED',
  'SERVER_BUSY',
  'INTERNAL',
  // Running
  'INVALID_CONFIG',
  'PORT_UNAVAILABLE',
  'DATA_IN_USE',
  'DATA_UNREADABLE',
  'NOT_READY',
  'NOT_INDEXED',
  'AUDIT_LOG_BROKEN',
] as const

export type ErrorCode = (typeof errorCodes)[number]

/** Where on the chain a call failed, as far as the node's diagnostic events tell. */
export interface Failure {
  /** The contract and the function that raised the error. */
  readonly contract: string | undefined
  readonly method: string | undefined
  /** Its name where that is known, such as `OverLimit (#3312)`. */
  readonly error: string
  /** For a refused authorization: whose it was, under which rule, and by which key. */
  readonly account: string | undefined
  readonly ruleId: number | undefined
  readonly signer: string | undefined
}

/** All that an error can carry besides its code and its message. */
export type ErrorDetails = ErrorOptions &
  Partial<Pick<StarlatchError, 'hash' | 'retryAfter' | 'failure' | 'status' | 'reason'>>

/** The one error that Starlatch throws. Branch on `code`; `message` is for people. */
export class StarlatchError extends Error {
  override readonly name = 'StarlatchError'
  readonly code: ErrorCode
  /** The transaction's hash, if one was sent. */
  readonly hash: string | undefined
  /** The seconds after which it is worth trying again, where that is known. */
  readonly retryAfter: number | undefined
  readonly failure: Failure | undefined
  /** The HTTP status, if a node or a server answered with one that is no success. */
  readonly status: number | undefined
  /** Why a node's provider refused, in its own words. */
  readonly reason: string | undefined

  constructor(code: ErrorCode, message: string, options: ErrorDetails = {}) {
    super(message, options)
    this.code = code
    this.hash = options.hash
    this.retryAfter = options.retryAfter
    this.failure = options.failure
    this.status = options.status
    this.reason = options.reason
  }
}

export const isErrorCode = (value: unknown): value is ErrorCode =>
  errorCodes.some((code) => code === value)

/**
 * Someone else's text, fit to stand in a message: short, on one line, with control and
 * direction characters escaped, and without anything that looks like a secret key.
 */
export function plainText(value: unknown, maxLength: number): string {
  const text = (typeof value === 'object' && value ? '(an object)' : String(value))
    .slice(0, maxLength + 56)
    .replace(/(?<![A-Z2-7])S[A-D][A-Z2-7]{48,}/gi, '<a secret key>')
  return (text.length > maxLength ? `${text.slice(0, maxLength)}…` : text).replace(
    /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu,
    (char) => `\\u{${char.codePointAt(0)?.toString(16)}}`,
  )
}

export const quote = (value: unknown, maxLength = 80): string =>
  `"${plainText(value, maxLength).replaceAll('"', '\\"')}"`
