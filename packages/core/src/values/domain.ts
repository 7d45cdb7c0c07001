import { quote, StarlatchError } from '../errors.ts'
import { remembered } from './remember.ts'
import { urlOf } from './url.ts'

const HOST_AND_PORT =
  /^(?:[a-z\d_](?:[a-z\d_-]*[a-z\d])?(?:\.[a-z\d_](?:[a-z\d_-]*[a-z\d])?)*|\[[\da-f:]+\])(?::[1-9]\d{0,4})?$/i

const isDomain = remembered(
  (text) => HOST_AND_PORT.test(text) && urlOf(`https://${text}`) !== undefined,
)

/** A domain is a host and an optional port. It is not a URL, and its case does not matter. */
export function parseDomain(value: unknown, what: string, maxLength = 253): string {
  const text = typeof value === 'string' ? value.trim() : ''
  if (text.length > maxLength) {
    throw new StarlatchError(
      'INVALID_DOMAIN',
      `${what} may have ${maxLength} characters, and has ${text.length}.`,
    )
  }
  if (isDomain(text)) return text.toLowerCase()
  let hint = ''
  if (text.includes('/')) hint = ' Leave out the scheme and the path.'
  else if (/[^ -~]/.test(text)) hint = ' Write an international name in its "xn--" form.'
  throw new StarlatchError(
    'INVALID_DOMAIN',
    `${what} must be a host with an optional port, like "example.com" or "localhost:8080"; ${quote(value)} is not.${hint}`,
  )
}

/** Only ASCII letters are folded: Unicode's rules would turn a Kelvin sign into a "k". */
export const foldCase = (text: string): string =>
  text.replace(/[A-Z]/g, (letter) => letter.toLowerCase())
