import { StarlatchError } from '../errors.ts'
import { compactSignature } from '../values/p256-signature.ts'
import { verifyP256 } from '../values/signatures.ts'
import { parseKey } from './key-text.ts'
import type { Signer } from './signer.ts'

/** A P-256 key that lives elsewhere, such as in a KMS. */
export interface RemoteP256Key {
  /** 65 bytes, uncompressed. */
  readonly publicKey: Uint8Array
  /** ECDSA with SHA-256 over `message`. The signature may be DER, or R and S in 64 bytes. */
  sign(message: Uint8Array): Promise<Uint8Array>
}

const ECDSA = { name: 'ECDSA', hash: 'SHA-256' }

/** A signer for a WebCrypto key pair, whose private key need not be extractable, or for a remote key. */
export async function p256Signer(key: CryptoKeyPair | RemoteP256Key): Promise<Signer> {
  const { publicKey: keyData, sign } =
    'sign' in key
      ? { publicKey: key.publicKey, sign: key.sign.bind(key) }
      : await fromWebCrypto(key)
  parseKey({ scheme: 'p256', keyData })
  return {
    scheme: 'p256',
    keyData,
    async sign(digest) {
      const signature = compactSignature(await sign(digest))
      if (signature && verifyP256(keyData, digest, signature)) return signature
      throw new StarlatchError(
        'SIGNATURE_INVALID',
        'The P-256 key gave a signature that is not ECDSA with SHA-256 by its public key.',
      )
    },
  }
}

const fromWebCrypto = async ({ publicKey, privateKey }: CryptoKeyPair): Promise<RemoteP256Key> => ({
  publicKey: new Uint8Array(await crypto.subtle.exportKey('raw', publicKey)),
  sign: async (message) =>
    new Uint8Array(await crypto.subtle.sign(ECDSA, privateKey, Uint8Array.from(message))),
})
