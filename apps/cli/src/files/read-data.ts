import { formatAmount, isRealDay, StarlatchError } from '@starlatch/core'
import { parse as parseToml, TomlDate, TomlError } from 'smol-toml'
import { fileLabel, readText } from './read-text.ts'

/** A parser's own message quotes the text, which may hold a secret. Only the place is passed on. */
function syntaxFault(
  text: string,
  label: string,
  format: string,
  line: number | undefined,
): StarlatchError {
  let hint = ''
  if (/[“”‘’]/.test(text)) hint = ' It has curly quotes: use straight ones.'
  else if (/[\u00a0\u200b\u202f]/.test(text))
    hint = ' It has no-break or zero-width spaces: use plain ones.'
  else if (format === 'JSON' && /,\s*[}\]]/.test(text))
    hint = ' It has a comma before a closing bracket.'
  else if (format === 'JSON' && /^\s*(\/\/|#|\/\*)/m.test(text))
    hint = ' JSON has no comments. TOML has.'
  else if (/"([a-z]:|\.+)\\[^\\]/i.test(text)) hint = ' Write a path with / or with \\\\.'
  return new StarlatchError(
    'INVALID_INPUT',
    `${label} is not valid ${format}${line ? `, at line ${line}` : ''}.${hint}`,
  )
}

/** A JSON number without its exponent or trailing zeros, by moving digits: `1.50e3` is `1500`. */
function decimalText(source: string): string {
  const [, digits, fraction = '', exponent = '0'] =
    /^(-?\d+)(?:\.(\d+))?(?:e([+-]?\d{1,2}))?$/i.exec(source) ?? []
  if (digits === undefined) return source
  const places = fraction.length - Number(exponent)
  const scale = 10n ** BigInt(Math.max(0, -places))
  return formatAmount(BigInt(digits + fraction) * scale, Math.max(0, places))
}

/** Numbers come back as text, so that an amount never passes through a float. */
function fromJson(text: string, label: string): unknown {
  let fieldsKept = 0
  function revive(this: unknown, _key: string, value: unknown, context?: { source?: string }) {
    if (!Array.isArray(this)) fieldsKept++
    return typeof value === 'number' ? decimalText(context?.source ?? '') : value
  }
  let data: unknown
  try {
    data = JSON.parse(text, revive)
  } catch (error) {
    const line = Number(/\(line (\d+)/.exec((error as Error).message)?.[1])
    throw syntaxFault(text, label, 'JSON', line)
  }
  // The parser keeps the last of two fields with one name. It counts the whole text as a field too.
  const written = [...text.matchAll(/"(?:[^"\\]|\\.)*"\s*(:)?/g)].filter(([, colon]) => colon)
  if (written.length === fieldsKept - 1) return data
  throw new StarlatchError('INVALID_INPUT', `${label} gives a field twice in one object.`)
}

function plain(value: unknown, label: string): unknown {
  if (value instanceof TomlDate) return value.toISOString()
  if (typeof value === 'number' && !Number.isFinite(value)) return String(value)
  if (typeof value === 'number' && Number(value.toPrecision(15)) !== value) {
    throw new StarlatchError(
      'INVALID_INPUT',
      `${label} has a number with more than 15 digits. Put it in quotes.`,
    )
  }
  if (typeof value === 'number')
    return value.toLocaleString('en', { useGrouping: false, maximumFractionDigits: 40 })
  if (Array.isArray(value)) return value.map((item) => plain(item, label))
  return typeof value === 'object' && value
    ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, plain(item, label)]))
    : value
}

/** A string or a comment, which is skipped, or else a bare date's day. */
const TOML_DAYS =
  /"""[\s\S]*?"""|'''[\s\S]*?'''|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#.*|(?<![\w-])(\d{4}-\d\d-\d\d)/g

/** The parser reads February 30th as a day in March, and does not keep what was written. */
function assertRealDays(toml: string, label: string): void {
  for (const [, day] of toml.matchAll(TOML_DAYS)) {
    if (day && !isRealDay(day))
      throw new StarlatchError(
        'INVALID_INPUT',
        `${label} has the date ${day}, which does not exist.`,
      )
  }
}

/** A JSON or TOML object, told apart by its first character. */
export function parseData(text: string, label: string): Record<string, unknown> {
  if (text.trim() === '') throw new StarlatchError('INVALID_INPUT', `${label} is empty.`)
  if (/^\s*((\/\/|\/\*).*\n\s*)*\{/.test(text))
    return fromJson(text.trimEnd(), label) as Record<string, unknown>
  try {
    const data = parseToml(text)
    assertRealDays(text, label)
    return plain(data, label) as Record<string, unknown>
  } catch (error) {
    throw error instanceof TomlError ? syntaxFault(text, label, 'TOML', error.line) : error
  }
}

export const readData = async (path: string): Promise<Record<string, unknown>> =>
  parseData(await readText(path), fileLabel(path))
