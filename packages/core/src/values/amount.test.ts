import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { formatAmount, MAX_I128, parseAmount } from './amount.ts'

test.each([
  ['6.5', 65_000_000n],
  [' 6.50000000000 ', 65_000_000n],
  ['.0000001', 1n],
  ['10.', 100_000_000n],
  ['\u200e6.5\u202c\u00a0', 65_000_000n],
  ['0', 0n],
  [7n, 7n],
])('%s is %s stroops', (amount, units) => {
  expect(parseAmount(amount, 7)).toBe(units)
})

test.each([
  [6.5, /string/],
  ['0.00000001', /7 decimal places/],
  ['1,5', /comma/],
  ['1.000,50', /comma/],
  ['1.000.000', /between thousands/],
  ['1\u202f000', /between thousands/],
  ["1'000", /between thousands/],
  ['$5', /no name or sign/],
  ['5 XLM', /no name or sign/],
  ['5k', /no name or sign/],
  ['٥', /digits 0 to 9/],
  ['５', /digits 0 to 9/],
  ['1\u200b0', /invisible/],
  ['\u202e01', /invisible/],
  ['1e3', /digits/],
  ['', /digits/],
  ['.', /digits/],
  ['-1', /negative/],
  ['-0.5', /negative/],
  ['-.5', /negative/],
  [MAX_I128 + 1n, /larger/],
])('%s is refused with its cause, never rounded', (amount, cause) => {
  expect(() => parseAmount(amount, 7)).toThrow(cause)
})

test('an amount without its decimals is refused, not taken in the smallest unit', () => {
  expect(() => parseAmount('5', undefined)).toThrow(/decimals/)
})

test('formatting and parsing are inverse', () => {
  const holds = (units, decimals) => parseAmount(formatAmount(units, decimals), decimals) === units
  fc.assert(fc.property(fc.bigInt(0n, MAX_I128), fc.nat(38), holds), { seed: 1 })
})
