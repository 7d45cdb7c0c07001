import type { ErrorCode } from '@starlatch/core'

/** What the process exits with after an error of this code. */
export function exitCodeOf(code: ErrorCode): number {
  if (code === 'TRANSACTION_UNCONFIRMED' || /^(NODE|SERVER|STORE)_UNAVAILABLE$/.test(code)) return 3
  // That is the seller's fault, and not the command line's.
  if (code === 'INVALID_OFFER') return 1
  return code.startsWith('INVALID_') || code === 'TOO_LARGE' || code === 'UNKNOWN_TOKEN' ? 2 : 1
}
