import { decodeText, plainText, quote, StarlatchError } from '@starlatch/core'
import type { Incoming, OnSize, Route } from './route.ts'

/** For a route that names no other. */
export const DEFAULT_MAX_BODY_BYTES = 64 * 1024

const invalid = (message: string) => new StarlatchError('INVALID_INPUT', message)

/** A repeated parameter is refused: a proxy and this server could each believe a different one. */
function fieldsOf(parameters: URLSearchParams): Record<string, string> {
  const fields = new Map<string, string>()
  for (const [name, value] of parameters) {
    if (fields.has(name)) throw invalid(`${quote(name)} is given twice.`)
    fields.set(name, value)
  }
  return Object.fromEntries(fields)
}

async function bodyOf(request: Incoming, maxBytes: number, onBody: OnSize): Promise<unknown> {
  function onSize(bytes: number) {
    if (bytes > maxBytes)
      throw new StarlatchError('TOO_LARGE', `The body is larger than ${maxBytes} bytes.`)
    onBody(bytes)
  }
  // A body that declares its size can be refused unread.
  onSize(Number(request.header('content-length')) || 0)
  const bytes = await request.body(onSize)
  const text = decodeText(bytes, 'The body').trim()
  // `curl -d` labels JSON as a form.
  const isForm =
    /^application\/x-www-form-urlencoded/i.test(request.header('content-type') ?? '') &&
    !text.startsWith('{')
  if (isForm) return fieldsOf(new URLSearchParams(text))
  try {
    return JSON.parse(text || '{}')
  } catch {
    throw invalid('The body must be JSON or a URL-encoded form.')
  }
}

/** The request's fields, as the route's schema takes them. `onBody` is told the body's size as that grows. */
export async function inputOf(
  route: Route,
  request: Incoming,
  pathFields: object,
  onBody: OnSize,
): Promise<unknown> {
  if (!route.input) return undefined
  const fields =
    route.method === 'POST'
      ? await bodyOf(request, route.maxBodyBytes ?? DEFAULT_MAX_BODY_BYTES, onBody)
      : fieldsOf(request.query)
  if (typeof fields !== 'object' || fields === null || Array.isArray(fields))
    throw invalid('The body must be a JSON object.')
  const parsed = route.input.safeParse({ ...fields, ...pathFields })
  if (parsed.success) return parsed.data
  const faults = parsed.error.issues
    .slice(0, 3)
    .map(({ path, message }) =>
      path.length > 0 ? `${quote(path.join('.'))}: ${message}` : plainText(message, 200),
    )
  throw invalid(`The request is not as expected. ${faults.join('; ').slice(0, 400)}.`)
}
