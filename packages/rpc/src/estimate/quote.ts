// A node quotes one sum for a simulation, with margins in it. This takes the sum apart again.
// It is the one place that knows those margins: `default_adjustment` in soroban-simulation.
import * as xdr from '@stellar/stellar-sdk/xdr'
import type { Declared, Prices } from './prices.ts'

const INSTRUCTIONS = { factor: 1.04, atLeast: 50_000 }
const TRANSACTION_BYTES = { factor: 1.1, atLeast: 500 }
const REFUNDABLE_FACTOR = 1.15

/** A node prices the largest envelope that could hold the operation, with 20 signatures. This is all but the operation and its data. */
const LARGEST_ENVELOPE_BYTES = 1864

type Margin = typeof INSTRUCTIONS

const withMargin = (value: number, { factor, atLeast }: Margin) =>
  Math.max(value + atLeast, Math.floor(value * factor))

/** The instructions that a node tells a transaction to declare, if it uses so many. */
export const instructionsToDeclare = (used: number): number => withMargin(used, INSTRUCTIONS)

/** The instructions that a simulation used. */
export function instructionsUsed({ resources }: xdr.SorobanTransactionData): number {
  const { factor, atLeast } = INSTRUCTIONS
  const used = Math.min(resources.instructions - atLeast, resources.instructions / factor)
  return Math.max(0, Math.round(used))
}

/** The archived entries that a call restores on its way. */
export function restoredBy({ ext, resources }: xdr.SorobanTransactionData): xdr.LedgerKey[] {
  const indexes = ext.type === 'resourceExt' ? ext.value.archivedSorobanEntries : []
  return indexes.flatMap((index) => resources.footprint.readWrite[index] ?? [])
}

/** Contracts' live entries are in memory. Classic entries and archived ones are read from disk. */
const isClassic = ({ type }: xdr.LedgerKey) => type !== 'contractData' && type !== 'contractCode'

/** What a transaction of so many bytes declares with this data. */
export function declaredBy(data: xdr.SorobanTransactionData, transactionBytes: number): Declared {
  const { footprint, instructions, diskReadBytes, writeBytes } = data.resources
  const classic = [...footprint.readOnly, ...footprint.readWrite].filter(isClassic)
  return {
    instructions,
    diskReadEntries: classic.length + restoredBy(data).length,
    diskReadBytes,
    writeEntries: footprint.readWrite.length,
    writeBytes,
    transactionBytes,
  }
}

/** The part of a node's quote that is neither rent nor events. */
function fixedPart(prices: Prices, operation: xdr.OperationBody, data: xdr.SorobanTransactionData) {
  // It counts the list of archived entries even if there is none.
  const emptyList = data.ext.type === 'v0' ? 4 : 0
  const bytes = LARGEST_ENVELOPE_BYTES + operation.toXdr().length + data.toXdr().length + emptyList
  return prices.ofResources(declaredBy(data, withMargin(bytes, TRANSACTION_BYTES)))
}

/** The rent and the fee for events that a simulation came to. `operation` has the entries that it recorded. */
export const refundableIn = (
  prices: Prices,
  operation: xdr.OperationBody,
  data: xdr.SorobanTransactionData,
): number =>
  Math.ceil((Number(data.resourceFee) - fixedPart(prices, operation, data)) / REFUNDABLE_FACTOR)

/** The resource fee that a node would quote, which a payer must be able to offer. */
export const quoteFor = (
  prices: Prices,
  operation: xdr.OperationBody,
  data: xdr.SorobanTransactionData,
  refundable: number,
): number => fixedPart(prices, operation, data) + Math.floor(refundable * REFUNDABLE_FACTOR)

/** Resource data with no fee in it. */
export const resourceData = (
  footprint: Record<'readOnly' | 'readWrite', xdr.LedgerKey[]>,
  { instructions = 0, diskReadBytes = 0, writeBytes = 0, restored = [] as number[] } = {},
): xdr.SorobanTransactionData =>
  new xdr.SorobanTransactionData({
    ext:
      restored.length === 0
        ? xdr.SorobanTransactionDataExt.v0()
        : xdr.SorobanTransactionDataExt.resourceExt(
            new xdr.SorobanResourcesExtV0({ archivedSorobanEntries: restored }),
          ),
    resources: new xdr.SorobanResources({
      footprint: new xdr.LedgerFootprint(footprint),
      instructions,
      diskReadBytes,
      writeBytes,
    }),
    resourceFee: 0n,
  })
