// HTTP with a peer that may be slow, broken or hostile. `fetch` is always passed in.
import {
  concatBytes,
  type ErrorCode,
  isErrorCode,
  parseJson,
  plainText,
  StarlatchError,
  urlOf,
} from '@starlatch/core'

export type Fetch = (url: string, init?: RequestInit) => Promise<Response>

const globalFetch: Fetch = (url, init) => globalThis.fetch(url, init)

/** Reads a body, or returns `undefined` as soon as it passes `maxBytes`. */
export async function readCapped(
  message: Request | Response,
  maxBytes: number,
): Promise<Uint8Array | undefined> {
  const reader = message.body?.getReader()
  const chunks: Uint8Array[] = []
  let size = 0
  while (reader) {
    const { done, value } = await reader.read()
    if (done) break
    size += value.length
    if (size > maxBytes) {
      await reader.cancel()
      return undefined
    }
    chunks.push(value)
  }
  return concatBytes(...chunks)
}

export interface Exchange {
  readonly fetch?: Fetch
  readonly url: string
  /** Sent as JSON, by POST. */
  readonly body?: object
  readonly headers?: Record<string, string>
  readonly timeoutMs?: number
  readonly maxBytes?: number
  /** The code for a peer that does not answer, or answers nonsense. */
  readonly unavailable: ErrorCode
}

/** A URL's path and query can hold an API key, so messages name its origin alone. */
const originOf = (url: string) => urlOf(url)?.origin ?? 'The server'

export async function fetchBytes(
  exchange: Exchange,
): Promise<{ status: number; headers: Headers; bytes: Uint8Array }> {
  const { fetch = globalFetch, url, body, timeoutMs = 30_000, maxBytes = 1 << 20 } = exchange
  let response: Response
  let bytes: Uint8Array | undefined
  try {
    response = await fetch(url, {
      method: body ? 'POST' : 'GET',
      headers: { ...(body && { 'content-type': 'application/json' }), ...exchange.headers },
      body: body && JSON.stringify(body),
      redirect: 'error',
      signal: AbortSignal.timeout(timeoutMs),
    })
    bytes = await readCapped(response, maxBytes)
  } catch (cause) {
    const timedOut = cause instanceof Error && cause.name === 'TimeoutError'
    const how = timedOut
      ? `did not answer in ${timeoutMs / 1000} s`
      : 'could not be reached, or redirected'
    throw new StarlatchError(exchange.unavailable, `${originOf(url)} ${how}.`)
  }
  if (bytes) return { status: response.status, headers: response.headers, bytes }
  throw new StarlatchError(
    exchange.unavailable,
    `${originOf(url)} sent more than ${maxBytes} bytes.`,
  )
}

/**
 * Returns a 2xx answer's JSON. Any other answer is thrown: under its own code if it is one of ours,
 * else under `refused` if it is a 4xx.
 */
export async function fetchJson(
  exchange: Exchange & { readonly refused?: ErrorCode },
): Promise<unknown> {
  const { status, headers, bytes } = await fetchBytes(exchange)
  const json = parseJson(bytes)
  if (status < 300 && json !== undefined) return json

  const { error, code, hash } = (json ?? {}) as Record<string, unknown>
  const retryAfter = Number(headers.get('retry-after')) || undefined
  if (isErrorCode(code) && typeof error === 'string') {
    throw new StarlatchError(code, plainText(error, 600), {
      hash: typeof hash === 'string' ? hash : undefined,
      retryAfter,
    })
  }
  const said = typeof error === 'string' ? `: ${plainText(error, 300)}` : ' without usable JSON.'
  throw new StarlatchError(
    (status >= 400 && status < 500 && exchange.refused) || exchange.unavailable,
    `${originOf(exchange.url)} answered ${status}${said}`,
    { retryAfter },
  )
}
