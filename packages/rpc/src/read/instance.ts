// What a contract's instance entry says about it.

import { bytesToHex, type ContractKind, knownCode, read, type TokenUnit } from '@starlatch/core'
import type * as xdr from '@stellar/stellar-sdk/xdr'
import { contractValue, type Entries, type StoredEntry } from './ledger.ts'
import { instanceKey } from './ledger-keys.ts'

export interface Instance {
  readonly wasmHash: string | undefined
  readonly kind: ContractKind
  /** It runs code that another contract names. */
  readonly isReference?: boolean
  /** A value of instance storage, by its symbol or its unit variant's name. */
  field(name: string): xdr.ScVal | undefined
}

/** A value that has been decoded is shared by all who read the same bytes, and so is what it says. */
const described = new WeakMap<xdr.ScVal, Instance>()

/** `undefined` if there is no such contract. */
export function instanceOf(entry: StoredEntry | undefined): Instance | undefined {
  const value = contractValue(entry)
  if (!value) return undefined
  const instance = described.get(value) ?? describe(value)
  described.set(value, instance)
  return instance
}

function describe(value: xdr.ScVal): Instance {
  if (value.type !== 'scvContractInstance')
    return { wasmHash: undefined, kind: 'unknown', field: () => undefined }
  const { executable, storage } = value.instance
  const wasmHash =
    executable.type === 'contractExecutableWasm' ? bytesToHex(executable.wasmHash.value) : undefined
  let names: (string | undefined)[] | undefined
  return {
    wasmHash,
    kind:
      executable.type === 'contractExecutableStellarAsset'
        ? 'asset'
        : (knownCode.get(wasmHash ?? '') ?? 'unknown'),
    isReference: executable.type === 'contractExecutableExternalRef',
    field(name) {
      names ??= storage?.map(({ key }) => nameOf(key)) ?? []
      return storage?.[names.indexOf(name)]?.val
    },
  }
}

function nameOf(key: xdr.ScVal): string | undefined {
  const symbol = key.type === 'scvVec' && key.vec?.length === 1 ? key.vec[0] : key
  return symbol?.type === 'scvSymbol' ? read.symbol(symbol) : undefined
}

export const ASSET_DECIMALS = 7

/** `XLM` for the native asset, and `CODE:ISSUER` for any other, since anyone can issue a "USDC". */
export function assetName(instance: Instance | undefined): string | undefined {
  const name =
    instance?.kind === 'asset'
      ? read.attempt(() => read.string(read.field(instance.field('METADATA'), 'name')))
      : undefined
  return name === 'native' ? 'XLM' : /^[A-Za-z\d]{1,12}:G[A-Z2-7]{55}$/.exec(name ?? '')?.[0]
}

export function describeContracts(entries: Entries, addresses: readonly string[]) {
  const contracts: Record<string, ContractKind> = {}
  const tokens: Record<string, TokenUnit> = {}
  const references: string[] = []
  for (const address of addresses) {
    const instance = instanceOf(entries.get(instanceKey(address)))
    const symbol = assetName(instance)
    contracts[address] = instance?.kind ?? 'missing'
    if (symbol) tokens[address] = { symbol, decimals: ASSET_DECIMALS }
    if (instance?.isReference) references.push(address)
  }
  return { contracts, tokens, references }
}
