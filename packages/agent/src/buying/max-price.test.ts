import { expect, test } from 'vitest'
import { codeOf, testKey } from '#support'
import { parseMaxPrice } from './max-price.ts'

const asset = `1INCH:${testKey().publicKey}`

test.each([
  ['0.50 USDC', { USDC: '0.50' }],
  [' 0.50usdc\u200e', { usdc: '0.50' }],
  ['.5\u00a0USDC', { USDC: '.5' }],
  ['USDC 0.50', { USDC: '0.50' }],
  ['USDC=0.50', { USDC: '0.50' }],
  ['USDC: 1', { USDC: '1' }],
  [`2 ${asset}`, { [asset]: '2' }],
  ['1 USDC, 2 XLM', { USDC: '1', XLM: '2' }],
  ['USDC=1,XLM=2', { USDC: '1', XLM: '2' }],
])('%j is a most-to-pay', (text, price) => {
  expect(parseMaxPrice(text)).toEqual(price)
})

test.each([
  ...['', '0.50', '$0.50', 'USDC', '0,50 USDC', '1,000 XLM', '1 000 XLM', '-1 XLM', '1e3 XLM'].map(
    (text) => [text, 'INVALID_AMOUNT'],
  ),
  ['1 XLM, 2 XLM', 'INVALID_INPUT'],
  ['1'.repeat(2001), 'TOO_LARGE'],
])('%j is refused, not guessed at', async (text, code) => {
  expect(await codeOf(() => parseMaxPrice(text))).toBe(code)
})
