import { base64, base64urlnopad } from '@scure/base'
import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { base64Text, base64UrlText } from './base64.ts'

function outcome(codec, text) {
  try {
    return codec.decode(text)
  } catch {
    return 'refused'
  }
}

test.each([
  ['base64', base64Text, base64],
  ['base64url', base64UrlText, base64urlnopad],
])('%s is as strict in Node as in a browser', (_, ours, portable) => {
  const text = fc.string({ unit: fc.constantFrom(...'AAQQgwz9+/-_= \n!Ł'), maxLength: 9 })
  const agrees = fc.property(text, fc.uint8Array(), (text, bytes) => {
    expect(outcome(ours, text)).toEqual(outcome(portable, text))
    expect(ours.encode(bytes)).toBe(portable.encode(bytes))
    expect(ours.decode(portable.encode(bytes))).toEqual(bytes)
  })
  fc.assert(agrees, { seed: 1, numRuns: 2000 })
})
