// The ids of an RPC node's events. They sort as text in the order of the chain.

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

export const ledgerOfEvent = (id: string): number => Number(BigInt(id.slice(0, 19)) >> 32n)
