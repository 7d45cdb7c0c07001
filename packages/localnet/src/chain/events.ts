import { eventId } from '@starlatch/core'
import { StrKey } from '@stellar/stellar-sdk/base'
import type * as xdr from '@stellar/stellar-sdk/xdr'

/** An event as `getEvents` returns it. */
export interface EventRecord {
  readonly type: string
  readonly ledger: number
  readonly ledgerClosedAt: string
  readonly contractId: string
  readonly id: string
  readonly operationIndex: number
  readonly transactionIndex: number
  readonly txHash: string
  readonly inSuccessfulContractCall: true
  readonly topic: string[]
  readonly value: string
}

export function eventRecords(
  place: { ledger: number; closeTime: number; transactionIndex: number; txHash: string },
  operations: readonly { readonly events: readonly xdr.ContractEvent[] }[],
): EventRecord[] {
  const { ledger, transactionIndex, txHash } = place
  const ledgerClosedAt = new Date(place.closeTime * 1000).toISOString().replace('.000', '')
  return operations.flatMap(({ events }, operationIndex) =>
    events.map((event, index) => ({
      type: event.type.name,
      ledger,
      ledgerClosedAt,
      contractId: event.contractId ? StrKey.encodeContract(event.contractId.value) : '',
      id: eventId(ledger, transactionIndex, operationIndex, index),
      operationIndex,
      transactionIndex,
      txHash,
      inSuccessfulContractCall: true,
      topic: event.body.v0.topics.map((topic) => topic.toXdr('base64')),
      value: event.body.v0.data.toXdr('base64'),
    })),
  )
}
