// The limits and prices that the localnet runs with: the test network's.
import * as xdr from '@stellar/stellar-sdk/xdr'
import captured from './network-settings.json' with { type: 'json' }

const settings = captured.entries.flatMap((text) => {
  const data = xdr.LedgerEntryData.fromXdr(text, 'base64')
  return data.type === 'configSetting' ? [data] : []
})

export const settingEntries = settings.map((data) => {
  const configSettingId = xdr.ConfigSettingId[data.configSetting.type]
  return [
    xdr.LedgerKey.configSetting(new xdr.LedgerKeyConfigSetting({ configSettingId })),
    data,
  ] as const
})

type Setting = xdr.ConfigSettingEntry

export function setting<Type extends Setting['type']>(
  type: Type,
): Extract<Setting, { type: Type }> {
  const found = settings.find(({ configSetting }) => configSetting.type === type)
  if (!found) throw new Error(`The network settings lack ${type}.`)
  return found.configSetting as Extract<Setting, { type: Type }>
}

export const archivalSettings = setting('configSettingStateArchival').stateArchivalSettings
