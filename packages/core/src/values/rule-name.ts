import { utf8ToBytes } from './bytes.ts'

/** No longer text can shrink to a name, and the time to normalize accents grows with their square. */
const MAX_NORMALIZED = 200

/** A rule's name as it would be stored, and its size in the bytes that the account counts. */
export function storedName(typed: string): { text: string; bytes: number } {
  const trimmed = typed.trim()
  const text = trimmed.length > MAX_NORMALIZED ? trimmed : trimmed.normalize()
  return { text, bytes: utf8ToBytes(text).length }
}
