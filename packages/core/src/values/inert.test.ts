import { describe, expect, test } from 'vitest'
import { money } from '../account/token-text.ts'
import { inertCell, inertText } from './inert.ts'

test('inert text shows what a terminal would obey, and keeps every letter', () => {
  expect(inertText('a\u001b[2J\u009b\u202e\u2028\n\tЯ助')).toBe(
    'a\\u{1b}[2J\\u{9b}\\u{202e}\\u{2028}\\u{a}\\u{9}Я助',
  )
})

test("a token's name is inert and short in a sentence", () => {
  const named = (symbol) => money({ tokens: { C: { symbol, decimals: 1 } } }, 'C', 65n)
  expect(named('USDC')).toBe('6.5 USDC')
  expect(named('\u202eMLX')).toBe('6.5 \\u{202e}MLX')
  expect(named('x'.repeat(10_000))).toHaveLength(85)
})

describe('a CSV cell', () => {
  test.each([
    ['=1+1', "'=1+1"],
    [' @SUM(A1)', "' @SUM(A1)"],
    ['a;=1+1', "a;'=1+1"],
    ['a;+1;-1', "a;'+1;'-1"],
    ['a;"=1+1', `a;'"=1+1`],
    ['a; ＝1+1', "a;' ＝1+1"],
    ['a\t=1+1', 'a\\u{9}=1+1'],
    ['a\r\n=1+1', "a\\u{d}\n'=1+1"],
    ['\u200b=1+1', '\\u{200b}=1+1'],
  ])('of %j starts no formula', (text, cell) => expect(inertCell(text)).toBe(cell))

  test.each(['', 'a;b', '1+1=2', 'Мой помощник', '2030-01-31T18:00:00Z'])(
    'of %j is left as it is',
    (text) => expect(inertCell(text)).toBe(text),
  )
})
