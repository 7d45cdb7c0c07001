// Reads contract values as strictly as a contract does. A wrong shape throws `INVALID_XDR`.
import type * as xdr from '@stellar/stellar-sdk/xdr'
import { StarlatchError } from '../errors.ts'
import { fromScAddress } from './address.ts'
import { compareKeys } from './to-scval.ts'

type Value = xdr.ScVal | undefined

export function mismatch(expected: string): never {
  throw new StarlatchError('INVALID_XDR', `Expected a contract value that is ${expected}.`)
}

export const u32 = (value: Value): number =>
  value?.type === 'scvU32' ? value.u32 : mismatch('a u32')

export const u64 = (value: Value): bigint =>
  value?.type === 'scvU64' ? value.u64 : mismatch('a u64')

export const bool = (value: Value): boolean =>
  value?.type === 'scvBool' ? value.b : mismatch('a boolean')

export const i128 = (value: Value): bigint =>
  value?.type === 'scvI128' ? (value.i128.hi << 64n) + value.i128.lo : mismatch('an i128')

export const bytes = (value: Value): Uint8Array =>
  value?.type === 'scvBytes' ? value.bytes.value : mismatch('bytes')

export const string = (value: Value): string =>
  value?.type === 'scvString' ? value.str.toString() : mismatch('a string')

/** One character for each byte, so that strings are equal only if the contract finds them so. */
export const binaryString = (value: Value): string =>
  value?.type === 'scvString'
    ? Array.from(value.str.bytes, (byte) => String.fromCharCode(byte)).join('')
    : mismatch('a string')

export const symbol = (value: Value): string =>
  value?.type === 'scvSymbol' ? value.sym.toString() : mismatch('a symbol')

export const address = (value: Value): string =>
  value?.type === 'scvAddress' ? fromScAddress(value.address) : mismatch('an address')

export const vec = (value: Value): xdr.ScVal[] =>
  (value?.type === 'scvVec' && value.vec) || mismatch('a vector')

export const option = <T>(value: Value, read: (value: Value) => T): T | undefined =>
  value?.type === 'scvVoid' ? undefined : read(value)

export function map(value: Value): [xdr.ScVal, xdr.ScVal][] {
  const entries = (value?.type === 'scvMap' && value.map) || mismatch('a map')
  for (const [i, { key }] of entries.entries()) {
    const previous = entries[i - 1]
    if (previous && compareKeys(previous.key, key) >= 0) mismatch('a map with its keys in order')
  }
  return entries.map(({ key, val }) => [key, val])
}

export const struct = (value: Value): Record<string, Value> =>
  Object.fromEntries(map(value).map(([key, field]) => [symbol(key), field]))

/** A map's value under a symbol, whatever its other keys are. */
export const field = (value: Value, name: string): Value =>
  value?.type === 'scvMap'
    ? value.map?.find(({ key }) => key.type === 'scvSymbol' && key.sym.toString() === name)?.val
    : undefined

export function variant(value: Value): [name: string, ...fields: Value[]] {
  const [name, ...fields] = vec(value)
  return [symbol(name), ...fields]
}

/** What `read` returns, or `undefined` if the value has another shape. */
export function attempt<T>(read: () => T): T | undefined {
  try {
    return read()
  } catch (error) {
    if (error instanceof StarlatchError && error.code === 'INVALID_XDR') return undefined
    throw error
  }
}
