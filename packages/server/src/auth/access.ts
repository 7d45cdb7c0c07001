// Who may use the routes that are not public: an account's admin, or the operator.
import { timingSafeEqual } from 'node:crypto'
import { StarlatchError, sha256, utf8ToBytes } from '@starlatch/core'
import type { Incoming } from '../http/route.ts'
import type { Authenticate } from './guard.ts'
import { bearerOf } from './request-authorization.ts'

const MIN_OPERATOR_TOKEN_LENGTH = 32

export type Access = ReturnType<typeof createAccess>

export function createAccess(authenticate: Authenticate, operatorToken: string | undefined) {
  if (
    operatorToken !== undefined &&
    !new RegExp(`^\\S{${MIN_OPERATOR_TOKEN_LENGTH},}$`).test(operatorToken)
  ) {
    throw new StarlatchError(
      'INVALID_CONFIG',
      `The operator's token needs at least ${MIN_OPERATOR_TOKEN_LENGTH} characters, and no spaces.`,
    )
  }
  const hashOf = (text: string) => sha256(utf8ToBytes(text))
  const isOperator = (request: Incoming) =>
    operatorToken !== undefined &&
    timingSafeEqual(hashOf(bearerOf(request.header('authorization')) ?? ''), hashOf(operatorToken))

  return {
    assertOperator(request: Incoming): void {
      if (!isOperator(request))
        throw new StarlatchError(
          request.header('authorization') ? 'FORBIDDEN' : 'TOKEN_MISSING',
          "This needs the operator's token.",
        )
    },

    /** Returns the account whose admin is asking, or `undefined` for the operator. */
    async adminOrOperator(request: Incoming): Promise<string | undefined> {
      if (isOperator(request)) return undefined
      const { sub } = await authenticate(request.header('authorization'), {
        roles: ['admin'],
        checkChain: true,
      })
      if (!sub.startsWith('C'))
        throw new StarlatchError('FORBIDDEN', "This needs the token of a smart account's admin.")
      return sub
    },

    /** Whether the request has a token of the account, in any role, or the operator's. */
    async isInsider(
      request: Incoming,
      account: string,
      { checkChain = true } = {},
    ): Promise<boolean> {
      const header = request.header('authorization')
      return (
        bearerOf(header) !== undefined &&
        (isOperator(request) || (await authenticate(header, { checkChain })).sub === account)
      )
    },
  }
}
