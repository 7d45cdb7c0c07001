// Whether a transaction without a contract call may enter the ledger, in Stellar Core's order.

import { baseAddress } from '@starlatch/rpc'
import * as xdr from '@stellar/stellar-sdk/xdr'
import { resourceFeeOf } from '../chain/bid.ts'
import type { Rejected, RejectionCode } from '../chain/outcome.ts'
import type { Signed, Submission } from '../chain/submission.ts'
import { type Draft, sequenceMark } from './draft.ts'
import type { Operation } from './operation.ts'
import { signatureChecker } from './signature-checker.ts'

export interface Step {
  readonly source: string
  readonly operation: Operation
}

export function rejectionOf(
  ledger: Draft,
  { inner, feeBump }: Submission,
  steps: readonly Step[],
): Rejected | undefined {
  const outer = feeBump && feeBumpFault(ledger, feeBump, inner.tx)
  if (outer) return { outcome: 'rejected', result: outer, inFeeBump: true }
  const result = transactionFault(ledger, inner, steps, !feeBump)
  return result && { outcome: 'rejected', result }
}

function feeBumpFault(
  ledger: Draft,
  bump: Signed<xdr.FeeBumpTransaction>,
  tx: xdr.Transaction,
): RejectionCode | undefined {
  const count = BigInt(tx.operations.length)
  const [bid, innerBid] = [bump.tx.fee - resourceFeeOf(tx), BigInt(tx.fee) - resourceFeeOf(tx)]
  // The bump counts as one more operation, and may not lower the bid for each.
  // The inner bid may be negative: that is how a resource fee beyond 32 bits is paid.
  if (bid < (count + 1n) * BigInt(ledger.header.baseFee) || bid * count < innerBid * (count + 1n))
    return 'txInsufficientFee'
  const address = baseAddress(bump.tx.feeSource)
  const account = ledger.account(address)
  if (!account) return 'txNoAccount'
  const checker = signatureChecker(bump)
  if (!checker.authorizes(address, account, 'low')) return 'txBadAuth'
  if (ledger.spendable(account) < bump.tx.fee) return 'txInsufficientBalance'
  return checker.allUsed() ? undefined : 'txBadAuthExtra'
}

function transactionFault(
  ledger: Draft,
  signed: Signed<xdr.Transaction>,
  steps: readonly Step[],
  paysItself: boolean,
): Rejected['result'] | undefined {
  const { tx } = signed
  const { sequence, closeTime, baseFee } = ledger.header
  const conditions = tx.cond.type === 'precondV2' ? tx.cond.v2 : undefined
  const time = tx.cond.type === 'precondTime' ? tx.cond.timeBounds : conditions?.timeBounds
  const ledgers = conditions?.ledgerBounds
  if (steps.length === 0) return 'txMissingOperation'
  if ((time && time.minTime > closeTime) || (ledgers && ledgers.minLedger > sequence))
    return 'txTooEarly'
  if (
    (time?.maxTime && time.maxTime < closeTime) ||
    (ledgers?.maxLedger && ledgers.maxLedger <= sequence)
  )
    return 'txTooLate'
  if (paysItself && BigInt(tx.fee) - resourceFeeOf(tx) < steps.length * baseFee)
    return 'txInsufficientFee'

  const address = baseAddress(tx.sourceAccount)
  const account = ledger.account(address)
  if (!account) return 'txNoAccount'
  if (account.seqNum < (conditions?.minSeqNum ?? tx.seqNum - 1n) || account.seqNum >= tx.seqNum)
    return 'txBadSeq'
  const { seqLedger = 0, seqTime = 0n } = sequenceMark(account) ?? {}
  if (
    conditions &&
    (seqTime + conditions.minSeqAge > closeTime ||
      seqLedger + conditions.minSeqLedgerGap > sequence)
  ) {
    return 'txBadMinSeqAgeOrGap'
  }
  const checker = signatureChecker(signed)
  if (
    !checker.authorizes(address, account, 'low') ||
    !(conditions?.extraSigners ?? []).every(checker.hasSigner)
  )
    return 'txBadAuth'
  if (paysItself && ledger.spendable(account) < tx.fee) return 'txInsufficientBalance'

  const faults = steps.map(({ source, operation }) =>
    checker.authorizes(source, ledger.account(source), operation.level)
      ? operation.malformed
      : xdr.OperationResult.opBadAuth(),
  )
  if (faults.some(Boolean))
    return faults.map((fault, i) => fault ?? (steps[i] as Step).operation.success)
  return checker.allUsed() ? undefined : 'txBadAuthExtra'
}
