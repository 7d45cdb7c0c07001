import { StarlatchError } from '@starlatch/core'
import { callerOf } from './caller.ts'
import { inputOf } from './input.ts'
import { type RateLimits, rateLimiter } from './rate-limit.ts'
import { errorReply, preflight, reply } from './reply.ts'
import type { Incoming, Reply, Route } from './route.ts'

/** The methods of pino's and of `console`'s that are used. */
export type Logger = Record<'info' | 'warn' | 'error', (fields: object, message: string) => void>

export const errorsToConsole: Logger = {
  info() {},
  warn() {},
  error: (fields, message) => console.error(message, fields),
}

export interface HttpOptions {
  /** Requests a minute for each caller, or `false` for no limits. */
  readonly rateLimits?: RateLimits
  /** How many reverse proxies of yours each request passes. By default none is believed. */
  readonly trustedProxies?: number
  readonly logger?: Logger
  /** The clock, in milliseconds. */
  readonly now?: () => number
}

/** Returns `undefined` for a path that is none of the routes'. */
export type Dispatch = (request: Incoming) => Promise<Reply> | undefined

const patternOf = (path: string) =>
  new RegExp(`^${path.replaceAll('.', '\\.').replace(/\{(\w+)\}/g, '(?<$1>[^/]+)')}/?$`)

/** `prefix` is the path of the public URL. A proxy or a framework may have taken it off already. */
export function createDispatch(
  routes: readonly Route[],
  prefix: string,
  options: HttpOptions,
): Dispatch {
  const { trustedProxies = 0, logger = errorsToConsole } = options
  const count = rateLimiter(options.rateLimits ?? {}, options.now ?? Date.now)
  const table = routes.map((route) => ({ route, pattern: patternOf(route.path) }))

  async function answer(request: Incoming, path: string, found: typeof table): Promise<Reply> {
    const methods = found.map(({ route }) => route.method)
    if (request.method === 'OPTIONS') return preflight(methods)
    const { route, pattern } =
      found.find(({ route }) => route.method === request.method.replace('HEAD', 'GET')) ?? {}
    if (!route) {
      const error = new StarlatchError(
        'METHOD_NOT_ALLOWED',
        `This path takes ${methods.join(' and ')}.`,
      )
      return errorReply(error, { allow: methods.join(', ') })
    }
    try {
      count(route.bucket, callerOf(request, trustedProxies))
      const input = await inputOf(route, request, { ...pattern?.exec(path)?.groups })
      return reply(await route.handle(input, request))
    } catch (error) {
      const failed = errorReply(error)
      if (failed.status >= 500)
        logger[failed.status === 500 ? 'error' : 'warn'](
          { err: error, route: route.path },
          'request failed',
        )
      return failed
    }
  }

  return (request) => {
    const paths =
      prefix && request.path.startsWith(`${prefix}/`)
        ? [request.path.slice(prefix.length), request.path]
        : [request.path]
    for (const path of paths) {
      const found = table.filter(({ pattern }) => pattern.test(path))
      if (found.length > 0) return answer(request, path, found)
    }
    return undefined
  }
}
