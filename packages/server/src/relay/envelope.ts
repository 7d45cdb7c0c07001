import type { SignedCall } from '@starlatch/client'
import { bytesToHex, type Ed25519Signer } from '@starlatch/core'
import {
  buildTransaction,
  decoratedSignature,
  envelopeOf,
  invokeOperation,
  transactionHash,
} from '@starlatch/rpc'
import * as xdr from '@stellar/stellar-sdk/xdr'

/** One transaction for a job. A higher bid wraps the same inner transaction, so at most one can land. */
export interface Attempt {
  /** The inner envelope, in base64. */
  readonly inner: string
  readonly innerHash: string
  readonly sequence: string
  readonly firstLedger: number
  readonly lastLedger: number
  readonly resourceFee: number
  /** For each of the two operations that a fee bump counts. */
  readonly bid: number
  /** The fee bump, in base64. */
  readonly envelope: string
  /** How often it has been handed to the node, and in which ledger last. */
  readonly sends: number
  readonly sentInLedger: number
  readonly sentAt: number
}

const BASE_FEE = 100

/** The resource fee is in it once. */
export const feeOf = ({ resourceFee, bid }: Pick<Attempt, 'resourceFee' | 'bid'>): number =>
  resourceFee + 2 * bid

export async function innerTransaction(
  networkPassphrase: string,
  fields: {
    channel: Ed25519Signer
    sequence: bigint
    call: SignedCall
    data: xdr.SorobanTransactionData
    lastLedger: number
  },
) {
  const { channel, sequence, call, data, lastLedger } = fields
  const operations = [invokeOperation(call.func, call.auth)]
  const tx = buildTransaction({
    source: channel.publicKey,
    sequence,
    fee: Number(data.resourceFee) + BASE_FEE,
    operations,
    data,
    lastLedger,
  })
  const hash = transactionHash(tx, networkPassphrase)
  return {
    inner: envelopeOf(tx, [await decoratedSignature(channel, hash)]).toXdr('base64'),
    innerHash: bytesToHex(hash),
  }
}

export async function feeBump(
  networkPassphrase: string,
  sponsor: Ed25519Signer,
  attempt: Pick<Attempt, 'inner' | 'resourceFee' | 'bid'>,
) {
  const tx = new xdr.FeeBumpTransaction({
    feeSource: xdr.MuxedAccount.keyTypeEd25519(sponsor.keyData),
    fee: BigInt(feeOf(attempt)),
    innerTx: xdr.FeeBumpTransactionInnerTx.fromXdr(attempt.inner, 'base64'),
    ext: xdr.FeeBumpTransactionExt.v0(),
  })
  const hash = transactionHash(tx, networkPassphrase)
  const signed = new xdr.FeeBumpTransactionEnvelope({
    tx,
    signatures: [await decoratedSignature(sponsor, hash)],
  })
  return {
    envelope: xdr.TransactionEnvelope.envelopeTypeTxFeeBump(signed).toXdr('base64'),
    hash: bytesToHex(hash),
  }
}
