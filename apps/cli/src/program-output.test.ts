import { describe, expect, test } from 'vitest'
import { cli } from '#support'
import { jsonOutput, messageOutput, plainOutput, usageText } from './program-output.ts'

const NAME = 'a\u001b\u009b\u202e\u2028\nb'
const SHOWN = 'a\\u{1b}\\u{9b}\\u{202e}\\u{2028}\\u{a}b'

test('JSON output is printable, and parses to the true text', () => {
  const text = jsonOutput({ name: NAME, units: 5n })
  expect(text).toMatch(/^[ -~]+$/)
  expect(JSON.parse(text)).toEqual({ name: NAME, units: '5' })
})

test('plain output has only the line breaks that were meant', () => {
  expect(plainOutput([NAME, '', 'Я'])).toBe(`${SHOWN}\n\nЯ`)
  expect(messageOutput('2 faults:\n  \u001b')).toBe('2 faults:\n  \\u{1b}')
  expect(usageText("unknown 'pya'\n(Did you mean pay?)\n")).toBe(
    "unknown 'pya' (Did you mean pay?)",
  )
})

describe('a wrong command line', () => {
  test('is repeated short and inert, with what was expected', async () => {
    const argument = NAME + 'x'.repeat(100_000)
    const { code, stdout, stderr } = await cli(['activity', '--limit', argument, '--json'])
    expect(code).toBe(2)
    expect(stdout + stderr).toMatch(/^[ -~…\n]{1,1600}$/)
    for (const text of [stderr, JSON.parse(stdout).error]) {
      expect(text).toContain(SHOWN)
      expect(text).toContain('It must be a whole number from 1 to 200.')
    }
  })

  test('of 20,000 arguments is refused before it is parsed', async () => {
    const { code, stderr } = await cli(['explain', ...Array(20_000).fill('A')])
    expect([code, stderr]).toEqual([2, 'TOO_LARGE: There are more than 10000 arguments.\n'])
  })
})
