// All that signing in needs, for the router that mounts alone and for the whole server.
import { carryCallsBy, isNodeFault, networkSettings } from '@starlatch/rpc'
import { stringify } from 'smol-toml'
import * as z from 'zod'
import { byDispatcher } from '../by-dispatcher.ts'
import { Document, route } from '../http/route.ts'
import type { Database } from '../store/schema.ts'
import { challengeSpender } from '../store/spent-challenges.ts'
import { clientDomainResolver } from './client-domains.ts'
import { authenticator } from './guard.ts'
import {
  type LoginServices,
  SEP10_PATH,
  SEP45_PATH,
  sep10Routes,
  sep45Routes,
} from './login-routes.ts'
import type { AuthSettings, WebAuthOptions } from './options.ts'
import { createTokens } from './tokens.ts'

/** Spares the first SEP-45 login a call. If the node fails now, that login makes it. */
async function readSettingsEarly({ network }: AuthSettings): Promise<void> {
  try {
    await networkSettings(network)
  } catch (error) {
    if (!isNodeFault(error)) throw error
  }
}

/** The login routes, the check of their tokens, and the text of `stellar.toml`. */
export async function authService(
  options: WebAuthOptions,
  settings: AuthSettings,
  db: Database,
  onLogin?: (claims: object) => Promise<void>,
) {
  const { url, webAuthContract } = settings
  carryCallsBy(byDispatcher)
  if (webAuthContract) await readSettingsEarly(settings)
  const tokens = await createTokens(settings)
  const spend = challengeSpender(db, settings.now)
  const services: LoginServices = {
    settings,
    authorizeChallenge: options.authorizeChallenge,
    clientDomainOf: clientDomainResolver(options.clientDomains ?? {}, settings.now),
    async redeem(challenge, claims, maxSeconds = Number.POSITIVE_INFINITY) {
      const { subject: sub, id: jti, homeDomain: home_domain, clientDomain } = challenge
      const all = { sub, jti, home_domain, client_domain: clientDomain?.domain, ...claims }
      await spend(challenge)
      await onLogin?.(all)
      return tokens.issue(all, Math.min(settings.tokenSeconds, maxSeconds))
    },
  }
  const stellarToml = stringify({
    ...options.stellarToml,
    NETWORK_PASSPHRASE: settings.network.networkPassphrase,
    SIGNING_KEY: settings.signingKey.publicKey,
    WEB_AUTH_ENDPOINT: url + SEP10_PATH,
    ...(webAuthContract && {
      WEB_AUTH_FOR_CONTRACTS_ENDPOINT: url + SEP45_PATH,
      WEB_AUTH_CONTRACT_ID: webAuthContract,
    }),
  })
  const wellKnown = [
    route({
      method: 'GET',
      path: '/.well-known/stellar.toml',
      summary: 'SEP-1: the network, the signing key and the login endpoints',
      bucket: 'read',
      textType: 'text/plain',
      handle: () => new Document('text/plain', stellarToml),
    }),
    route({
      method: 'GET',
      path: '/.well-known/jwks.json',
      summary: 'The public keys that verify tokens',
      bucket: 'read',
      output: z.object({ keys: z.array(z.record(z.string(), z.string())) }),
      handle: () => tokens.jwks,
    }),
  ]
  return {
    routes: [...wellKnown, ...sep10Routes(services), ...sep45Routes(services)],
    authenticate: authenticator(tokens, settings),
    stellarToml,
  }
}
