import { json } from 'node:stream/consumers'
import { type Listening, listen } from '@starlatch/devnet'

export interface RpcCall {
  readonly method: string
  readonly params: Record<string, unknown>
  /** Passes the call to the node, and resolves to its result. It can be called again, or with other parameters. */
  forward(params?: object): Promise<Record<string, unknown>>
}

/** Returns the result to give, a whole `Response`, or `'drop'` to cut the connection. */
export type Fault = (call: RpcCall) => unknown

export interface FaultyProxy extends Listening {
  /** Decides each call's fate. Without one, calls pass. */
  fault: Fault | undefined
  /** The method of each call so far. */
  readonly calls: string[]
}

class NodeError extends Error {}

/** Stands before an RPC node, to drop, delay, repeat or falsify its answers. */
export async function faultyProxy(rpcUrl: string): Promise<FaultyProxy> {
  const http = await listen(async (request, response) => {
    try {
      const { id, method, params } = (await json(request)) as {
        id: unknown
        method: string
        params: RpcCall['params']
      }
      proxy.calls.push(method)
      const forward = async (changed: object = params) => {
        const body = JSON.stringify({ jsonrpc: '2.0', id, method, params: changed })
        const headers = { 'content-type': 'application/json' }
        const { result, error } = await (
          await fetch(rpcUrl, { method: 'POST', headers, body })
        ).json()
        if (error) throw new NodeError(JSON.stringify({ jsonrpc: '2.0', id, error }))
        return result
      }
      const result = await (proxy.fault ? proxy.fault({ method, params, forward }) : forward())
      if (result === 'drop') response.destroy()
      else if (result instanceof Response)
        response.writeHead(result.status).end(await result.text())
      else
        response
          .setHeader('content-type', 'application/json')
          .end(JSON.stringify({ jsonrpc: '2.0', id, result }))
    } catch (error) {
      if (error instanceof NodeError)
        response.setHeader('content-type', 'application/json').end(error.message)
      else response.destroy()
    }
  })
  const proxy: FaultyProxy = { ...http, fault: undefined, calls: [] }
  return proxy
}
