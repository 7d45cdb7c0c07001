import type { ErrorCode } from '@starlatch/core'

/** Becomes a `StarlatchError` in the server. Importing that here would load the whole SDK. */
export class Refusal extends Error {
  readonly code: ErrorCode

  constructor(code: ErrorCode, message: string) {
    super(message)
    this.code = code
  }
}

/** The first line of an error. For a call that a module refused, it is a name such as `CKR_PIN_LOCKED`. */
export const reasonOf = (error: unknown): string =>
  String(error instanceof Error ? error.message : error).split('\n', 1)[0] ?? ''
