// SEP-1: the file in which a domain names its keys and endpoints.
import { decodeText, type ErrorCode, parseDomain, StarlatchError, schemeFor } from '@starlatch/core'
import { type Fetch, fetchBytes } from '@starlatch/rpc'
import { parse, TomlError } from 'smol-toml'

export type StellarToml = Readonly<Record<string, unknown>>

/** SEP-1's limit. */
const MAX_TOML_BYTES = 100 * 1024

export interface TomlOptions {
  readonly fetch?: Fetch
  readonly timeoutMs?: number
}

/** Fetches over HTTPS, or over HTTP from this machine. It follows no redirect. */
export async function fetchStellarToml(
  domain: string,
  options: TomlOptions = {},
): Promise<StellarToml> {
  const host = parseDomain(domain, 'The domain')
  const url = `${schemeFor(host)}://${host}/.well-known/stellar.toml`
  const { status, bytes } = await fetchBytes({
    timeoutMs: 10_000,
    ...options,
    url,
    maxBytes: MAX_TOML_BYTES,
    unavailable: 'SERVER_UNAVAILABLE',
  })
  const fault = (code: ErrorCode, what: string) =>
    new StarlatchError(code, `The stellar.toml of ${host} ${what}.`)
  if (status === 404) throw fault('LOGIN_UNSUPPORTED', 'does not exist')
  if (status !== 200) throw fault('SERVER_UNAVAILABLE', `gave status ${status}`)
  try {
    return parse(decodeText(bytes, `The stellar.toml of ${host}`))
  } catch (error) {
    if (error instanceof StarlatchError) throw error
    throw fault(
      'LOGIN_UNSUPPORTED',
      `is not valid TOML${error instanceof TomlError ? `, at line ${error.line}` : ''}`,
    )
  }
}

export function tomlField(toml: StellarToml, name: string, domain: string): string {
  const value = toml[name]
  if (typeof value === 'string') return value.trim()
  throw new StarlatchError('LOGIN_UNSUPPORTED', `The stellar.toml of ${domain} has no ${name}.`)
}
