import { isRealDay, StarlatchError } from '@starlatch/core'
import { parse, TomlDate, TomlError } from 'smol-toml'
import { assertSmall, decimalText } from './data-values.ts'
import { syntaxFault } from './syntax-fault.ts'

function numberText(value: number, label: string): string {
  if (!Number.isFinite(value) || Number(value.toPrecision(15)) === value)
    return decimalText(String(value))
  throw new StarlatchError(
    'INVALID_INPUT',
    `${label} has a number with more than 15 digits. Put it in quotes.`,
  )
}

function plain(value: unknown, label: string): unknown {
  if (value instanceof TomlDate) return value.toISOString()
  if (typeof value === 'number') return numberText(value, label)
  if (Array.isArray(value)) return value.map((item) => plain(item, label))
  return typeof value === 'object' && value
    ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, plain(item, label)]))
    : value
}

/**
 * In valid TOML: a string or a comment, which is skipped, or else a bare date's day. Each string must
 * end just where TOML ends it. Out of step, the search would try every quote against all that follows.
 */
const DAYS =
  /"""(?:[^\\]|\\.)*?"{3,5}|'''.*?'{3,5}|"(?:[^"\\]|\\.)*"|'[^']*'|#[^\n]*|(?<![\w-])(\d{4}-\d\d-\d\d)/gs

/** The parser reads February 30th as a day in March, and does not keep what was written. */
function assertRealDays(toml: string, label: string): void {
  for (const [, day] of toml.matchAll(DAYS)) {
    if (day && !isRealDay(day))
      throw new StarlatchError(
        'INVALID_INPUT',
        `${label} has the date ${day}, which does not exist.`,
      )
  }
}

/** Numbers and dates come back as text. */
export function fromToml(text: string, label: string): unknown {
  let data: unknown
  try {
    data = parse(text)
  } catch (error) {
    if (!(error instanceof TomlError)) throw error
    if (error.message.startsWith('Invalid TOML document: document contains excessively nested'))
      throw new StarlatchError('TOO_LARGE', `${label} is nested too deep, at line ${error.line}.`)
    throw syntaxFault(text, label, 'TOML', error.line)
  }
  // The parser bounds brackets, but not the tables that a key such as `a.b.c` makes.
  assertSmall(data, label)
  assertRealDays(text, label)
  return plain(data, label)
}
