// The signature value with which a `G…` account authorizes an entry.
import {
  type Entry,
  equalBytes,
  read,
  type Signer,
  sc,
  signaturePayload,
  verifyEd25519,
} from '@starlatch/core'
import { StrKey } from '@stellar/stellar-sdk/base'
import type * as xdr from '@stellar/stellar-sdk/xdr'

export interface KeySignature {
  readonly publicKey: Uint8Array
  readonly signature: Uint8Array
}

export const classicSignature = (signatures: readonly KeySignature[]): xdr.ScVal =>
  sc.vec(
    signatures
      .toSorted((a, b) => sc.compareKeys(sc.bytes(a.publicKey), sc.bytes(b.publicKey)))
      .map(({ publicKey, signature }) =>
        sc.struct({ public_key: sc.bytes(publicKey), signature: sc.bytes(signature) }),
      ),
  )

export const keySignature = async (
  signer: Signer,
  entry: Entry,
  networkPassphrase: string,
): Promise<KeySignature> => ({
  publicKey: signer.keyData,
  signature: await signer.sign(signaturePayload(entry, networkPassphrase)),
})

/** Whether the entry's own address signed it, as a key. A `stellar.toml` names keys, not accounts. */
export function isSignedByOwnKey(entry: Entry, networkPassphrase: string): boolean {
  const key = StrKey.decodeEd25519PublicKey(entry.address)
  const own = read.attempt(() =>
    read
      .vec(entry.signature)
      .map(read.struct)
      .find((fields) => equalBytes(read.bytes(fields.public_key), key)),
  )
  const signature = own && read.attempt(() => read.bytes(own.signature))
  return (
    signature !== undefined &&
    verifyEd25519(key, signaturePayload(entry, networkPassphrase), signature)
  )
}
