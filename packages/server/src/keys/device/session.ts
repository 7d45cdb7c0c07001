import type { Handle, PKCS11 } from 'pkcs11js'
import { Refusal, reasonOf } from './refusal.ts'

/** With no parameter, it is the plain Ed25519 of RFC 8032. */
const CKM_EDDSA = 0x1057

/** A session, which makes one signature at a time. */
export interface Session {
  readonly handle: Handle
  sign(key: Handle, digest: string): Promise<string>
}

/** Signatures are made on Node's thread pool, so several sessions work at once. */
export function signingSession(api: PKCS11, handle: Handle): Session {
  // The binding hands its thread bare pointers, and does not keep the buffers from being collected.
  const message = Buffer.alloc(32)
  const signature = Buffer.alloc(64)
  return {
    handle,
    async sign(key, digest) {
      message.write(digest, 'hex')
      try {
        api.C_SignInit(handle, { mechanism: CKM_EDDSA }, key)
      } catch (error) {
        if (reasonOf(error) !== 'CKR_MECHANISM_INVALID') throw error
        throw new Refusal('INVALID_KEY', 'The token does not allow CKM_EDDSA with this key.')
      }
      return (await api.C_SignAsync(handle, message, signature)).toString('hex')
    },
  }
}
