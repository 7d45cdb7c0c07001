// Strict base64. Node's own decoder is many times faster than the portable one, but skips what it
// cannot read, so its result counts only if it encodes to the same text again.
import { base64, base64urlnopad } from '@scure/base'
import { NodeBuffer } from './node-crypto.ts'

function codec(encoding: 'base64' | 'base64url', portable: typeof base64) {
  if (!NodeBuffer) return portable
  return {
    encode: (bytes: Uint8Array) => NodeBuffer.from(bytes).toString(encoding),
    decode(text: string): Uint8Array {
      const bytes = NodeBuffer.from(text, encoding)
      return bytes.toString(encoding) === text ? new Uint8Array(bytes) : portable.decode(text)
    },
  }
}

export const base64Text = codec('base64', base64)

/** Without padding. */
export const base64UrlText = codec('base64url', base64urlnopad)
