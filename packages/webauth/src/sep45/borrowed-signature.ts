import { StarlatchError, signaturePayload, verifyEd25519 } from '@starlatch/core'
import type * as xdr from '@stellar/stellar-sdk/xdr'
import { keyBytes } from '../sep10/signatures.ts'
import type { Inspected } from './read.ts'

const MAX_SIGNATURES = 40

function signaturesIn(value: xdr.ScVal): Uint8Array[] {
  if (value.type === 'scvBytes') return value.bytes.value.length === 64 ? [value.bytes.value] : []
  if (value.type === 'scvMap') return (value.map ?? []).flatMap(({ val }) => signaturesIn(val))
  return value.type === 'scvVec' ? (value.vec ?? []).flatMap(signaturesIn) : []
}

/**
 * The server and a wallet's domain sign for anyone who asks, and a legacy signature does not say
 * whose entry it is for. So it could be copied to an account that has one of their keys as a signer.
 */
export function assertNoBorrowedSignature(
  { clientEntry, serverEntry, domainEntry, delegates }: Inspected,
  networkPassphrase: string,
): void {
  const bystanders = [serverEntry, ...(domainEntry ? [domainEntry] : [])]
  const signatures = signaturesIn(clientEntry.signature)
  const isBorrowed = bystanders.some(
    ({ address, nonce }) =>
      (clientEntry.credentials === 'legacy' && nonce === clientEntry.nonce) ||
      delegates.some((delegate) => delegate.address === address) ||
      signatures.length > MAX_SIGNATURES ||
      signatures.some((signature) =>
        verifyEd25519(
          keyBytes(address),
          signaturePayload(clientEntry, networkPassphrase),
          signature,
        ),
      ),
  )
  if (isBorrowed)
    throw new StarlatchError(
      'SIGNATURE_INVALID',
      "The server's key or the client domain's cannot sign for the account.",
    )
}
