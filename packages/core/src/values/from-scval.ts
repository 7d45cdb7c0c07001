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

export const i128 = (value: Value): bigint =>
  value?.type === 'scvI128' ? (value.i128.hi << 64n) + value.i128.lo : mismatch('an i128')

export const bytes = (value: Value): Uint8Array =>
  value?.type === 'scvBytes' ? value.bytes.value : mismatch('bytes')

export const string = (value: Value): string =>
  value?.type === 'scvString' ? value.str.toString() : mismatch('a string')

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
