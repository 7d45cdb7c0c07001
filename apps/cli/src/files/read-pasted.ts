import { existsSync } from 'node:fs'
import { StarlatchError } from '@starlatch/core'
import { parseData } from './read-data.ts'
import { readText } from './read-text.ts'

/** Without the look back, the search for the end would start again at each mark of a run. */
const WRAPPING = /^["'`“”‘’]+|(?<!["'`“”‘’,;])["'`“”‘’,;]+$/g

/** A hash, also at the end of a block explorer's link. Nothing is fetched from the link. */
const HASH = /^(?:0x|https?:\/\/\S+\/)?([0-9a-f]{8,70})(?:[#?]\S*)?$/i

/** The search tries each `/` against all that follows it, so it is kept to the length of real links. */
const MAX_LINK_LENGTH = 2000

/** XDR, JSON or a transaction's hash, from arguments, a file or standard input, without what a copy picks up around it. */
export async function readPasted(parts: readonly string[]): Promise<string> {
  // Base64 that was wrapped into lines reaches us as several arguments.
  const given = parts.join(' ')
  const isFile = given === '-' || existsSync(given) || /\.\w{1,5}$/.test(given)
  const text = (isFile ? await readText(given) : given).trim().replace(WRAPPING, '').trim()
  if (text === '') throw new StarlatchError('INVALID_INPUT', 'There is nothing to explain.')
  if (text.startsWith('{')) parseData(text, 'What is to be explained')
  const hash = text.length > MAX_LINK_LENGTH ? undefined : HASH.exec(text)?.[1]
  if (hash && hash.length !== 64) {
    throw new StarlatchError(
      'INVALID_INPUT',
      `A transaction's hash has 64 hex digits, and this has ${hash.length}.`,
    )
  }
  return hash ?? text
}
