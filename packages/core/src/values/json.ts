import { ACTIVE } from './inert.ts'

/** The value of JSON in UTF-8, or `undefined` if it is not that. */
export function parseJson(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(bytes))
  } catch {
    return undefined
  }
}

/** JSON's escapes hold 16 bits, so a character beyond them takes two. */
const escaped = (char: string): string =>
  char
    .split('')
    .map((half) => `\\u${half.charCodeAt(0).toString(16).padStart(4, '0')}`)
    .join('')

/**
 * `JSON.stringify`, with control, format and line-separator characters written as `\u` escapes.
 * The text is safe to show in a terminal or a log, and parses to the same value.
 */
export function inertJson(
  value: unknown,
  replacer?: (key: string, value: unknown) => unknown,
): string {
  const text = JSON.stringify(value, replacer)
  // Nearly all text is printable ASCII, and this search is the faster one.
  return /[^ -~]/.test(text) ? text.replace(ACTIVE, escaped) : text
}
