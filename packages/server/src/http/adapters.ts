// The routes as a web `Request` handler, and as Express or Connect middleware.
import type { IncomingMessage, ServerResponse } from 'node:http'
import { StarlatchError } from '@starlatch/core'
import { readCapped } from '@starlatch/rpc'
import type { Dispatch } from './dispatch.ts'
import { errorReply } from './reply.ts'
import type { Incoming, Reply } from './route.ts'

/** `address` is the connection's remote address. Without it, all callers share one rate limit. */
export type Handler = (
  request: Request,
  connection?: { readonly address?: string },
) => Promise<Response>

export type Middleware = (
  request: IncomingMessage,
  response: ServerResponse,
  next: (error?: unknown) => void,
) => void

export const notFound = (): Reply =>
  errorReply(new StarlatchError('NOT_FOUND', 'There is no such route.'))

const toResponse = ({ body, ...init }: Reply): Response => new Response(body || null, init)

export const toHandler =
  (dispatch: Dispatch): Handler =>
  async (request, connection) => {
    const { pathname, searchParams } = new URL(request.url)
    const reply = await dispatch({
      method: request.method,
      path: pathname,
      query: searchParams,
      address: connection?.address,
      header: (name) => request.headers.get(name) ?? undefined,
      body: (maxBytes) => readCapped(request, maxBytes),
    })
    return toResponse(reply ?? notFound())
  }

export function send(response: ServerResponse, { status, headers, body }: Reply): void {
  // Earlier middleware, such as a timeout, may have answered.
  if (response.headersSent) return
  response
    .writeHead(
      status,
      status === 204 ? headers : { ...headers, 'content-length': Buffer.byteLength(body) },
    )
    .end(body)
}

export const toMiddleware =
  (dispatch: Dispatch): Middleware =>
  (request, response, next) => {
    const answer = dispatch(incomingOf(request))
    if (answer) answer.then((reply) => send(response, reply)).catch(next)
    else next()
  }

/** What Express and its body parsers may have added. */
type AppRequest = IncomingMessage & { ip?: string; body?: unknown }

function incomingOf(request: AppRequest): Incoming {
  const [path = '', ...query] = (request.url ?? '').split('?')
  return {
    method: request.method ?? '',
    path,
    get query() {
      return new URLSearchParams(query.join('?'))
    },
    get address() {
      return request.ip ?? request.socket.remoteAddress
    },
    header: (name) => request.headers[name]?.toString(),
    body: (maxBytes) =>
      request.readableEnded
        ? Promise.resolve(parsedBody(request, maxBytes))
        : streamedBody(request, maxBytes),
  }
}

/** A body parser before us has read the stream. */
function parsedBody({ body = '' }: AppRequest, maxBytes: number): Uint8Array | undefined {
  try {
    const bytes =
      body instanceof Uint8Array
        ? body
        : Buffer.from(typeof body === 'string' ? body : JSON.stringify(body))
    return bytes.length > maxBytes ? undefined : bytes
  } catch {
    throw new StarlatchError('INVALID_INPUT', 'The body is nested too deeply.')
  }
}

/** The rest of a body that is too large is dropped as it comes, so that the caller gets to read the refusal. */
const streamedBody = (request: IncomingMessage, maxBytes: number) =>
  new Promise<Uint8Array | undefined>((resolve, reject) => {
    const chunks: Buffer[] = []
    let size = 0
    request
      .on('data', (chunk: Buffer) => {
        size += chunk.length
        if (size > maxBytes) resolve(undefined)
        else chunks.push(chunk)
      })
      .on('end', () => resolve(Buffer.concat(chunks)))
      .on('error', () => reject(new StarlatchError('INVALID_INPUT', 'The request was cut short.')))
  })
