// All that a command prints may hold a stranger's text, so it is made inert on its way out.
import { inertJson, inertText } from '@starlatch/core'

/** What `--json` prints. It parses to the true text, with each `bigint` as a string. */
export const jsonOutput = (value: object): string =>
  inertJson(value, (_key, item) => (typeof item === 'bigint' ? String(item) : item))

/** Lines for a terminal. A line break inside one is escaped too, or it could forge the next. */
export const plainOutput = (lines: string | readonly string[]): string =>
  [lines].flat().map(inertText).join('\n')

/** A message of ours, which may have lines of its own. */
export const messageOutput = (message: string): string => plainOutput(message.split('\n'))

/**
 * A stranger's whole document, with its lines and tabs. The escapes are JSON's, so a document that is
 * JSON still parses to the true text.
 */
export const documentOutput = (text: string): string =>
  text.replace(/\r(?!\n)|[^\t\n\r -~]/gu, (char) => inertJson(char).slice(1, -1))

/** Room for the longest list of an option's choices. */
const END_LENGTH = 300

/**
 * A message of the argument parser, which repeats what it refuses, on one short line. Its end is
 * kept, since that says what was expected.
 */
export function usageText(message: string): string {
  const line = message.trimEnd().replace('\n(Did you mean', ' (Did you mean')
  if (line.length <= 2 * END_LENGTH) return inertText(line)
  return inertText(`${line.slice(0, END_LENGTH)}…${line.slice(-END_LENGTH)}`)
}
