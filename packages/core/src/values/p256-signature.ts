// The two forms of a P-256 signature: DER, which authenticators and OpenSSL use, and the host's.
// Each view or copy of a byte array costs about a hundredth of a whole check, so this works in place.
import { p256 } from '@noble/curves/nist.js'
import { numberToBytesBE } from '@noble/curves/utils.js'
import { bytesToHex, scratchBytes } from './bytes.ts'

const { Fn } = p256.Point
const ORDER = numberToBytesBE(Fn.ORDER, 32)
const HALF_ORDER = numberToBytesBE(Fn.ORDER / 2n, 32)

const SEQUENCE = 0x30
const INTEGER = 0x02

/** A part of a byte array, from `start` up to before `end`. */
interface Span {
  readonly start: number
  readonly end: number
}

/** Where R and S are in the host's form. */
const R: Span = { start: 0, end: 32 }
const S: Span = { start: 32, end: 64 }

/** The value of the ASN.1 field that begins at `at`, if it has that tag and is all there. */
function fieldAt(der: Uint8Array, at: number, tag: number): Span | undefined {
  const length = der[at + 1] ?? 0xff
  const end = at + 2 + length
  const isWhole = der[at] === tag && length <= 0x7f && end <= der.length
  return isWhole ? { start: at + 2, end } : undefined
}

/**
 * The integers of an ASN.1 signature. The curve library's DER reader is too strict for this: some
 * authenticators pad theirs with zeros, and some leave out the sign byte.
 */
function derIntegers(der: Uint8Array): [r: Span, s: Span] | undefined {
  const sequence = fieldAt(der, 0, SEQUENCE)
  const r = sequence && fieldAt(der, sequence.start, INTEGER)
  const s = r && fieldAt(der, r.end, INTEGER)
  return r && s?.end === der.length && sequence?.end === der.length ? [r, s] : undefined
}

function withoutLeadingZeros(bytes: Uint8Array, { start, end }: Span): Span {
  let first = start
  while (first < end && bytes[first] === 0) first++
  return { start: first, end }
}

/** Below 0 if that half of a compact signature is less than `bound`, and above 0 if it is more. */
function compareHalf(compact: Uint8Array, half: Span, bound: Uint8Array): number {
  for (let i = 0; i < 32; i++) {
    const difference = (compact[half.start + i] as number) - (bound[i] as number)
    if (difference !== 0) return difference
  }
  return 0
}

/** Copies an integer into one half of `compact`. Says whether it is above 0 and below the curve's order. */
function putScalar(compact: Uint8Array, half: Span, bytes: Uint8Array, integer: Span): boolean {
  const { start, end } = withoutLeadingZeros(bytes, integer)
  if (start === end || end - start > 32) return false
  for (let i = start; i < end; i++) compact[half.end - end + i] = bytes[i] as number
  return compareHalf(compact, half, ORDER) < 0
}

/** Whether S is in the lower half of its range, as the host requires. `compact` has 64 bytes. */
export const hasLowS = (compact: Uint8Array): boolean => compareHalf(compact, S, HALF_ORDER) <= 0

/** From DER, or from R and S side by side, to the 64 bytes with a low S that the host verifies. */
export function compactSignature(bytes: Uint8Array): Uint8Array | undefined {
  const [r, s] = derIntegers(bytes) ?? (bytes.length === 64 ? [R, S] : [])
  if (!r || !s) return undefined
  const compact = new Uint8Array(64)
  if (!putScalar(compact, R, bytes, r) || !putScalar(compact, S, bytes, s)) return undefined
  if (hasLowS(compact)) return compact
  const highS = BigInt(`0x${bytesToHex(compact.slice(S.start))}`)
  compact.set(Fn.toBytes(Fn.neg(highS)), S.start)
  return compact
}

/** The curve library does this through big integers and hex, at a third of the cost of verifying. */
export function derSignature(compact: Uint8Array): Uint8Array {
  const der = [SEQUENCE, 0]
  for (const half of [R, S]) {
    const { start, end } = withoutLeadingZeros(compact, half)
    // An integer has at least one byte, and a first bit that is set would make it negative.
    const needsZero = start === end || (compact[start] as number) > 0x7f
    der.push(INTEGER, end - start + (needsZero ? 1 : 0))
    if (needsZero) der.push(0)
    for (let i = start; i < end; i++) der.push(compact[i] as number)
  }
  der[1] = der.length - 2
  const bytes = scratchBytes(der.length)
  bytes.set(der)
  return bytes
}
