// Providers put API keys in a URL's host, path, query or password, or in a header. Their error
// bodies and the errors of some `fetch` functions repeat those, and errors end up in logs.
import { urlOf } from '@starlatch/core'

/** Anything shorter is a word such as `rpc` or `v1`, which would blot out plain text. */
const MIN_SECRET_LENGTH = 6
/** Some providers name a customer's endpoint by a long random first label of the host. */
const MIN_SECRET_LABEL_LENGTH = 20
const MAX_CAUSES = 4
const BLOT = '…'

function decoded(text: string): string {
  try {
    return decodeURIComponent(text)
  } catch {
    return text
  }
}

/** Returns a function that takes the URL's and the headers' possible secrets out of a text. */
export function redactor(address: string, headers: Record<string, string> = {}) {
  const url = urlOf(address)
  const rest = url ? `${url.username}:${url.password}${url.pathname}${url.search}` : ''
  const inUrl = rest.split(/[/?&=:]/).flatMap((part) => [part, decoded(part)])
  const inHeaders = Object.values(headers).flatMap((value) => value.split(' '))
  const labels = url?.hostname.split('.').slice(0, -2) ?? []
  const secrets = [
    ...[...inUrl, ...inHeaders].filter(({ length }) => length >= MIN_SECRET_LENGTH),
    ...labels.filter(({ length }) => length >= MIN_SECRET_LABEL_LENGTH),
  ]
  return (text: string): string => {
    const withoutPath = url ? text.replaceAll(url.href, url.origin) : text
    return secrets.reduce((left, secret) => left.replaceAll(secret, BLOT), withoutPath)
  }
}

/**
 * A copy of an error and its causes, with the name, the system's `code` and a redacted message. The
 * original may hold the whole request in any of its fields.
 */
export function redactedError(error: unknown, redact: (text: string) => string, depth = 0): Error {
  const { name = 'Error', message = error, code, cause } = Object(error) as Record<string, unknown>
  const hasCause = cause !== undefined && depth < MAX_CAUSES
  const options = hasCause ? { cause: redactedError(cause, redact, depth + 1) } : undefined
  const copy = new Error(redact(String(message)), options)
  return Object.assign(copy, { name: String(name) }, typeof code === 'string' && { code })
}
