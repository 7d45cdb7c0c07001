// Adds up the parts of a transaction as a ledger would charge them. All is in stroops.
import { type Entry, entryToXdr } from '@starlatch/core'
import type * as xdr from '@stellar/stellar-sdk/xdr'
import { encodeKey } from '../read/ledger.ts'
import { nonceKey } from '../read/ledger-keys.ts'
import { invokeOperation } from '../send/transaction.ts'
import type { Network } from '../transport/rpc.ts'
import type { Prices } from './prices.ts'
import { declaredBy, instructionsToDeclare, quoteFor, resourceData } from './quote.ts'
import { NO_USAGE, nonceBytes, restoring, type Usage } from './usage.ts'

/** Our envelope without its operation and data: a source, ledger bounds and one signature. A fee bump around it is not priced. */
const ENVELOPE_BYTES = 180

/** What a transaction's resources cost. */
export interface Bill {
  /** What is charged in the end, with the rent. */
  readonly resourceFee: number
  readonly rent: number
  /** What a node would ask to be offered. The difference comes back. */
  readonly quote: number
}

/** A transaction that has not been signed. */
export interface Sketch {
  readonly func: xdr.HostFunction
  /** With blanks of the right size for signatures. */
  readonly entries: readonly Entry[]
  readonly parts: readonly Usage[]
  /** The ledger that it would land in. */
  readonly ledger: number
}

const total = <Part>(parts: readonly Part[], amount: (part: Part) => number) =>
  parts.reduce((sum, part) => sum + amount(part), 0)

const distinct = (keys: readonly xdr.LedgerKey[]) =>
  new Map(keys.map((key) => [encodeKey(key), key]))

/** Whether `whole` reads or writes every entry that `part` does. */
export function touchesAllOf(whole: Usage, part: Usage): boolean {
  const touched = distinct([...whole.readOnly, ...whole.readWrite])
  return [...part.readOnly, ...part.readWrite].every((key) => touched.has(encodeKey(key)))
}

/** Of parts that keep the same entries alive, the one that pays most. */
function payingForStorage(parts: readonly Usage[]): Usage[] {
  const dearest = new Map<string | Usage, Usage>()
  for (const part of parts.toSorted((a, b) => a.rent - b.rent || a.writeBytes - b.writeBytes))
    dearest.set(part.sharing ?? part, part)
  return [...dearest.values()]
}

/** Each entry leaves a nonce, which lives until its signature ends. */
function nonceOf(prices: Prices, { address, nonce, expiration }: Entry, ledger: number): Usage {
  const writeBytes = nonceBytes(address)
  const rent = prices.ofTemporaryEntry(writeBytes, expiration - ledger + 1)
  return { ...NO_USAGE, rent, writeBytes, readWrite: [nonceKey(address, nonce)] }
}

/** The bill of one transaction that does all of the parts. */
export async function billOf(network: Network, prices: Prices, sketch: Sketch): Promise<Bill> {
  const nonces = sketch.entries.map((entry) => nonceOf(prices, entry, sketch.ledger))
  const parts = [...sketch.parts, ...nonces]
  const restored = distinct(parts.flatMap((part) => part.restored))
  const written = distinct(parts.flatMap((part) => part.readWrite))
  const read = [...distinct(parts.flatMap((part) => part.readOnly))]
  const restoration = await restoring(network, prices, [...restored.values()])
  const storage = [...payingForStorage(parts), restoration]

  const footprint = {
    readOnly: read.flatMap(([id, key]) => (written.has(id) ? [] : key)),
    readWrite: [...written.values()],
  }
  const data = resourceData(footprint, {
    instructions: instructionsToDeclare(total(parts, (part) => part.instructions)),
    diskReadBytes: total(storage, (part) => part.diskReadBytes),
    writeBytes: total(storage, (part) => part.writeBytes),
    restored: [...written.keys()].flatMap((id, index) => (restored.has(id) ? index : [])),
  })
  const operation = invokeOperation(sketch.func, sketch.entries.map(entryToXdr))
  const transactionBytes = ENVELOPE_BYTES + operation.toXdr().length + data.toXdr().length
  const rent = Math.max(
    0,
    total(storage, (part) => part.rent),
  )
  const refundable = rent + prices.ofEvents(total(parts, (part) => part.eventBytes))
  return {
    resourceFee: prices.ofResources(declaredBy(data, transactionBytes)) + refundable,
    rent,
    quote: quoteFor(prices, operation, data, refundable),
  }
}
