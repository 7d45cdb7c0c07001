import { StarlatchError } from '../errors.ts'

/** Text as editors and shells save it: UTF-8 or UTF-16, with or without a byte order mark. */
export function decodeText(bytes: Uint8Array, what: string): string {
  const [first, second] = bytes
  let encoding = 'utf-8'
  // Without a mark, the zero half of an ASCII character gives UTF-16 away.
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) encoding = 'utf-16le'
  else if ((first === 0xfe && second === 0xff) || first === 0) encoding = 'utf-16be'
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/\r\n?/g, '\n')
  } catch {
    throw new StarlatchError(
      'INVALID_INPUT',
      `${what} is not in UTF-8 or UTF-16. Save it as UTF-8.`,
    )
  }
}
