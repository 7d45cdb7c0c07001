// What becomes of a transaction, and its `TransactionResult`.
import * as xdr from '@stellar/stellar-sdk/xdr'
import type { Stored } from './store.ts'
import type { Submission } from './submission.ts'

export interface Change {
  readonly key: Uint8Array
  readonly before: Stored | undefined
  readonly after: Stored | undefined
}

/** The result codes that carry nothing else. */
export type RejectionCode = Exclude<
  xdr.InnerTransactionResultResult['type'],
  'txSuccess' | 'txFailed'
>

/** It enters no ledger, and pays no fee. */
export interface Rejected {
  readonly outcome: 'rejected'
  /** A code, or the results of operations of which one is invalid. */
  readonly result: RejectionCode | readonly xdr.OperationResult[]
  /** The fault is in a fee bump itself, not in the transaction that it wraps. */
  readonly inFeeBump?: boolean
  /** With `txInsufficientFee`: the whole fee that would have been enough. */
  readonly feeNeeded?: bigint
}

export interface OperationEffects {
  readonly changes: readonly Change[]
  readonly events: readonly xdr.ContractEvent[]
}

/** It enters a ledger and pays its fee, whether or not it succeeds. */
export interface Applied {
  readonly outcome: 'applied'
  readonly success: boolean
  readonly results: readonly xdr.OperationResult[]
  readonly feeCharged: bigint
  /** The fee and the sequence number. */
  readonly charges: readonly Change[]
  /** Empty for a transaction that failed. */
  readonly operations: readonly OperationEffects[]
  readonly soroban?: {
    readonly value: xdr.ScVal | null
    readonly nonRefundableFee: bigint
    readonly refundableFee: bigint
    readonly rentFee: bigint
    readonly diagnostics: readonly string[]
  }
}

export type Outcome = Rejected | Applied

export function transactionResult(
  { inner, feeBump }: Submission,
  outcome: Outcome,
): xdr.TransactionResult {
  const feeCharged =
    outcome.outcome === 'applied'
      ? outcome.feeCharged
      : (outcome.feeNeeded ?? BigInt((feeBump ?? inner).tx.fee))
  const success = outcome.outcome === 'applied' && outcome.success
  const detail = outcome.outcome === 'applied' ? outcome.results : outcome.result
  const resultIn = <Result>(
    codes: Record<RejectionCode, () => Result> &
      Record<'txSuccess' | 'txFailed', (results: xdr.OperationResult[]) => Result>,
  ) =>
    typeof detail === 'string'
      ? codes[detail]()
      : codes[success ? 'txSuccess' : 'txFailed']([...detail])

  const wrapped = () => {
    const pair = new xdr.InnerTransactionResultPair({
      transactionHash: inner.hash,
      result: new xdr.InnerTransactionResult({
        feeCharged: 0n,
        result: resultIn<xdr.InnerTransactionResultResult>(xdr.InnerTransactionResultResult),
        ext: xdr.InnerTransactionResultExt.v0(),
      }),
    })
    return xdr.TransactionResultResult[success ? 'txFeeBumpInnerSuccess' : 'txFeeBumpInnerFailed'](
      pair,
    )
  }
  const isOwn = !feeBump || (outcome.outcome === 'rejected' && outcome.inFeeBump)
  const result = isOwn
    ? resultIn<xdr.TransactionResultResult>(xdr.TransactionResultResult)
    : wrapped()
  return new xdr.TransactionResult({ feeCharged, result, ext: xdr.TransactionResultExt.v0() })
}
