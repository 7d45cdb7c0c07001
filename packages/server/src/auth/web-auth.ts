import { assertSameNetwork } from '@starlatch/rpc'
import { type Handler, type Middleware, toHandler, toMiddleware } from '../http/adapters.ts'
import { createDispatch, type Dispatch } from '../http/dispatch.ts'
import { errorsToConsole } from '../logger.ts'
import { openDatabase } from '../store/open.ts'
import type { Database } from '../store/schema.ts'
import { warnOfUnread } from '../unread-options.ts'
import { type Authenticate, type GuardOptions, guard } from './guard.ts'
import { WEB_AUTH_OPTIONS } from './option-names.ts'
import { type AuthSettings, authSettings, type WebAuthOptions } from './options.ts'
import { authService } from './service.ts'

export interface WebAuth {
  /** For `app.use`. It passes on any path that is not its own. */
  readonly router: Middleware
  /** The same routes, for frameworks that use the web's `Request` and `Response`. */
  readonly handle: Handler
  /** Middleware that refuses a request without a good token, and else sets `response.locals.claims`. */
  guard(options?: GuardOptions): Middleware
  /** The guard's check, for any framework. */
  readonly authenticate: Authenticate
  /** The text of `stellar.toml`, for a home domain that is served elsewhere. */
  readonly stellarToml: string
  close(): Promise<void>
}

/** SEP-10 and SEP-45 login with `stellar.toml` and JWKS. It refuses a node that is on another network. */
export async function createWebAuth(options: WebAuthOptions): Promise<WebAuth> {
  warnOfUnread(options.logger ?? errorsToConsole, '`createWebAuth`', options, WEB_AUTH_OPTIONS)
  return withParts(options, async (settings, db) => {
    const auth = await authService(options, settings, db)
    return mountable(auth, createDispatch(auth.routes, settings.prefix, options), () =>
      db.destroy(),
    )
  })
}

/** Checks the options and the node, and opens the database. It is closed again if `build` fails. */
export async function withParts<T>(
  options: WebAuthOptions,
  build: (settings: AuthSettings, db: Database) => Promise<T>,
): Promise<T> {
  const settings = authSettings(options)
  await assertSameNetwork(settings.network)
  const db = await openDatabase(options.database)
  try {
    return await build(settings, db)
  } catch (error) {
    await db.destroy()
    throw error
  }
}

export const mountable = (
  { authenticate, stellarToml }: Pick<WebAuth, 'authenticate' | 'stellarToml'>,
  dispatch: Dispatch,
  close: () => Promise<void>,
): WebAuth => ({
  router: toMiddleware(dispatch),
  handle: toHandler(dispatch),
  guard: (options) => guard(authenticate, options),
  authenticate,
  stellarToml,
  close,
})
