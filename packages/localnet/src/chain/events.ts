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

/** A TOID (32 bits of ledger, 20 of transaction, 12 of operation), then the event's index. */
export function eventId(
  ledger: number,
  transaction: number,
  operation: number,
  index: number,
): string {
  const toid = (BigInt(ledger) << 32n) | (BigInt(transaction) << 12n) | BigInt(operation)
  return `${String(toid).padStart(19, '0')}-${String(index).padStart(10, '0')}`
}

export const firstEventId = (ledger: number): string => eventId(ledger, 0, 0, 0)

export const lastEventId = (ledger: number): string =>
  eventId(ledger, 2 ** 20 - 1, 2 ** 12 - 1, 2 ** 32 - 1)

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
