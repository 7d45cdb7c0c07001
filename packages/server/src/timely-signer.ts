import { asEd25519Signer, type Ed25519Signer, type Signer, StarlatchError } from '@starlatch/core'
import { within } from '@starlatch/rpc'

const SIGN_TIMEOUT_MS = 5000

/** A KMS that hangs must fail the request that waits for it, and not hold it, or its locks, for good. */
export function timelySigner(key: string | Signer, what: string): Ed25519Signer {
  const signer = asEd25519Signer(key, what)
  if (typeof key === 'string') return signer
  return {
    ...signer,
    async sign(digest) {
      const signature = await within(SIGN_TIMEOUT_MS, signer.sign(digest))
      if (signature) return signature
      throw new StarlatchError(
        'SIGNER_UNAVAILABLE',
        `The server's key did not sign within ${SIGN_TIMEOUT_MS / 1000} s.`,
      )
    },
  }
}
