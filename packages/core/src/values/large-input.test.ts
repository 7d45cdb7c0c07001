// Nothing here is timed. The inputs are so large that work which outgrows them would never end.
import * as xdr from '@stellar/stellar-sdk/xdr'
import { describe, expect, test } from 'vitest'
import { parseKey } from '../account/key-text.ts'
import { parseAddress } from './address.ts'
import { formatAmount, parseAmount } from './amount.ts'
import { compareBytes } from './bytes.ts'
import { sizeFault } from './data-size.ts'
import { parseDomain } from './domain.ts'
import { parseDuration } from './duration.ts'
import { storedName } from './rule-name.ts'
import { firstFew } from './text.ts'
import { parseTime } from './time.ts'
import * as sc from './to-scval.ts'
import { parseUrl } from './url.ts'

const many = (text) => text.repeat(1_000_000)
const nested = (depth) => JSON.parse(`${'['.repeat(depth)}1${']'.repeat(depth)}`)

test.each([
  ['an amount', () => parseAmount(many('9'), 7), 'INVALID_AMOUNT'],
  ['a duration', () => parseDuration(`1${many(' ')}1`, 'It'), 'INVALID_DURATION'],
  ['a time', () => parseTime(`2030-01-31T18:00:00.${many('1')}x`, 'It'), 'INVALID_INPUT'],
  ['an address', () => parseAddress(many('G'), 'GMC', 'It'), 'INVALID_ADDRESS'],
  ['a domain', () => parseDomain(`${many('a')}!`, 'It'), 'INVALID_DOMAIN'],
  ['a key', () => parseKey(`${many('a')}:b`), 'INVALID_KEY'],
  ['a URL', () => parseUrl(`https://a.example${many('/')}x`, 'It'), 'INVALID_INPUT'],
  ["a URL's host", () => parseUrl(`http://${'a.'.repeat(4000)}b`, 'It'), 'INVALID_INPUT'],
])('%s that is huge gets a short refusal', (_what, read, code) => {
  expect(read).toThrow(expect.objectContaining({ code }))
  expect(read).toThrow(/^.{1,400}$/)
})

test('an amount with a million zeros after its point is written', () => {
  expect(formatAmount(10n, 1_000_002) === `0.${many('0')}1`).toBe(true)
})

describe("a rule's name", () => {
  test('is counted in bytes, once its accents are joined and its spaces are cut', () => {
    expect(storedName('Мой помощник').bytes).toBe(23)
    expect(storedName(' Cafe\u0301 ')).toEqual({ text: 'Café', bytes: 5 })
  })

  test('with two million accents is counted', () => {
    expect(storedName(`a${many('\u0301\u0316')}`).bytes).toBe(4_000_001)
  })
})

describe('parsed data', () => {
  test('may be 64 levels deep, and no more', () => {
    expect(sizeFault(nested(64))).toBeUndefined()
    expect(sizeFault(nested(65))).toMatch(/more than 64 levels/)
    expect(sizeFault(nested(100_000))).toMatch(/more than 64 levels/)
  })

  test('may have 50,000 values in all, and no more', () => {
    const withValues = (count) => ({ a: Array(count - 3).fill(null), b: { c: '' } })
    expect(sizeFault(withValues(50_000))).toBeUndefined()
    expect(sizeFault(withValues(50_001))).toMatch(/more than 50000 values/)
  })
})

test('a list in a message stops after 20 items', () => {
  const items = Array.from({ length: 1000 }, (_, i) => String(i))
  expect(firstFew(items.slice(0, 20))).toEqual(items.slice(0, 20))
  expect(firstFew(items)).toEqual([...items.slice(0, 20), 'and 980 more'])
})

describe('keys of different types', () => {
  test('are in the order of their XDR', () => {
    const keys = [sc.symbol('a'), sc.map([]), sc.u64(0), xdr.ScVal.scvVoid(), sc.vec([]), sc.u32(9)]
    expect(keys.toSorted(sc.compareKeys)).toEqual(
      keys.toSorted((a, b) => compareBytes(a.toXdr(), b.toXdr())),
    )
  })

  test('are ordered without a look inside them', () => {
    let deep = sc.u32(0)
    for (let i = 0; i < 100_000; i++) deep = sc.vec([deep])
    expect(sc.compareKeys(sc.u32(0), deep)).toBeLessThan(0)
  })
})
