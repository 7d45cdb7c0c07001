// Strict base64. Node's own decoder is many times faster than the portable one, but skips what it
// cannot read, so its result counts only if it encodes to the same text again.
import { base64, base64urlnopad } from '@scure/base'
import { NodeBuffer } from './node-crypto.ts'

interface Codec {
  encode(bytes: Uint8Array): string
  decode(text: string): Uint8Array
  /** As `decode`, for bytes that are public and short-lived. On Node they stay in a shared block. */
  decodeScratch(text: string): Uint8Array
}

function codec(encoding: 'base64' | 'base64url', portable: typeof base64): Codec {
  if (!NodeBuffer) return { ...portable, decodeScratch: portable.decode }
  const Bytes = NodeBuffer
  function decodeScratch(text: string): Uint8Array {
    // Given an object with a `length`, Node would set that much memory aside.
    if (typeof text !== 'string') return portable.decode(text)
    const bytes = Bytes.from(text, encoding)
    return bytes.toString(encoding) === text ? bytes : portable.decode(text)
  }
  return {
    encode: (bytes) => Bytes.from(bytes).toString(encoding),
    decode: (text) => new Uint8Array(decodeScratch(text)),
    decodeScratch,
  }
}

export const base64Text = codec('base64', base64)

/** Without padding. */
export const base64UrlText = codec('base64url', base64urlnopad)
