import { assertSameNetwork } from '@starlatch/core'
import { type Handler, type Middleware, toHandler, toMiddleware } from '../http/adapters.ts'
import { createDispatch } from '../http/dispatch.ts'
import type { Route } from '../http/route.ts'
import { openDatabase } from '../store/open.ts'
import type { Database } from '../store/schema.ts'
import { type Authenticate, type GuardOptions, guard } from './guard.ts'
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
export const createWebAuth = (options: WebAuthOptions): Promise<WebAuth> =>
  assemble(options, () => [])

export interface Parts {
  readonly settings: AuthSettings
  readonly db: Database
  readonly authenticate: Authenticate
  readonly routes: readonly Route[]
}

/** The login routes, and any more that are built on the same parts. */
export async function assemble(
  options: WebAuthOptions,
  moreRoutes: (parts: Parts) => Route[],
): Promise<WebAuth> {
  const settings = authSettings(options)
  await assertSameNetwork(settings.network)
  const db = await openDatabase(options.database)
  try {
    const { routes, authenticate, stellarToml } = await authService(options, settings, db)
    const dispatch = createDispatch(
      [...routes, ...moreRoutes({ settings, db, authenticate, routes })],
      settings.prefix,
      options,
    )
    return {
      router: toMiddleware(dispatch),
      handle: toHandler(dispatch),
      guard: (guardOptions) => guard(authenticate, guardOptions),
      authenticate,
      stellarToml,
      close: () => db.destroy(),
    }
  } catch (error) {
    await db.destroy()
    throw error
  }
}
