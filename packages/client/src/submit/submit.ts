import type { Receipt } from '@starlatch/core'
import type * as xdr from '@stellar/stellar-sdk/xdr'

/** A call and the signed entries that authorize it. Whoever holds this can send it, once. */
export interface SignedCall {
  readonly func: xdr.HostFunction
  readonly auth: readonly xdr.SorobanAuthorizationEntry[]
}

/** Resolves once a ledger holds the call, and it has succeeded. */
export type Submit = (call: SignedCall) => Promise<Receipt>

export const CONFIRMATION_TIMEOUT_MS = 90_000

/** The body of `/v1/check` and `/v1/relay`. */
export const encodeSignedCall = ({ func, auth }: SignedCall): { func: string; auth: string[] } => ({
  func: func.toXdr('base64'),
  auth: auth.map((entry) => entry.toXdr('base64')),
})
