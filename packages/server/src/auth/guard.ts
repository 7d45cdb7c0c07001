import type { ServerResponse } from 'node:http'
import { type Role, StarlatchError } from '@starlatch/core'
import { type Middleware, send } from '../http/adapters.ts'
import { errorReply } from '../http/reply.ts'
import type { AuthSettings } from './options.ts'
import { bearerOf } from './request-authorization.ts'
import { assertStillSigns } from './signed-by.ts'
import type { Claims, Tokens } from './tokens.ts'

export interface GuardOptions {
  /** The roles that may pass. A classic account counts as `admin`. By default any token passes. */
  readonly roles?: readonly Role[]
  /** With several home domains: the one that the token must be for. */
  readonly homeDomain?: string
  /** Asks the node, on each request, whether the key that signed in still could. */
  readonly checkChain?: boolean
}

/** Takes an `Authorization` header, and returns its token's claims or throws. */
export type Authenticate = (
  authorization: string | null | undefined,
  options?: GuardOptions,
) => Promise<Claims>

const OPTIONS = ['roles', 'homeDomain', 'checkChain']
const ROLES = ['admin', 'standard', 'session', 'unknown']

/** `{ role: 'admin' }` for `{ roles: ['admin'] }` must not leave a route open. */
function assertUnderstood(options: GuardOptions): void {
  const { roles = [] } = options
  if (
    Object.keys(options).some((name) => !OPTIONS.includes(name)) ||
    !Array.isArray(roles) ||
    roles.some((role) => !ROLES.includes(role))
  ) {
    throw new StarlatchError(
      'INVALID_CONFIG',
      `A guard takes ${OPTIONS.join(', ')}, and its roles are a list of ${ROLES.join(', ')}.`,
    )
  }
}

export const authenticator =
  (tokens: Tokens, settings: AuthSettings): Authenticate =>
  async (authorization, options = {}) => {
    assertUnderstood(options)
    const token = bearerOf(authorization)
    if (!token)
      throw new StarlatchError(
        'TOKEN_MISSING',
        'Sign in, and send the token as "Authorization: Bearer <token>".',
      )
    const claims = await tokens.verify(token)
    const role = claims.role ?? 'admin'
    if (options.roles && !options.roles.includes(role)) {
      throw new StarlatchError(
        'FORBIDDEN',
        `This needs the role ${options.roles.join(' or ')}, and the token's is ${role}.`,
      )
    }
    if (
      options.homeDomain !== undefined &&
      options.homeDomain.trim().toLowerCase() !== claims.home_domain
    ) {
      throw new StarlatchError('FORBIDDEN', `The token is for ${claims.home_domain}.`)
    }
    if (options.checkChain) await assertStillSigns(claims, settings)
    return claims
  }

export function guard(authenticate: Authenticate, options: GuardOptions = {}): Middleware {
  assertUnderstood(options)
  return (request, response: ServerResponse & { locals?: object }, next) => {
    authenticate(request.headers.authorization, options).then(
      (claims) => {
        response.locals = Object.assign(response.locals ?? {}, { claims })
        next()
      },
      (error) =>
        error instanceof StarlatchError ? send(response, errorReply(error)) : next(error),
    )
  }
}
