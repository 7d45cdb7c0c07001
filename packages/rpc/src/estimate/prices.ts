// The network's prices, and the host's formulas for a fee (`fees.rs` in soroban-env-host). All is in stroops.
import type * as xdr from '@stellar/stellar-sdk/xdr'
import * as z from 'zod/mini'
import { ask } from '../link/ask.ts'
import { readEntries } from '../read/ledger.ts'
import { rentFee1Kb, settingKey } from '../read/settings.ts'
import { BASE_FEE } from '../send/fees.ts'
import { isNodeFault, type Network, nodeFault } from '../transport/rpc.ts'

/** History keeps each transaction's result, which counts as this many bytes. */
const RESULT_BYTES = 300
/** The entry that holds another entry's life. */
const TTL_ENTRY_BYTES = 48

/** What a transaction declares. It pays for that, whatever it goes on to use. */
export interface Declared {
  readonly instructions: number
  readonly diskReadEntries: number
  readonly diskReadBytes: number
  readonly writeEntries: number
  readonly writeBytes: number
  readonly transactionBytes: number
}

/** What a network charges now. */
export interface Prices {
  /** The longest life of an entry, in ledgers. */
  readonly maxEntryTtl: number
  /** The part of a resource fee that is never given back. */
  ofResources(declared: Declared): number
  /** For so many bytes of events and of returned value. */
  ofEvents(bytes: number): number
  /** The rent of a new temporary entry. It pays for at least the network's shortest life. */
  ofTemporaryEntry(bytes: number, ledgers: number): number
}

const SETTINGS = [
  'configSettingContractComputeV0',
  'configSettingContractLedgerCostV0',
  'configSettingContractLedgerCostExtV0',
  'configSettingContractHistoricalDataV0',
  'configSettingContractEventsV0',
  'configSettingContractBandwidthV0',
  'configSettingStateArchival',
  'configSettingLiveSorobanStateSizeWindow',
] as const

const perKb = (bytes: number, price: bigint) => Math.ceil((bytes * Number(price)) / 1024)

/** They are not cached: rent follows the size of the network's state, and a node's quote is taken apart with them. */
export async function readPrices(network: Network): Promise<Prices> {
  const entries = await readEntries(network, SETTINGS.map(settingKey))
  function setting<Name extends (typeof SETTINGS)[number]>(name: Name) {
    const data = entries.get(settingKey(name))?.data
    if (data?.type !== 'configSetting' || data.configSetting.type !== name)
      throw nodeFault("left out some of the network's prices.")
    return data.configSetting as Extract<xdr.ConfigSettingEntry, { type: Name }>
  }
  const compute = setting('configSettingContractComputeV0').value
  const ledger = setting('configSettingContractLedgerCostV0').value
  const { feeWrite1Kb } = setting('configSettingContractLedgerCostExtV0').value
  const { feeHistorical1Kb } = setting('configSettingContractHistoricalDataV0').value
  const { feeContractEvents1Kb } = setting('configSettingContractEventsV0').value
  const { feeTxSize1Kb } = setting('configSettingContractBandwidthV0').value
  const archival = setting('configSettingStateArchival').value
  const stateSizes = setting('configSettingLiveSorobanStateSizeWindow').value
  const rent1Kb = Math.ceil(rentFee1Kb(ledger, stateSizes))
  const extensionFee = Number(ledger.feeWriteLedgerEntry) + perKb(TTL_ENTRY_BYTES, feeWrite1Kb)

  return {
    maxEntryTtl: archival.maxEntryTtl,
    ofResources: (declared) =>
      Math.ceil(
        (declared.instructions * Number(compute.feeRatePerInstructionsIncrement)) / 10_000,
      ) +
      declared.diskReadEntries * Number(ledger.feeDiskReadLedgerEntry) +
      declared.writeEntries * Number(ledger.feeWriteLedgerEntry) +
      perKb(declared.diskReadBytes, ledger.feeDiskRead1Kb) +
      perKb(declared.writeBytes, feeWrite1Kb) +
      perKb(declared.transactionBytes + RESULT_BYTES, feeHistorical1Kb) +
      perKb(declared.transactionBytes, feeTxSize1Kb),
    ofEvents: (bytes) => perKb(bytes, feeContractEvents1Kb),
    ofTemporaryEntry(bytes, ledgers) {
      const life = Math.max(ledgers, archival.minTemporaryTtl)
      const rent = (bytes * rent1Kb * life) / 1024 / Number(archival.tempRentRateDenominator)
      return Math.ceil(rent) + extensionFee
    },
  }
}

/** What a place in a ledger has cost of late, for one operation: the median of the last 50 ledgers. */
export async function usualInclusionFee(network: Network): Promise<number> {
  const stroops = z.string().check(z.regex(/^\d{1,15}$/))
  const reply = z.object({ sorobanInclusionFee: z.object({ p50: stroops }) })
  // A call is sent without the statistics too, so it is estimated without them.
  const stats = await ask(network, 'getFeeStats', undefined, reply).catch((error) =>
    isNodeFault(error) ? undefined : Promise.reject(error),
  )
  return Math.max(BASE_FEE, Number(stats?.sorobanInclusionFee.p50 ?? 0))
}
