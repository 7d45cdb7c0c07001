// What a contract's instance entry says about it.
import type * as xdr from '@stellar/stellar-sdk/xdr'
import { type CodeKind, knownCode } from '../account/known-code.ts'
import type { TokenUnit } from '../account/snapshot.ts'
import { bytesToHex } from '../values/bytes.ts'
import * as read from '../values/from-scval.ts'
import { contractValue, type StoredEntry } from './ledger.ts'

export interface Instance {
  readonly wasmHash: string | undefined
  /** `asset` is the host's built-in Stellar asset contract. */
  readonly kind: CodeKind | 'asset' | 'unknown'
  /** A value of instance storage, by its symbol or its unit variant's name. */
  field(name: string): xdr.ScVal | undefined
}

export function instanceOf(entry: StoredEntry | undefined): Instance | undefined {
  const value = contractValue(entry)
  if (value?.type !== 'scvContractInstance') return undefined
  const { executable, storage } = value.instance
  const wasmHash =
    executable.type === 'contractExecutableWasm' ? bytesToHex(executable.wasmHash.value) : undefined
  const nameOf = (key: xdr.ScVal) =>
    read.attempt(() =>
      read.symbol(key.type === 'scvVec' && key.vec?.length === 1 ? key.vec[0] : key),
    )
  return {
    wasmHash,
    kind:
      executable.type === 'contractExecutableStellarAsset'
        ? 'asset'
        : (knownCode.get(wasmHash ?? '') ?? 'unknown'),
    field: (name) => storage?.find(({ key }) => nameOf(key) === name)?.val,
  }
}

/** The unit of a Stellar asset contract. Anyone can issue a "USDC", so the symbol is for show only. */
export function assetUnit(instance: Instance | undefined): TokenUnit | undefined {
  if (instance?.kind !== 'asset') return undefined
  const metadata = read.struct(instance.field('METADATA'))
  const isNative = read.string(metadata.name) === 'native'
  const code = read.string(metadata.symbol)
  return {
    symbol: isNative ? 'XLM' : code.replace(/^XLM$/i, '$& (not the native one)'),
    decimals: 7,
  }
}
