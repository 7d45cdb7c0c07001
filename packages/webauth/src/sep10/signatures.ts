import {
  equalBytes,
  parseAddress,
  readXdr,
  remembered,
  verifyEd25519,
  type XdrInput,
} from '@starlatch/core'
import { innerEnvelope, transactionHash } from '@starlatch/rpc'
import { StrKey } from '@stellar/stellar-sdk/base'
import * as xdr from '@stellar/stellar-sdk/xdr'

/** Empty for what is not a `G…` key, so that it equals no key and verifies nothing. */
export const keyBytes = remembered((address) => {
  try {
    return StrKey.decodeEd25519PublicKey(address)
  } catch {
    return new Uint8Array()
  }
})

/** Matches signatures to keys. A signature is counted once, and so is a key. */
export function signatureTally(hash: Uint8Array, signatures: readonly xdr.DecoratedSignature[]) {
  const unmatched = [...signatures]
  const matched = new Set<string>()
  return {
    /** Whether the `G…` key signed. */
    has(address: string): boolean {
      if (matched.has(address)) return true
      if (unmatched.length === 0) return false
      const key = keyBytes(address)
      const index = unmatched.findIndex(
        ({ hint, signature }) =>
          equalBytes(hint.value, key.slice(-4)) && verifyEd25519(key, hash, signature.value),
      )
      if (index < 0) return false
      unmatched.splice(index, 1)
      matched.add(address)
      return true
    },
    /** How many signatures are of no key that was asked about, or repeat one. */
    strays: () => unmatched.length,
  }
}

/** Those of the `G…` keys that signed a transaction or a fee bump. It need not be a challenge. */
export function gatherSigners(
  transaction: XdrInput,
  options: { readonly signers: readonly string[]; readonly networkPassphrase: string },
): string[] {
  const envelope = readXdr(xdr.TransactionEnvelope, transaction, 'The transaction')
  const { tx, signatures } =
    envelope.type === 'envelopeTypeTxFeeBump' ? envelope.feeBump : innerEnvelope(envelope)
  const tally = signatureTally(transactionHash(tx, options.networkPassphrase), signatures)
  return [...new Set(options.signers.map((key) => parseAddress(key, 'G', 'A signer')))].filter(
    tally.has,
  )
}

export const isSignedBy = (
  transaction: XdrInput,
  { signer, networkPassphrase }: { readonly signer: string; readonly networkPassphrase: string },
): boolean => gatherSigners(transaction, { signers: [signer], networkPassphrase }).length > 0
