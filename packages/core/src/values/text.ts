import { StarlatchError } from '../errors.ts'

export function encodingOf([first, second]: Uint8Array): string {
  // Without a mark, the zero half of an ASCII character gives UTF-16 away.
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le'
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8'
}

/** Text as editors and shells save it: UTF-8 or UTF-16, with or without a byte order mark. */
export function decodeText(bytes: Uint8Array, what: string): string {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes).replace(/\r\n?/g, '\n')
  } catch {
    throw new StarlatchError(
      'INVALID_INPUT',
      `${what} is not in UTF-8 or UTF-16. Save it as UTF-8.`,
    )
  }
}

/** Space, and the marks that chat apps and web pages put around text. Not those that reverse it. */
const UNSEEN = /[\s\u00ad\u200b-\u200f\u202a-\u202c\u2060\u2066-\u2069]/

/** Like `trim`, and also takes off the invisible characters that come with a pasted value. */
export function trimPasted(text: string): string {
  let start = 0
  let end = text.length
  while (start < end && UNSEEN.test(text.charAt(start))) start++
  while (start < end && UNSEEN.test(text.charAt(end - 1))) end--
  return text.slice(start, end)
}

const MAX_LISTED = 20

/** The first items of a list for a message, and then how many are left out. */
export const firstFew = (items: readonly string[]): readonly string[] =>
  items.length > MAX_LISTED
    ? [...items.slice(0, MAX_LISTED), `and ${items.length - MAX_LISTED} more`]
    : items
