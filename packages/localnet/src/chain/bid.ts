// What a transaction offers for its place in a ledger.
import { baseAddress } from '@starlatch/rpc'
import type * as xdr from '@stellar/stellar-sdk/xdr'
import type { Submission } from './submission.ts'

export interface Bid {
  /** The `G…` account that pays. */
  readonly payer: string
  /** The whole fee. */
  readonly fee: bigint
  readonly resourceFee: bigint
  /** The rest of the fee. Inside a fee bump it may be negative, so a bump's own fee alone counts. */
  readonly inclusionFee: bigint
  /** A fee bump counts as one more. */
  readonly operations: bigint
}

export const resourceFeeOf = ({ ext }: xdr.Transaction): bigint =>
  ext.type === 'sorobanData' ? ext.sorobanData.resourceFee : 0n

export function bidOf({ inner: { tx }, feeBump }: Submission): Bid {
  const fee = BigInt((feeBump?.tx ?? tx).fee)
  const resourceFee = resourceFeeOf(tx)
  return {
    payer: baseAddress(feeBump?.tx.feeSource ?? tx.sourceAccount),
    fee,
    resourceFee,
    inclusionFee: fee - resourceFee,
    operations: BigInt(Math.max(1, tx.operations.length + (feeBump ? 1 : 0))),
  }
}

/** The whole fee with which `bid` would offer `price` for every `operations`, rounded up. */
export const feeAt = (bid: Bid, price: number | bigint, operations = 1n): bigint =>
  bid.resourceFee + (BigInt(price) * bid.operations + operations - 1n) / operations
