// The signature value with which a `G…` account authorizes an entry.
import { StrKey } from '@stellar/stellar-sdk/base'
import type * as xdr from '@stellar/stellar-sdk/xdr'
import { compareBytes, equalBytes } from '../../values/bytes.ts'
import * as read from '../../values/from-scval.ts'
import { verifyEd25519 } from '../../values/signatures.ts'
import * as sc from '../../values/to-scval.ts'
import type { Signer } from '../signer.ts'
import { type Entry, signaturePayload } from './entry.ts'

export interface KeySignature {
  readonly publicKey: Uint8Array
  readonly signature: Uint8Array
}

export const classicSignature = (signatures: readonly KeySignature[]): xdr.ScVal =>
  sc.vec(
    signatures
      .toSorted((a, b) => compareBytes(a.publicKey, b.publicKey))
      .map(({ publicKey, signature }) =>
        sc.struct({ public_key: sc.bytes(publicKey), signature: sc.bytes(signature) }),
      ),
  )

/** Returns `undefined` for a value of another shape. */
export const keySignaturesOf = ({ signature }: Entry): KeySignature[] | undefined =>
  read.attempt(() =>
    read.vec(signature).map((item) => {
      const fields = read.struct(item)
      if (Object.keys(fields).length !== 2) read.mismatch('a key and its signature')
      return { publicKey: read.bytes(fields.public_key), signature: read.bytes(fields.signature) }
    }),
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
  const own = keySignaturesOf(entry)?.find(({ publicKey }) => equalBytes(publicKey, key))
  return (
    own !== undefined &&
    verifyEd25519(key, signaturePayload(entry, networkPassphrase), own.signature)
  )
}
