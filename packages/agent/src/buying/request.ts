// Checks a request that a person or a model has written, before anything is sent.
import { parseJson, quote, StarlatchError, trimPasted } from '@starlatch/core'

/** A request as it was written. */
export interface Asked {
  readonly url: string
  /** By default `GET`, or `POST` with a body. */
  readonly method?: string
  readonly headers?: readonly (readonly [name: string, value: string])[]
  readonly body?: Uint8Array<ArrayBuffer>
}

/** A request that can be sent. */
export interface Checked {
  readonly url: string
  readonly method: string
  readonly headers: Headers
  readonly body: Uint8Array<ArrayBuffer> | undefined
}

const MAX_URL_LENGTH = 8000
const MAX_HEADERS_LENGTH = 16_000
const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS']

/** They carry the payment, say whom the request is for or from, or frame it on the wire. */
const RESERVED_HEADERS = [
  /^(x-)?payment(-|$)/,
  /^idempotency-key$/,
  /^(host|forwarded|via|x-real-ip|x-forwarded-.*|proxy-.*)$/,
  /^(connection|content-length|expect|keep-alive|te|trailer|transfer-encoding|upgrade)$/,
]

const invalid = (why: string) => new StarlatchError('INVALID_INPUT', why)

/** No message repeats the URL, which may hold a secret. */
function urlIn(given: string): string {
  if (given.length > MAX_URL_LENGTH)
    throw new StarlatchError('TOO_LARGE', `A URL has at most ${MAX_URL_LENGTH} characters.`)
  const text = trimPasted(given)
  if (!/^https?:\/\//i.test(text) || !URL.canParse(text))
    throw invalid('Give a whole URL that starts with https:// or http://.')
  const url = new URL(text)
  if (url.username || url.password)
    throw invalid('The URL has a user name or a password. Send an Authorization header instead.')
  return url.href
}

/** No message repeats a value, which may be a secret. */
function headersIn(given: NonNullable<Asked['headers']>): Headers {
  if (given.flat().join('').length > MAX_HEADERS_LENGTH)
    throw new StarlatchError('TOO_LARGE', `Headers have at most ${MAX_HEADERS_LENGTH} characters.`)
  const headers = new Headers()
  for (const [written, value] of given) {
    const name = written.trim().toLowerCase()
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name))
      throw invalid("A header's name has letters, digits and hyphens, and no spaces.")
    // Some servers read an underscore as a hyphen.
    if (RESERVED_HEADERS.some((reserved) => reserved.test(name.replaceAll('_', '-'))))
      throw invalid(`The header ${quote(name)} cannot be set.`)
    if (/[^\t -~]/.test(value.trim()))
      throw invalid(`The header ${quote(name)} must be one line of ASCII.`)
    headers.append(name, value.trim())
  }
  return headers
}

function contentTypeOf(body: Uint8Array): string {
  if (parseJson(body) !== undefined) return 'application/json'
  const start = new TextDecoder().decode(body.subarray(0, 200))
  if (/^[\w.%[\]-]+=/.test(start)) return 'application/x-www-form-urlencoded'
  return start.includes('\0') ? 'application/octet-stream' : 'text/plain; charset=utf-8'
}

/** Throws `INVALID_INPUT` or `TOO_LARGE` for what cannot be sent, or must not be. */
export function checkRequest({ body, ...asked }: Asked): Checked {
  const url = urlIn(asked.url)
  const method = asked.method?.trim().toUpperCase() ?? (body ? 'POST' : 'GET')
  if (!METHODS.includes(method)) throw invalid(`The method is one of ${METHODS.join(', ')}.`)
  if (body && ['GET', 'HEAD'].includes(method)) throw invalid(`A ${method} request has no body.`)
  const headers = headersIn(asked.headers ?? [])
  if (body && !headers.has('content-type')) headers.set('content-type', contentTypeOf(body))
  return { url, method, headers, body }
}
