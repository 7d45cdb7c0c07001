import { describe, expect, test } from 'vitest'
import { inertJson } from './json.ts'

describe('inert JSON', () => {
  test.each([
    ['ESC', '\u001b', '\\u001b'],
    ['DEL', '\u007f', '\\u007f'],
    ['the one-byte CSI', '\u009b', '\\u009b'],
    ['a right-to-left override', '\u202e', '\\u202e'],
    ['a line separator', '\u2028', '\\u2028'],
    ['a paragraph separator', '\u2029', '\\u2029'],
    ['an invisible tag letter', '\u{e0041}', '\\udb40\\udc41'],
    ['half a pair', '\ud800', '\\ud800'],
  ])('escapes %s in names and values, and parses to the true text', (_what, char, written) => {
    const value = { [`a${char}`]: [`\\${char}b`] }
    expect(inertJson(value)).toBe(`{"a${written}":["\\\\${written}b"]}`)
    expect(JSON.parse(inertJson(value))).toEqual(value)
  })

  test('leaves the letters of every script as they are', () => {
    const value = { name: 'Мой помощник 助手 مساعد 🙂', count: 1 }
    expect(inertJson(value)).toBe(JSON.stringify(value))
  })

  test('escapes what a replacer returns', () => {
    const replacer = (_key, item) => (typeof item === 'bigint' ? `${item}\u202e` : item)
    expect(inertJson([5n], replacer)).toBe('["5\\u202e"]')
  })
})
