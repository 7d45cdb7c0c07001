import { readXdr, StarlatchError } from '@starlatch/core'
import type { XdrValue, XdrValueConstructor } from '@stellar/stellar-sdk/xdr'
import * as z from 'zod/mini'
import type { Chain, View } from '../chain/chain.ts'
import type { Queue } from '../chain/queue.ts'
import type { Conditions } from '../options.ts'

export const rpcErrorCodes = {
  parse: -32700,
  invalidRequest: -32600,
  methodNotFound: -32601,
  invalidParams: -32602,
  internal: -32603,
} as const

export class RpcError extends Error {
  override readonly name = 'RpcError'
  readonly code: number

  constructor(kind: keyof typeof rpcErrorCodes, message: string) {
    super(message)
    this.code = rpcErrorCodes[kind]
  }
}

/** What all the nodes share. */
export interface Backend
  extends Pick<Chain, 'store' | 'market' | 'view' | 'oldest' | 'advance' | 'snapshot' | 'revert'> {
  readonly queue: Queue
  readonly conditions: Conditions
}

/** The node that answers one call. */
export type Node = Backend & View

export type Method = (node: Node, params: unknown) => object

const format = z.object({ xdrFormat: z.optional(z.enum(['', 'base64'])) })

/** A method whose parameters are checked before it runs. */
export const method =
  <Params>(shape: z.ZodMiniType<Params>, run: (node: Node, params: Params) => object): Method =>
  (node, params) => {
    const parsed = shape.safeParse(params ?? {})
    if (!parsed.success) {
      const path = parsed.error.issues[0]?.path.join('.')
      throw new RpcError(
        'invalidParams',
        path ? `invalid parameter: ${path}` : 'invalid parameters',
      )
    }
    if (format.safeParse(params ?? {}).error)
      throw new RpcError('invalidParams', 'the localnet gives XDR as base64 only')
    try {
      return run(node, parsed.data)
    } catch (error) {
      throw error instanceof StarlatchError ? new RpcError('invalidParams', error.message) : error
    }
  }

/** Decodes a parameter, or returns `undefined`. */
export function decoded<Wire, Value extends XdrValue>(
  type: XdrValueConstructor<Wire, Value>,
  text: string,
) {
  try {
    return readXdr(type, text, 'The parameter')
  } catch {
    return undefined
  }
}

/** The fields with which several methods state the history that the node holds. */
export function ledgerRange(node: Node) {
  const { latest } = node
  const oldest = node.oldest()
  return {
    latestLedger: latest.sequence,
    latestLedgerCloseTime: String(latest.closeTime),
    oldestLedger: oldest.sequence,
    oldestLedgerCloseTime: String(oldest.closeTime),
  }
}
