import { parseUrl, plainText, quote, randomBytes, StarlatchError } from '@starlatch/core'
import * as z from 'zod/mini'
import { type Fetch, fetchJson } from './http.ts'

/** A Stellar RPC node. `request` resolves to a method's `result`, and rejects otherwise. */
export interface Rpc {
  request(method: string, params?: object): Promise<unknown>
}

export interface Network {
  readonly networkPassphrase: string
  readonly rpc: Rpc
}

/** How public functions are told of a network. */
export interface NetworkOptions {
  /** The URL of an RPC node, or a transport of your own. */
  readonly rpc: string | Rpc
  readonly networkPassphrase: string
}

export interface HttpRpcOptions {
  readonly fetch?: Fetch
  /** For a provider's API key. */
  readonly headers?: Record<string, string>
  readonly timeoutMs?: number
  /** Allows plain HTTP to a node on another machine. */
  readonly allowHttp?: boolean
}

/** 200 entries of the largest size, in base64. */
const MAX_REPLY_BYTES = 36 << 20

const reply = z.object({
  id: z.optional(z.unknown()),
  result: z.optional(z.unknown()),
  error: z.nullish(z.object({ message: z.string() })),
})

export function httpRpc(url: string, options: HttpRpcOptions = {}): Rpc {
  const { href } = parseUrl(url, 'The RPC URL', options)
  // A proxy that mixes up answers must not make one account's look like another's.
  let id = new DataView(randomBytes(4).buffer).getUint32(0) >>> 2
  return {
    async request(method, params) {
      const body = { jsonrpc: '2.0', id: ++id, method, params }
      const exchange = { ...options, url: href, body, maxBytes: MAX_REPLY_BYTES }
      const { data } = reply.safeParse(
        await fetchJson({ ...exchange, unavailable: 'NODE_UNAVAILABLE' }),
      )
      if (data?.error) throw nodeFault(`refused ${method}: ${plainText(data.error.message, 200)}`)
      if (data?.id !== body.id) throw nodeFault(`answered another request than this ${method}.`)
      return data.result
    },
  }
}

export function networkOf(options: NetworkOptions & { readonly fetch?: Fetch }): Network {
  const { rpc, networkPassphrase, fetch } = options
  if (typeof networkPassphrase !== 'string' || networkPassphrase.trim() === '') {
    throw new StarlatchError(
      'INVALID_INPUT',
      "`networkPassphrase` must be the network's passphrase.",
    )
  }
  return { networkPassphrase, rpc: typeof rpc === 'object' && rpc ? rpc : httpRpc(rpc, { fetch }) }
}

export const nodeFault = (what: string, cause?: unknown): StarlatchError =>
  new StarlatchError('NODE_UNAVAILABLE', `The RPC node ${what}`, { cause })

/** Calls a method and checks the shape of its result. Every fault is `NODE_UNAVAILABLE`. */
export async function ask<T>(
  network: Network,
  method: string,
  params: object | undefined,
  shape: z.ZodMiniType<T>,
): Promise<T> {
  let result: unknown
  try {
    result = await network.rpc.request(method, params)
  } catch (cause) {
    if (cause instanceof StarlatchError && cause.code === 'NODE_UNAVAILABLE') throw cause
    throw nodeFault(`failed on ${method}.`, cause)
  }
  const parsed = shape.safeParse(result)
  if (!parsed.success) throw nodeFault(`gave ${method} an answer of the wrong shape.`, parsed.error)
  return parsed.data
}

/** Decodes what a node sent. What cannot be decoded is the node's fault, not the caller's. */
export function fromNode<T>(decode: () => T): T {
  try {
    return decode()
  } catch (cause) {
    if (!(cause instanceof StarlatchError)) throw cause
    throw nodeFault(`sent something unreadable. ${cause.message}`, cause)
  }
}

const networkInfo = z.object({ passphrase: z.string() })

/** Throws unless the node serves the network that we sign for. */
export async function assertSameNetwork(network: Network): Promise<void> {
  const { passphrase } = await ask(network, 'getNetwork', undefined, networkInfo)
  if (passphrase !== network.networkPassphrase)
    throw wrongNetwork('The RPC node', passphrase, network.networkPassphrase)
}

export const wrongNetwork = (who: string, found: string, expected: string): StarlatchError =>
  new StarlatchError(
    'WRONG_NETWORK',
    `${who} is on network ${quote(found)}, not ${quote(expected)}.`,
  )
