// Builds contract values in the shapes that `#[contracttype]` gives Rust's types.
import * as xdr from '@stellar/stellar-sdk/xdr'
import { toScAddress } from './address.ts'
import { compareBytes } from './bytes.ts'

export const symbol = (name: string): xdr.ScVal => xdr.ScVal.scvSymbol(name)
export const string = (text: string): xdr.ScVal => xdr.ScVal.scvString(text)
export const bytes = (value: Uint8Array): xdr.ScVal => xdr.ScVal.scvBytes(value)
export const bool = (value: boolean): xdr.ScVal => xdr.ScVal.scvBool(value)

export const u32 = (value: number): xdr.ScVal => xdr.ScVal.scvU32(value)
export const u64 = (value: number | bigint): xdr.ScVal => xdr.ScVal.scvU64(BigInt(value))
export const vec = (items: xdr.ScVal[]): xdr.ScVal => xdr.ScVal.scvVec(items)
export const address = (value: string): xdr.ScVal => xdr.ScVal.scvAddress(toScAddress(value))

export const i128 = (value: bigint): xdr.ScVal =>
  xdr.ScVal.scvI128(new xdr.Int128Parts({ hi: value >> 64n, lo: BigInt.asUintN(64, value) }))

export const option = <T>(value: T | undefined, build: (value: T) => xdr.ScVal): xdr.ScVal =>
  value === undefined ? xdr.ScVal.scvVoid() : build(value)

export const variant = (name: string, ...fields: xdr.ScVal[]): xdr.ScVal =>
  vec([symbol(name), ...fields])

export const struct = (fields: Record<string, xdr.ScVal>): xdr.ScVal =>
  map(Object.entries(fields).map(([name, value]) => [symbol(name), value]))

/** A map in the host's key order. The host refuses any other. */
export const map = (entries: [xdr.ScVal, xdr.ScVal][]): xdr.ScVal =>
  xdr.ScVal.scvMap(
    entries
      .toSorted(([a], [b]) => compareKeys(a, b))
      .map(([key, val]) => new xdr.ScMapEntry({ key, val })),
  )

const SIGNED = ['scvI32', 'scvI64', 'scvI128', 'scvI256']

/** The host's order of values. It is not the order of their XDR, in which a length comes before the content. */
export function compareKeys(a: xdr.ScVal, b: xdr.ScVal): number {
  // Not by encoding them: a key within keys would be encoded again at each level.
  if (a.type !== b.type) return xdr.ScValType[a.type].value - xdr.ScValType[b.type].value
  const [left, right] = [itemsOf(a), itemsOf(b)]
  if (!left || !right) return compareBytes(sortBytes(a), sortBytes(b))
  for (const [i, item] of left.entries()) {
    const other = right[i]
    const order = other ? compareKeys(item, other) : 1
    if (order !== 0) return order
  }
  return left.length - right.length
}

function itemsOf(value: xdr.ScVal): xdr.ScVal[] | undefined {
  if (value.type === 'scvMap') return (value.map ?? []).flatMap(({ key, val }) => [key, val])
  return value.type === 'scvVec' ? (value.vec ?? []) : undefined
}

function sortBytes(value: xdr.ScVal): Uint8Array {
  if (value.type === 'scvSymbol' || value.type === 'scvString')
    return (value.type === 'scvSymbol' ? value.sym : value.str).bytes
  if (value.type === 'scvBytes') return value.bytes.value
  // With its sign bit flipped, a signed number sorts as its bytes do.
  return value
    .toXdr()
    .map((byte, i) => (i === 4 && SIGNED.includes(value.type) ? byte ^ 0x80 : byte))
}
