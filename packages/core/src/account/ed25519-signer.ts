import { ed25519 } from '@noble/curves/ed25519.js'
import { StrKey } from '@stellar/stellar-sdk/base'
import { StarlatchError } from '../errors.ts'
import { randomBytes } from '../values/bytes.ts'
import type { Signer } from './signer.ts'

export interface Ed25519Signer extends Signer {
  readonly scheme: 'ed25519'
  /** The key as a `G…` address. */
  readonly publicKey: string
}

/** A signer for an `S…` secret key. The secret cannot be read back from it. */
export function ed25519Signer(secret: string): Ed25519Signer {
  const text = typeof secret === 'string' ? secret.trim().toUpperCase() : ''
  if (!StrKey.isValidEd25519SecretSeed(text)) {
    const hint = StrKey.isValidEd25519PublicKey(text) ? 'a public key' : 'not one, or has a typo'
    throw new StarlatchError('INVALID_KEY', `A secret key is 56 characters from "S". This is ${hint}.`)
  }
  const seed = StrKey.decodeEd25519SecretSeed(text)
  const keyData = ed25519.getPublicKey(seed)
  return {
    scheme: 'ed25519',
    keyData,
    publicKey: StrKey.encodeEd25519PublicKey(keyData),
    sign: async (digest) => ed25519.sign(digest, seed),
  }
}

/** A new `S…` secret key. */
export const generateSecret = (): string => StrKey.encodeEd25519SecretSeed(randomBytes(32))
