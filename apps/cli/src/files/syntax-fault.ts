// What to tell a person whose JSON or TOML does not parse.
import { StarlatchError } from '@starlatch/core'

type Format = 'JSON' | 'TOML'

/**
 * The usual slips, and the one format that each is a slip in, if it is only one. Each pattern meets a
 * whole file, so none may go over a run of spaces or lines more than once.
 */
const SLIPS: readonly (readonly [pattern: RegExp, hint: string, only?: Format])[] = [
  [/[“”‘’]/, 'It has curly quotes: use straight ones.'],
  [/[\u00a0\u200b\u202f]/, 'It has no-break or zero-width spaces: use plain ones.'],
  [/,\s*[}\]]/, 'It has a comma before a closing bracket.', 'JSON'],
  [/^[ \t]*(\/\/|#|\/\*)/m, 'JSON has no comments. TOML has.', 'JSON'],
  [/"([a-z]:|\.+)\\[^\\]/i, 'Write a path with / or with \\\\.'],
  [
    /[:,[]\s*-?(NaN|Infinity|undefined|None)\b/,
    'JSON has no NaN, Infinity, undefined or None.',
    'JSON',
  ],
]

/** A parser's own message quotes the text, which may hold a secret. Only the place is passed on. */
export function syntaxFault(
  text: string,
  label: string,
  format: Format,
  line: number,
): StarlatchError {
  const [, hint] = SLIPS.find(([slip, , only = format]) => only === format && slip.test(text)) ?? []
  return new StarlatchError(
    'INVALID_INPUT',
    `${label} is not valid ${format}, at line ${line}.${hint ? ` ${hint}` : ''}`,
  )
}

/** The number of the line that holds this offset. */
export const lineAt = (text: string, offset: number): number =>
  text.slice(0, offset).split('\n').length
