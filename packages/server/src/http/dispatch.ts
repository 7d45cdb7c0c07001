import { randomUUID } from 'node:crypto'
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

export type Observer = (route: Route, status: number, seconds: number) => void

/** Returns `undefined` for a path that is none of the routes'. */
export type Dispatch = (request: Incoming) => Promise<Reply> | undefined

const patternOf = (path: string) =>
  new RegExp(`^${path.replaceAll('.', '\\.').replace(/\{(\w+)\}/g, '(?<$1>[^/]+)')}/?$`)

/** `prefix` is the path of the public URL. A proxy or a framework may have taken it off already. */
export function createDispatch(
  routes: readonly Route[],
  prefix: string,
  options: HttpOptions & { readonly observe?: Observer },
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
    const given = request.header('x-request-id') ?? ''
    const visit = {
      id: /^[\w.-]{8,64}$/.test(given) ? given : randomUUID(),
      caller: callerOf(request, trustedProxies),
    }
    const started = performance.now()
    let [result, failure]: [Reply?, unknown?] = []
    try {
      if (route.bucket !== 'none') count(route.bucket, visit.caller)
      result = reply(
        await route.handle(
          await inputOf(route, request, { ...pattern?.exec(path)?.groups }),
          request,
          visit,
        ),
      )
    } catch (error) {
      failure = error
      result = errorReply(error)
    }
    const { status } = result
    const seconds = (performance.now() - started) / 1000
    const { code, message } = failure instanceof StarlatchError ? failure : {}
    // The route's pattern, and never the URL, the headers or the body: those can hold secrets.
    const fields = {
      requestId: visit.id,
      method: route.method,
      route: route.path,
      status,
      code,
      reason: code === 'NODE_UNAVAILABLE' ? message : undefined,
      ms: Math.round(seconds * 1000),
    }
    if (status === 500) logger.error({ ...fields, err: failure }, 'request failed')
    else logger[status > 500 ? 'warn' : 'info'](fields, 'request')
    options.observe?.(route, status, seconds)
    return { ...result, headers: { ...result.headers, 'x-request-id': visit.id } }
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
