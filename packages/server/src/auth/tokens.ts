import { p256 } from '@noble/curves/nist.js'
import { base64urlnopad } from '@scure/base'
import { p256Jwk, type Signer, StarlatchError, utf8ToBytes } from '@starlatch/core'
import {
  CompactSign,
  calculateJwkThumbprint,
  createLocalJWKSet,
  errors,
  importJWK,
  jwtVerify,
} from 'jose'
import * as z from 'zod'
import { deriveSecret } from '../derive-secret.ts'

export const claimsSchema = z.object({
  iss: z.string(),
  sub: z.string().describe('The account, followed by ":" and the memo if there is one'),
  iat: z.int(),
  exp: z.int(),
  jti: z.string(),
  home_domain: z.string(),
  client_domain: z.string().optional(),
  role: z
    .enum(['admin', 'standard', 'session', 'unknown'])
    .optional()
    .describe('For a contract account'),
  signed_by: z.object({ rule: z.int().optional(), keys: z.array(z.string()) }).optional(),
})

export interface Claims {
  readonly iss: string
  /** The account, followed by `:` and the memo if there is one. Key your users by all of it. */
  readonly sub: string
  readonly iat: number
  readonly exp: number
  readonly jti: string
  readonly home_domain: string
  readonly client_domain?: string
  /** For a contract account. */
  readonly role?: 'admin' | 'standard' | 'session' | 'unknown'
  /** What `checkChain` looks up again. */
  readonly signed_by?: { readonly rule?: number; readonly keys: readonly string[] }
}

/** Every JWT library verifies it, which cannot be said of EdDSA. */
const ALGORITHM = 'ES256'

async function deriveKey(signer: Signer) {
  const scalar = p256.utils.randomSecretKey(
    await deriveSecret(signer, 'Starlatch token key, version 1', 48),
  )
  const jwk = p256Jwk(p256.getPublicKey(scalar, false))
  return {
    publicJwk: { ...jwk, kid: await calculateJwkThumbprint(jwk), alg: ALGORITHM, use: 'sig' },
    privateKey: await importJWK({ ...jwk, d: base64urlnopad.encode(scalar) }, ALGORITHM),
  }
}

export type Tokens = Awaited<ReturnType<typeof createTokens>>

export async function createTokens(settings: {
  url: string
  tokenKeys: readonly Signer[]
  now: () => number
}) {
  const keys = await Promise.all(settings.tokenKeys.map(deriveKey))
  const current = keys[0] as (typeof keys)[number]
  const jwks = {
    keys: [...new Map(keys.map(({ publicJwk }) => [publicJwk.kid, publicJwk])).values()],
  }
  const keySet = createLocalJWKSet(jwks)
  return {
    jwks,

    issue(claims: Omit<Claims, 'iss' | 'iat' | 'exp'>, seconds: number): Promise<string> {
      const iat = Math.floor(settings.now() / 1000)
      const all = { iss: settings.url, iat, exp: iat + seconds, ...claims }
      // `SignJWT` does the same, after a deep copy of the claims that costs as much as the signature.
      return new CompactSign(utf8ToBytes(JSON.stringify(all)))
        .setProtectedHeader({ alg: ALGORITHM, typ: 'JWT', kid: current.publicJwk.kid })
        .sign(current.privateKey)
    },

    async verify(token: string): Promise<Claims> {
      try {
        const options = {
          algorithms: [ALGORITHM],
          issuer: settings.url,
          currentDate: new Date(settings.now()),
        }
        return claimsSchema.parse((await jwtVerify(token, keySet, options)).payload)
      } catch (error) {
        if (error instanceof errors.JWTExpired)
          throw new StarlatchError('TOKEN_EXPIRED', 'The token has expired. Sign in again.')
        throw new StarlatchError(
          'TOKEN_INVALID',
          "The token is not one of this server's. Sign in again.",
        )
      }
    },
  }
}
