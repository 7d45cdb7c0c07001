// The `TransactionMeta` of an applied transaction.
import { equalBytes, sha256 } from '@starlatch/core'
import * as xdr from '@stellar/stellar-sdk/xdr'
import { ledgerEntry } from './entries.ts'
import type { Applied, Change } from './outcome.ts'

export function transactionMeta(
  { charges, operations, soroban }: Applied,
  ledger: number,
): xdr.TransactionMeta {
  const ext = xdr.ExtensionPoint.v0()
  const changesOf = (changes: readonly Change[]) =>
    changes.flatMap((change) => entryChanges(change, ledger))
  const fees =
    soroban &&
    new xdr.SorobanTransactionMetaExtV1({
      ext,
      totalNonRefundableResourceFeeCharged: soroban.nonRefundableFee,
      totalRefundableResourceFeeCharged: soroban.refundableFee,
      rentFeeCharged: soroban.rentFee,
    })
  return xdr.TransactionMeta.v4(
    new xdr.TransactionMetaV4({
      ext,
      txChangesBefore: changesOf(charges),
      operations: operations.map(
        ({ changes, events }) =>
          new xdr.OperationMetaV2({ ext, changes: changesOf(changes), events: [...events] }),
      ),
      txChangesAfter: [],
      sorobanMeta: fees
        ? new xdr.SorobanTransactionMetaV2({
            ext: xdr.SorobanTransactionMetaExt.v1(fees),
            returnValue: soroban.value,
          })
        : null,
      events: [],
      diagnosticEvents: (soroban?.diagnostics ?? []).map((event) =>
        xdr.DiagnosticEvent.fromXdr(event, 'base64'),
      ),
    }),
  )
}

/** On the network an entry's life is an entry of its own, so one change can show as two. */
function entryChanges({ key, before, after }: Change, ledger: number): xdr.LedgerEntryChange[] {
  const changes = []
  if (!before || !after || !equalBytes(before.entry, after.entry)) {
    const [was, is] = [before, after].map(
      (stored) => stored && xdr.LedgerEntry.fromXdr(stored.entry),
    )
    changes.push(...transition(was, is, () => xdr.LedgerKey.fromXdr(key)))
  }
  if (before?.liveUntil !== after?.liveUntil) {
    const keyHash = sha256(key)
    const [was, is] = [before?.liveUntil, after?.liveUntil].map((liveUntilLedgerSeq) =>
      liveUntilLedgerSeq === undefined
        ? undefined
        : ledgerEntry(
            xdr.LedgerEntryData.ttl(new xdr.TtlEntry({ keyHash, liveUntilLedgerSeq })),
            ledger,
          ),
    )
    changes.push(...transition(was, is, () => xdr.LedgerKey.ttl(new xdr.LedgerKeyTtl({ keyHash }))))
  }
  return changes
}

function transition(
  was: xdr.LedgerEntry | undefined,
  is: xdr.LedgerEntry | undefined,
  key: () => xdr.LedgerKey,
) {
  const Change = xdr.LedgerEntryChange
  if (!was) return is ? [Change.ledgerEntryCreated(is)] : []
  return [
    Change.ledgerEntryState(was),
    is ? Change.ledgerEntryUpdated(is) : Change.ledgerEntryRemoved(key()),
  ]
}
