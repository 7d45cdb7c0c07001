// The two requests of a login, and the checks that both SEPs put on the answers.

import { parseAddress, parseDomain, parseUrl, StarlatchError, schemeFor } from '@starlatch/core'
import { fetchJson, wrongNetwork } from '@starlatch/rpc'
import { type Challenge, type Expectations, refuse } from '../challenge.ts'
import { fetchStellarToml, type StellarToml, tomlField } from '../stellar-toml.ts'
import type { LoginOptions } from './options.ts'

export interface Endpoint {
  readonly url: string
  readonly toml: StellarToml
  readonly expected: Expectations & { readonly homeDomain: string }
}

function assertNetwork(who: string, found: unknown, { networkPassphrase }: LoginOptions): void {
  if (typeof found === 'string' && found !== networkPassphrase)
    throw wrongNetwork(who, found, networkPassphrase)
}

export async function discover(options: LoginOptions, field: string): Promise<Endpoint> {
  const { networkPassphrase, now } = options
  const homeDomain = parseDomain(options.homeDomain, 'The home domain')
  const toml = await fetchStellarToml(homeDomain, { fetch: options.fetch })
  assertNetwork(homeDomain, toml.NETWORK_PASSPHRASE, options)
  const text = tomlField(toml, field, homeDomain)
  const url = parseUrl(text, field)
  if (schemeFor(url.host) === 'http' && schemeFor(homeDomain) === 'https') {
    throw new StarlatchError(
      'LOGIN_UNSUPPORTED',
      `The ${field} of ${homeDomain} points at this machine.`,
    )
  }
  const serverAccount = parseAddress(tomlField(toml, 'SIGNING_KEY', homeDomain), 'G', 'SIGNING_KEY')
  return {
    url: text,
    toml,
    expected: { serverAccount, homeDomain, webAuthDomain: url.host, networkPassphrase, now },
  }
}

/** Returns the first of `fields` that the answer has. Some servers write theirs in camel case. */
async function exchange(
  options: LoginOptions,
  request: { url: string; body?: object; headers?: Record<string, string> },
  fields: string[],
) {
  const json = await fetchJson({
    ...request,
    fetch: options.fetch,
    unavailable: 'SERVER_UNAVAILABLE',
    refused: 'LOGIN_REFUSED',
  })
  const answer = (json ?? {}) as Record<string, unknown>
  assertNetwork('The login server', answer.network_passphrase ?? answer.networkPassphrase, options)
  const value = fields.map((field) => answer[field]).find((value) => typeof value === 'string')
  if (value) return value
  throw new StarlatchError(
    'SERVER_UNAVAILABLE',
    `The login server's answer has no \`${fields[0]}\`.`,
  )
}

export function requestChallenge(
  options: LoginOptions,
  request: { url: string; query: Record<string, string>; bearer?: string; fields: string[] },
): Promise<string> {
  const url = new URL(request.url)
  for (const [name, value] of Object.entries(request.query)) url.searchParams.set(name, value)
  const headers = request.bearer ? { authorization: `Bearer ${request.bearer}` } : undefined
  return exchange(options, { url: url.href, headers }, request.fields)
}

export const requestToken = (
  options: LoginOptions,
  { url }: Endpoint,
  body: object,
): Promise<string> => exchange(options, { url, body }, ['token'])

export const challengeQuery = (
  options: LoginOptions,
  { expected }: Endpoint,
  account: string,
): Record<string, string> => ({
  account,
  home_domain: expected.homeDomain,
  ...(options.clientDomain && {
    client_domain: parseDomain(options.clientDomain.domain, 'The client domain'),
  }),
})

/** A server may ignore a client domain, and may not make one up. */
export function assertAsRequested(
  challenge: Challenge,
  subject: string,
  query: Record<string, string>,
): void {
  if (challenge.subject !== subject) refuse(`it is for ${challenge.subject}, not ${subject}`)
  if (challenge.clientDomain && challenge.clientDomain.domain !== query.client_domain) {
    refuse(`it names client domain ${challenge.clientDomain.domain}, which was not asked for`)
  }
}
