// Warns of options that nothing reads. A misspelled budget or `approve` would silently be the default.
import { plainText } from '@starlatch/core'
import { closestMatch } from 'leven'
import type { Logger } from './logger.ts'

/** Each name of an options type, so that the compiler keeps a list of them whole. An object of options has its own list. */
export type OptionNames<Options> = { readonly [Name in keyof Options]-?: true | Names }

interface Names {
  readonly [name: string]: true | Names
}

const MAX_NAMED = 20
const MAX_NAME_LENGTH = 60

const pathsOf = (names: Names): string[] =>
  Object.entries(names).flatMap(([name, inner]) =>
    inner === true ? name : [name, ...pathsOf(inner).map((path) => `${name}.${path}`)],
  )

function unreadIn(given: unknown, names: Names): string[] {
  if (typeof given !== 'object' || given === null) return []
  return Object.entries(given).flatMap(([name, value]) => {
    const inner = Object.hasOwn(names, name) ? names[name] : undefined
    if (value === undefined || inner === true) return []
    return inner ? unreadIn(value, inner).map((path) => `${name}.${path}`) : name
  })
}

const lastOf = (path: string) => (path.split('.').at(-1) ?? '').toLowerCase().replaceAll('_', '')

/** An option in the wrong place, or a slip of the hand away. */
function meantBy(path: string, known: readonly string[]): string | undefined {
  const name = lastOf(path)
  const near = closestMatch(name, known.map(lastOf), { maxDistance: name.length > 8 ? 2 : 1 })
  return known.find((one) => lastOf(one) === near)
}

/** Logs one warning that names them. It never shows a value, which may be a secret. */
export function warnOfUnread(logger: Logger, reader: string, given: object, names: Names): void {
  const unread = unreadIn(given, names)
    .slice(0, MAX_NAMED)
    .map((path) => plainText(path, MAX_NAME_LENGTH))
  if (unread.length === 0) return
  const known = pathsOf(names)
  const listed = unread.map((path) => {
    const meant = meantBy(path, known)
    return meant ? `\`${path}\` (did you mean \`${meant}\`?)` : `\`${path}\``
  })
  logger.warn(
    { notice: 'option', options: unread },
    `${reader} does not read ${listed.join(', ')}.`,
  )
}
