// The two forms of a P-256 signature: DER, which authenticators and OpenSSL use, and the host's.
import { p256 } from '@noble/curves/nist.js'
import { bytesToNumberBE, numberToBytesBE } from '@noble/curves/utils.js'
import { compareBytes } from './bytes.ts'

const { Fn } = p256.Point
const ORDER = numberToBytesBE(Fn.ORDER, 32)
const HALF_ORDER = numberToBytesBE(Fn.ORDER / 2n, 32)

/**
 * The integers of an ASN.1 signature. The curve library's DER reader is too strict for this: some
 * authenticators pad theirs with zeros, and some leave out the sign byte.
 */
function derIntegers(der: Uint8Array): Uint8Array[] | undefined {
  const field = (bytes: Uint8Array | undefined, tag: number) => {
    const length = bytes?.[1] ?? 0xff
    if (bytes?.[0] !== tag || length > 0x7f || length > bytes.length - 2) return undefined
    return { value: bytes.subarray(2, 2 + length), rest: bytes.subarray(2 + length) }
  }
  const sequence = field(der, 0x30)
  const r = field(sequence?.value, 0x02)
  const s = field(r?.rest, 0x02)
  return sequence && r && s && sequence.rest.length + s.rest.length === 0
    ? [r.value, s.value]
    : undefined
}

const halvesOf = (compact: Uint8Array) => [compact.slice(0, 32), compact.slice(32)] as const

/** As 32 bytes, if the integer is above 0 and below the curve's order. */
function scalarOf(integer: Uint8Array): Uint8Array | undefined {
  const start = integer.findIndex((byte) => byte !== 0)
  if (start < 0 || integer.length - start > 32) return undefined
  const scalar = new Uint8Array(32)
  scalar.set(integer.slice(start), 32 - (integer.length - start))
  return compareBytes(scalar, ORDER) < 0 ? scalar : undefined
}

const isLow = (s: Uint8Array) => compareBytes(s, HALF_ORDER) <= 0

export const hasLowS = (compact: Uint8Array): boolean => isLow(compact.slice(32))

/** From DER, or from R and S side by side, to the 64 bytes with a low S that the host verifies. */
export function compactSignature(bytes: Uint8Array): Uint8Array | undefined {
  const [r, s] = (derIntegers(bytes) ?? (bytes.length === 64 ? halvesOf(bytes) : [])).map(scalarOf)
  if (!r || !s) return undefined
  const compact = new Uint8Array(64)
  compact.set(r)
  compact.set(isLow(s) ? s : Fn.toBytes(Fn.neg(bytesToNumberBE(s))), 32)
  return compact
}

/** The curve library does this through big integers and hex, at a third of the cost of verifying. */
export function derSignature(compact: Uint8Array): Uint8Array {
  const der = [0x30, 0]
  for (const half of halvesOf(compact)) {
    const digits = half.slice(half.findIndex((byte) => byte !== 0))
    const sign = (digits[0] ?? 0) > 0x7f ? [0] : []
    der.push(0x02, sign.length + digits.length, ...sign, ...digits)
  }
  der[1] = der.length - 2
  return Uint8Array.from(der)
}
