// Most challenges come back to the instance that signed them. To compare their signature with the one
// that it made for the same hash proves as much as to verify it, and saves a tenth of a login's time.
import { bytesToHex, type Ed25519Signer } from '@starlatch/core'

/** About 1 MB. Anyone can ask for challenges, and one that is forgotten is verified as usual. */
const MAX_KEPT = 4096

/** A signer that keeps its newest signatures, and a way to take one out by the hash that it is of. */
export function keepingSignatures(key: Ed25519Signer) {
  const kept = new Map<string, Uint8Array>()
  const signingKey: Ed25519Signer = {
    ...key,
    async sign(hash) {
      const signature = await key.sign(hash)
      if (kept.size === MAX_KEPT) kept.clear()
      kept.set(bytesToHex(hash), signature)
      return signature
    },
  }
  function ownSignature(hash: Uint8Array): Uint8Array | undefined {
    const id = bytesToHex(hash)
    const signature = kept.get(id)
    kept.delete(id)
    return signature
  }
  return { signingKey, ownSignature }
}
