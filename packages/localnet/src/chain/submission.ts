import { bytesToHex } from '@starlatch/core'
import { innerEnvelope, transactionHash } from '@starlatch/rpc'
import type * as xdr from '@stellar/stellar-sdk/xdr'

/** A transaction and the signatures over its hash. */
export interface Signed<Tx> {
  readonly tx: Tx
  readonly hash: Uint8Array
  readonly signatures: readonly xdr.DecoratedSignature[]
}

/** An envelope of any version, taken apart. */
export interface Submission {
  readonly envelope: xdr.TransactionEnvelope
  /** The envelope's id, in hex. */
  readonly hash: string
  readonly inner: Signed<xdr.Transaction>
  readonly feeBump: Signed<xdr.FeeBumpTransaction> | undefined
}

export function submissionOf(envelope: xdr.TransactionEnvelope, passphrase: string): Submission {
  const signed = <Tx extends xdr.Transaction | xdr.FeeBumpTransaction>(
    part: Omit<Signed<Tx>, 'hash'>,
  ) => ({
    tx: part.tx,
    signatures: part.signatures,
    hash: transactionHash(part.tx, passphrase),
  })
  const feeBump = envelope.type === 'envelopeTypeTxFeeBump' ? signed(envelope.feeBump) : undefined
  const inner = signed(innerEnvelope(envelope))
  return { envelope, inner, feeBump, hash: bytesToHex((feeBump ?? inner).hash) }
}
