import { readSignedCall, type SignedCall } from '@starlatch/client'
import { StarlatchError } from '@starlatch/core'
import type * as xdr from '@stellar/stellar-sdk/xdr'
import * as z from 'zod'

const MAX_ENTRIES = 16
const MAX_CALLS_IN_ENTRY = 100

/** The network's largest transaction, in base64, with room to spare. */
export const MAX_CALL_BODY_BYTES = 256 * 1024

export const signedCallSchema = z.object({
  func: z.string().describe('A HostFunction, in base64'),
  auth: z
    .array(z.string())
    .max(MAX_ENTRIES)
    .describe('Signed SorobanAuthorizationEntry values, in base64'),
})

const sizeOf = ({ subInvocations }: xdr.SorobanAuthorizedInvocation): number =>
  subInvocations.reduce((size, child) => size + sizeOf(child), 1)

export function decodeSignedCall(body: z.infer<typeof signedCallSchema>): SignedCall {
  const call = readSignedCall(body)
  if (call.auth.some(({ rootInvocation }) => sizeOf(rootInvocation) > MAX_CALLS_IN_ENTRY)) {
    throw new StarlatchError(
      'TOO_LARGE',
      `An entry may authorize at most ${MAX_CALLS_IN_ENTRY} calls.`,
    )
  }
  return call
}
