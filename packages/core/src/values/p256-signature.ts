import { p256 } from '@noble/curves/nist.js'
import { bytesToNumberBE } from '@noble/curves/utils.js'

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

/** From DER, or from R and S side by side, to the 64 bytes with a low S that the host verifies. */
export function compactSignature(bytes: Uint8Array): Uint8Array | undefined {
  const halves = bytes.length === 64 ? [bytes.subarray(0, 32), bytes.subarray(32)] : []
  const [r = 0n, s = 0n] = (derIntegers(bytes) ?? halves).map(bytesToNumberBE)
  const { Fn } = p256.Point
  if (!Fn.isValidNot0(r) || !Fn.isValidNot0(s)) return undefined
  return new p256.Signature(r, s > Fn.ORDER / 2n ? Fn.neg(s) : s).toBytes('compact')
}
