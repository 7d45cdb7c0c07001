// The localnet over HTTP: JSON-RPC at /rpc, and friendbot at /friendbot.

import { parseJson, StarlatchError } from '@starlatch/core'
import express, {
  type ErrorRequestHandler,
  type RequestHandler,
  type Response,
  type Router,
} from 'express'
import * as z from 'zod/mini'
import type { Localnet } from './localnet.ts'
import { ProviderError } from './rough/throttle.ts'
import { RpcError } from './rpc/method.ts'

/** As on a real node. */
const MAX_BODY_BYTES = 512 * 1024
const MAX_BATCH = 100

const call = z.object({
  jsonrpc: z.literal('2.0'),
  id: z.nullish(z.union([z.string(), z.number()])),
  method: z.string(),
  params: z.optional(z.unknown()),
})

const failure = (id: unknown, { code, message }: Pick<RpcError, 'code' | 'message'>) => ({
  jsonrpc: '2.0',
  id: id ?? null,
  error: { code, message },
})

async function answer(localnet: Localnet, message: unknown, friendbotUrl: string): Promise<object> {
  const { data } = call.safeParse(message)
  if (!data) return failure(null, new RpcError('invalidRequest', 'not a JSON-RPC 2.0 request'))
  try {
    const result = (await localnet.rpc.request(data.method, data.params as object)) as object
    return {
      jsonrpc: '2.0',
      id: data.id ?? null,
      result: data.method === 'getNetwork' ? { ...result, friendbotUrl } : result,
    }
  } catch (error) {
    if (error instanceof ProviderError) throw error
    return failure(
      data.id,
      error instanceof RpcError ? error : new RpcError('internal', (error as Error).message),
    )
  }
}

/** A batch has one status, so a call that the provider refuses becomes an error inside it. */
const answerInBatch: typeof answer = (localnet, message, friendbotUrl) =>
  answer(localnet, message, friendbotUrl).catch((error: ProviderError) =>
    failure(call.parse(message).id, { code: error.status, message: error.message }),
  )

/** Neither body is JSON-RPC: a provider's gateway has its own ways. */
function refuse(response: Response, { status, message, retryAfter }: ProviderError): void {
  response.status(status)
  if (retryAfter === undefined) {
    response.type('html').send(`<html><body><h1>${status} ${message}</h1></body></html>`)
  } else {
    response.set('retry-after', String(retryAfter))
    response.json({ message: `${message}: your plan's rate limit was exceeded.` })
  }
}

const anyOrigin: RequestHandler = (request, response, next) => {
  response.set({
    'access-control-allow-origin': '*',
    'access-control-allow-headers': '*',
    'access-control-allow-methods': 'GET, POST',
    'access-control-expose-headers': 'retry-after',
  })
  if (request.method === 'OPTIONS') response.sendStatus(204)
  else next()
}

const unreadableBody: ErrorRequestHandler = (error, _request, response, _next) => {
  const message =
    error.status === 413
      ? `the request is larger than ${MAX_BODY_BYTES} bytes`
      : 'unreadable request'
  response.status(error.status ?? 400).json(failure(null, new RpcError('invalidRequest', message)))
}

export function localnetRouter(localnet: Localnet): Router {
  const rpc: RequestHandler = async (request, response) => {
    const friendbotUrl = `${request.protocol}://${request.host}${request.baseUrl}/friendbot`
    const message = parseJson(request.body ?? new Uint8Array())
    if (message === undefined) {
      response.json(failure(null, new RpcError('parse', 'the body is not JSON')))
    } else if (Array.isArray(message) && message.length > 0 && message.length <= MAX_BATCH) {
      response.json(
        await Promise.all(message.map((one) => answerInBatch(localnet, one, friendbotUrl))),
      )
    } else {
      await answer(localnet, message, friendbotUrl).then(
        (reply) => response.json(reply),
        (error: ProviderError) => refuse(response, error),
      )
    }
  }

  const friendbot: RequestHandler = (request, response) => {
    try {
      const { addr, asset } = { ...request.body, ...request.query }
      response.json({ successful: true, hash: localnet.fund(addr, asset) })
    } catch (error) {
      if (!(error instanceof StarlatchError)) throw error
      // The Stellar SDK shows `detail`.
      response.status(400).json({ error: error.message, code: error.code, detail: error.message })
    }
  }

  return express
    .Router()
    .use(['/rpc', '/friendbot'], anyOrigin)
    .post('/rpc', express.raw({ type: () => true, limit: MAX_BODY_BYTES }), unreadableBody, rpc)
    .get('/friendbot', friendbot)
    .post('/friendbot', express.urlencoded({ limit: 1024 }), unreadableBody, friendbot)
}
