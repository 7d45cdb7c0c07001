// The network's settings that matter to us. Validators can change each, so none is assumed.
import { SECONDS_PER_LEDGER } from '@starlatch/core'
import * as xdr from '@stellar/stellar-sdk/xdr'
import { cached } from '../link/cached.ts'
import { linkOf } from '../link/link.ts'
import { isNodeFault, type Network, nodeFault } from '../transport/rpc.ts'
import { readEntries } from './ledger.ts'

const MAX_AGE_MS = 10 * 60_000
/** The least that the host charges as `rentFee1Kb`. */
const MIN_RENT_FEE_1KB = 1000

export interface NetworkSettings {
  /** The longest life of an entry, in ledgers. */
  readonly maxEntryTtl: number
  /** The ledgers that a new or restored persistent entry pays for at once. */
  readonly minPersistentTtl: number
  /** The same for a temporary entry. The chain remembers a nonce for at least this long. */
  readonly minTemporaryTtl: number
  /** The time between ledgers that validators aim at. */
  readonly ledgerSeconds: number
  /** In stroops: the rent for one persistent byte and one ledger. */
  readonly rentPerByteLedger: number
  /** In stroops: what each extension of an entry's life costs besides the rent. */
  readonly extensionFee: number
  /** The most that a transaction's events and result may take together. */
  readonly maxEventBytes: number
}

const TYPES = [
  'configSettingStateArchival',
  'configSettingScpTiming',
  'configSettingContractLedgerCostV0',
  'configSettingLiveSorobanStateSizeWindow',
  'configSettingContractEventsV0',
] as const

type Setting<Type> = Extract<xdr.ConfigSettingEntry, { type: Type }>

/** The ledger key of one of the network's settings. */
export const settingKey = (type: xdr.ConfigSettingEntry['type']): xdr.LedgerKey =>
  xdr.LedgerKey.configSetting(
    new xdr.LedgerKeyConfigSetting({ configSettingId: xdr.ConfigSettingId[type] }),
  )

/** The host's `compute_rent_write_fee_per_1kb`: rent rises with the size of the network's state. */
export function rentFee1Kb(
  cost: xdr.ConfigSettingContractLedgerCostV0,
  sizes: readonly bigint[],
): number {
  const size = sizes.reduce((total, sample) => total + Number(sample), 0) / (sizes.length || 1)
  const fullness = size / Number(cost.sorobanStateTargetSizeBytes)
  const low = Number(cost.rentFee1KbSorobanStateSizeLow)
  const high = Number(cost.rentFee1KbSorobanStateSizeHigh)
  const fee =
    fullness < 1
      ? low + (high - low) * fullness
      : high + (high - low) * (fullness - 1) * cost.sorobanStateRentFeeGrowthFactor
  return Math.max(fee, MIN_RENT_FEE_1KB)
}

const load = cached(async (network): Promise<NetworkSettings> => {
  const entries = await readEntries(network, TYPES.map(settingKey))
  /** A newer protocol may change a setting's form. Most have a fallback, so that is no reason to stop. */
  function setting<Type extends (typeof TYPES)[number]>(type: Type): Setting<Type> | undefined {
    try {
      const data = entries.get(settingKey(type))?.data
      const found = data?.type === 'configSetting' ? data.configSetting : undefined
      return found?.type === type ? (found as Setting<Type>) : undefined
    } catch (error) {
      if (isNodeFault(error)) return undefined
      throw error
    }
  }
  const archival = setting('configSettingStateArchival')?.stateArchivalSettings
  if (!archival) throw nodeFault("left out the network's archival settings.")
  const timing = setting('configSettingScpTiming')?.contractScpTiming
  const cost = setting('configSettingContractLedgerCostV0')?.contractLedgerCost
  const sizes = setting('configSettingLiveSorobanStateSizeWindow')?.liveSorobanStateSizeWindow
  const events = setting('configSettingContractEventsV0')?.contractEvents
  const fee1Kb = cost ? rentFee1Kb(cost, sizes ?? []) : MIN_RENT_FEE_1KB
  const ledgerSeconds =
    (timing?.ledgerTargetCloseTimeMilliseconds ?? 0) / 1000 || SECONDS_PER_LEDGER
  linkOf(network).chain.ledgerSeconds = ledgerSeconds
  return {
    maxEntryTtl: archival.maxEntryTtl,
    minPersistentTtl: archival.minPersistentTtl,
    minTemporaryTtl: archival.minTemporaryTtl,
    ledgerSeconds,
    rentPerByteLedger: fee1Kb / 1024 / Number(archival.persistentRentRateDenominator),
    extensionFee: Number(cost?.feeWriteLedgerEntry ?? 0),
    maxEventBytes: events?.txMaxContractEventsSizeBytes ?? Number.POSITIVE_INFINITY,
  }
})

/** As they were last read, however long ago. That serves for an estimate, and never for a check. */
export const lastSettings = (network: Network): Promise<NetworkSettings> =>
  load(network, Number.POSITIVE_INFINITY)

/** They are read at most once in ten minutes. */
export const networkSettings = (network: Network): Promise<NetworkSettings> =>
  load(network, MAX_AGE_MS)
