import { plainText, StarlatchError } from '../errors.ts'

/** `URL.parse`, which browsers have had only since 2024. */
export function urlOf(text: string): URL | undefined {
  try {
    return new URL(text)
  } catch {
    return undefined
  }
}

const isLoopback = (hostname: string) =>
  /^(.+\.)?localhost$|^127(\.\d+){3}$|^\[::1\]$/.test(hostname)

/** The scheme to reach a host with. Only this machine is spoken to in the clear. */
export const schemeFor = (host: string): 'http' | 'https' =>
  isLoopback(urlOf(`http://${host}`)?.hostname ?? '') ? 'http' : 'https'

/** What common servers take in a request's first line. */
const MAX_URL_LENGTH = 8192

/** Checks a URL that someone typed or served. */
export function parseUrl(value: unknown, what: string, { allowHttp = false } = {}): URL {
  const text = typeof value === 'string' ? value.trim() : ''
  if (text.length > MAX_URL_LENGTH)
    throw new StarlatchError('INVALID_INPUT', `${what} may have ${MAX_URL_LENGTH} characters.`)
  const url = urlOf(text)
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw new StarlatchError('INVALID_INPUT', `${what} must be a URL that starts with https://.`)
  }
  if (url.protocol === 'http:' && !allowHttp && !isLoopback(url.hostname)) {
    throw new StarlatchError(
      'INVALID_INPUT',
      `${what} must use https, since ${plainText(url.host, 253)} is not this machine.`,
    )
  }
  return url
}
