// A chain's limits and prices. They are ledger entries, copied from a public network at the start.
import * as xdr from '@stellar/stellar-sdk/xdr'
import mainnet from './mainnet-settings.json' with { type: 'json' }
import type { LookUp } from './store.ts'
import testnet from './testnet-settings.json' with { type: 'json' }

/** The network whose limits and prices a localnet has. */
export type Prices = 'mainnet' | 'testnet'

type Setting = xdr.ConfigSettingEntry

const keyOf = (type: Setting['type']) =>
  xdr.LedgerKey.configSetting(
    new xdr.LedgerKeyConfigSetting({ configSettingId: xdr.ConfigSettingId[type] }),
  )

/** The entries that a new chain starts with. */
export const settingEntries = (prices: Prices) =>
  ({ mainnet, testnet })[prices].entries.flatMap((text) => {
    const data = xdr.LedgerEntryData.fromXdr(text, 'base64')
    return data.type === 'configSetting' ? [[keyOf(data.configSetting.type), data] as const] : []
  })

/** One setting of the chain that `lookUp` reads. */
export function setting<Type extends Setting['type']>(
  lookUp: LookUp,
  type: Type,
): Extract<Setting, { type: Type }> {
  const stored = lookUp(keyOf(type).toXdr())
  const data = stored && xdr.LedgerEntry.fromXdr(stored.entry).data
  if (data?.type !== 'configSetting') throw new Error(`The network settings lack ${type}.`)
  return data.configSetting as Extract<Setting, { type: Type }>
}

export const archivalSettings = (lookUp: LookUp): xdr.StateArchivalSettings =>
  setting(lookUp, 'configSettingStateArchival').stateArchivalSettings
