import { quote, StarlatchError } from '@starlatch/core'
import { assertSmall, decimalText } from './data-values.ts'
import { lineAt, syntaxFault } from './syntax-fault.ts'

function hasStrayToken(text: string): boolean {
  try {
    JSON.parse(text)
    return false
  } catch (error) {
    return (error as Error).message.startsWith('Unexpected token')
  }
}

/**
 * The parser names no place for a stray word such as `NaN`. It is where the shortest start of the
 * text that has the same fault ends, which halving finds in 20 tries for the largest file.
 */
function faultOffset(text: string, { message }: Error): number {
  if (!hasStrayToken(text)) return Number(/ at position (\d+)/.exec(message)?.[1] ?? text.length)
  let good = 0
  let bad = text.length
  while (bad - good > 1) {
    const middle = Math.floor((good + bad) / 2)
    if (hasStrayToken(text.slice(0, middle))) bad = middle
    else good = middle
  }
  return good
}

/** In valid JSON: a brace, or a string with the colon that makes it a field's name. */
const BRACES_AND_STRINGS = /[{}]|("(?:[^"\\]|\\.)*")\s*(:)?/g

/** The parser keeps the last of two fields with one name, and the first may be the limit that is meant. */
function assertNoRepeats(json: string, label: string): void {
  const open: Set<string>[] = []
  for (const { 0: token, 1: written = '', 2: colon, index } of json.matchAll(BRACES_AND_STRINGS)) {
    if (token === '{') open.push(new Set())
    if (token === '}') open.pop()
    if (!colon) continue
    const name: string = JSON.parse(written)
    if (open.at(-1)?.has(name)) {
      throw new StarlatchError(
        'INVALID_INPUT',
        `${label} gives a field twice in one object: ${quote(name, 40)}, at line ${lineAt(json, index)}.`,
      )
    }
    open.at(-1)?.add(name)
  }
}

/** Numbers come back as text, so that an amount never passes through a float. */
export function fromJson(text: string, label: string): unknown {
  let data: unknown
  try {
    data = JSON.parse(text)
  } catch (error) {
    throw syntaxFault(text, label, 'JSON', lineAt(text, faultOffset(text, error as Error)))
  }
  // With a reviver the parser recurses, so that pass comes last.
  assertSmall(data, label)
  assertNoRepeats(text, label)
  return JSON.parse(text, (_key, value, context?: { source?: string }) =>
    typeof value === 'number' ? decimalText(context?.source ?? '') : value,
  )
}
