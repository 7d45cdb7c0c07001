import { concatBytes, networkId, type Signer, StarlatchError, sha256 } from '@starlatch/core'
import { StrKey } from '@stellar/stellar-sdk/base'
import * as xdr from '@stellar/stellar-sdk/xdr'

export interface TransactionFields {
  /** A `G…` address. */
  readonly source: string
  readonly sequence: bigint
  /** The whole fee, the resource fee included. */
  readonly fee: number
  readonly operations: readonly xdr.OperationBody[]
  readonly data?: xdr.SorobanTransactionData
  /** The transaction is void after this ledger. A ledger, unlike a time, needs no shared clock. */
  readonly lastLedger?: number
  /** With `lastLedger`: it is void before this time, in seconds. */
  readonly minTime?: bigint
}

export const invokeOperation = (
  hostFunction: xdr.HostFunction,
  auth: readonly xdr.SorobanAuthorizationEntry[] = [],
): xdr.OperationBody =>
  xdr.OperationBody.invokeHostFunction(
    new xdr.InvokeHostFunctionOp({ hostFunction, auth: [...auth] }),
  )

export const buildTransaction = (fields: TransactionFields): xdr.Transaction =>
  new xdr.Transaction({
    sourceAccount: xdr.MuxedAccount.keyTypeEd25519(StrKey.decodeEd25519PublicKey(fields.source)),
    fee: fields.fee,
    seqNum: fields.sequence,
    cond:
      fields.lastLedger === undefined
        ? xdr.Preconditions.precondNone()
        : bounds(fields.lastLedger, fields.minTime),
    memo: xdr.Memo.memoNone(),
    operations: fields.operations.map((body) => new xdr.Operation({ sourceAccount: null, body })),
    ext: fields.data ? xdr.TransactionExt.sorobanData(fields.data) : xdr.TransactionExt.v0(),
  })

const bounds = (lastLedger: number, minTime: bigint | undefined) =>
  xdr.Preconditions.precondV2(
    new xdr.PreconditionsV2({
      timeBounds: minTime === undefined ? null : new xdr.TimeBounds({ minTime, maxTime: 0n }),
      ledgerBounds: new xdr.LedgerBounds({ minLedger: 0, maxLedger: lastLedger + 1 }),
      minSeqNum: null,
      minSeqAge: 0n,
      minSeqLedgerGap: 0,
      extraSigners: [],
    }),
  )

export const envelopeOf = (
  tx: xdr.Transaction,
  signatures: xdr.DecoratedSignature[] = [],
): xdr.TransactionEnvelope =>
  xdr.TransactionEnvelope.envelopeTypeTx(new xdr.TransactionV1Envelope({ tx, signatures }))

/** What a transaction's signers sign, and its id on the network. */
export function transactionHash(
  tx: xdr.Transaction | xdr.FeeBumpTransaction,
  passphrase: string,
): Uint8Array {
  const Tagged = xdr.TransactionSignaturePayloadTaggedTransaction
  const taggedTransaction =
    'innerTx' in tx ? Tagged.envelopeTypeTxFeeBump(tx) : Tagged.envelopeTypeTx(tx)
  return sha256(
    new xdr.TransactionSignaturePayload({
      networkId: networkId(passphrase),
      taggedTransaction,
    }).toXdr(),
  )
}

/**
 * The hash of a version 1 envelope's transaction, from the bytes that it was decoded from. XDR has one
 * encoding for each value, and those bytes are what is signed, followed by the signatures.
 */
export function envelopeHash(
  bytes: Uint8Array,
  { signatures }: xdr.TransactionV1Envelope,
  passphrase: string,
): Uint8Array {
  // A count, then for each a hint, a length, and the signature padded to whole words.
  const tail = signatures.reduce(
    (sum, { signature }) => sum + 8 + 4 * Math.ceil(signature.value.length / 4),
    4,
  )
  return sha256(concatBytes(networkId(passphrase), bytes.subarray(0, -tail)))
}

/** `signer` is an Ed25519 signer. */
export const decoratedSignature = async (
  signer: Signer,
  hash: Uint8Array,
): Promise<xdr.DecoratedSignature> =>
  new xdr.DecoratedSignature({ hint: signer.keyData.slice(-4), signature: await signer.sign(hash) })

const SIGNATURE_BYTES = 64

/** The bytes of an envelope with one Ed25519 signature. It is encoded once, and the signature put in after. */
export async function signedEnvelope(
  tx: xdr.Transaction,
  signer: Signer,
  passphrase: string,
): Promise<Uint8Array> {
  const hint = signer.keyData.slice(-4)
  const blank = new xdr.DecoratedSignature({ hint, signature: new Uint8Array(SIGNATURE_BYTES) })
  const envelope = new xdr.TransactionV1Envelope({ tx, signatures: [blank] })
  const bytes = xdr.TransactionEnvelope.envelopeTypeTx(envelope).toXdr()
  const signature = await signer.sign(envelopeHash(bytes, envelope, passphrase))
  if (signature.length !== SIGNATURE_BYTES)
    throw new StarlatchError(
      'SIGNER_UNAVAILABLE',
      `The key gave ${signature.length} bytes, which is no Ed25519 signature.`,
    )
  // The signature is the envelope's last field.
  bytes.set(signature, bytes.length - SIGNATURE_BYTES)
  return bytes
}

/** The `G…` account behind a muxed one. */
export const baseAddress = (account: xdr.MuxedAccount): string =>
  StrKey.encodeEd25519PublicKey(
    (account.type === 'keyTypeEd25519' ? account : account.med25519).ed25519.value,
  )

/** The transaction in an envelope of any version, or in a fee bump, with its signatures. */
export function innerEnvelope(envelope: xdr.TransactionEnvelope): xdr.TransactionV1Envelope {
  if (envelope.type === 'envelopeTypeTx') return envelope.v1
  if (envelope.type === 'envelopeTypeTxFeeBump') return envelope.feeBump.tx.innerTx.v1
  // A version 0 transaction is signed and applied as its version 1 equal.
  const { tx, signatures } = envelope.v0
  return new xdr.TransactionV1Envelope({
    signatures,
    tx: new xdr.Transaction({
      ...tx,
      sourceAccount: xdr.MuxedAccount.keyTypeEd25519(tx.sourceAccountEd25519),
      cond: tx.timeBounds
        ? xdr.Preconditions.precondTime(tx.timeBounds)
        : xdr.Preconditions.precondNone(),
      ext: xdr.TransactionExt.v0(),
    }),
  })
}
