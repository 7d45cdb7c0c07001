import { namedTokens, type TokenSpec, viaFeePayer } from '@starlatch/client'
import {
  type Amount,
  asEd25519Signer,
  type Contracts,
  type Signer,
  StarlatchError,
} from '@starlatch/core'
import * as z from 'zod'
import type { WebAuthOptions } from './auth/options.ts'
import { claimsSchema } from './auth/tokens.ts'
import { assemble, type WebAuth } from './auth/web-auth.ts'
import { openApi } from './http/openapi.ts'
import { type Route, route } from './http/route.ts'
import { checkCall, checkResultSchema } from './relay/check.ts'
import { decodeSignedCall, MAX_CALL_BODY_BYTES, signedCallSchema } from './relay/signed-call.ts'

export interface ServerOptions extends WebAuthOptions {
  readonly contracts: Contracts
  readonly tokens?: Readonly<Record<string, TokenSpec>>
  /** The RPC URL that clients are told to use. */
  readonly publicRpcUrl?: string
  readonly relayer: { readonly sponsorKey: string | Signer; readonly maxFee?: Amount }
}

export type Server = WebAuth

export const createServer = (options: ServerOptions): Promise<Server> =>
  assemble(
    { webAuthContract: options.contracts.webAuth, ...options },
    ({ settings, authenticate, routes }) => {
      const network = {
        ...settings.network,
        tokens: namedTokens(options.networkPassphrase, [options.tokens ?? {}]),
      }
      const feePayer = asEd25519Signer(options.relayer.sponsorKey, '`sponsorKey`')
      const submit = viaFeePayer(network, { feePayer, maxFee: options.relayer.maxFee })
      const signedCall = {
        method: 'POST',
        input: signedCallSchema,
        maxBodyBytes: MAX_CALL_BODY_BYTES,
      } as const
      const own: Route[] = [
        route({
          method: 'GET',
          path: '/v1/config',
          summary: 'What a client needs to know of the network',
          bucket: 'read',
          handle: () => ({
            networkPassphrase: network.networkPassphrase,
            rpcUrl: options.publicRpcUrl,
            homeDomain: settings.homeDomains[0],
            contracts: options.contracts,
            tokens: options.tokens ?? {},
          }),
        }),
        route({
          method: 'GET',
          path: '/v1/me',
          summary: "The token's claims, if the key that signed in still could",
          bucket: 'read',
          guarded: true,
          output: claimsSchema,
          async handle(_input, request) {
            const header = request.header('authorization')
            const claims = await authenticate(header)
            return claims.signed_by ? authenticate(header, { checkChain: true }) : claims
          },
        }),
        route({
          ...signedCall,
          path: '/v1/check',
          summary: "Judges a call's authorization for the next ledger",
          bucket: 'read',
          output: checkResultSchema,
          handle: (input) => checkCall(network, decodeSignedCall(input), [feePayer.publicKey]),
        }),
        route({
          ...signedCall,
          path: '/v1/relay',
          summary: 'Pays the fee for a call, and answers once a ledger holds it',
          bucket: 'relay',
          output: z.object({ hash: z.string(), status: z.literal('SUCCESS') }),
          async handle(input) {
            const call = decodeSignedCall(input)
            const result = await checkCall(network, call, [feePayer.publicKey])
            if (result.verdict === 'denied') throw new StarlatchError(result.code, result.reason)
            return { hash: (await submit(call)).hash, status: 'SUCCESS' }
          },
        }),
        route({
          method: 'GET',
          path: '/v1/openapi.json',
          summary: 'This description',
          bucket: 'read',
          handle: () => openApi(settings.url, [...routes, ...own]),
        }),
      ]
      return own
    },
  )
