import { type Call, callToHostFunction, plainText, readXdr } from '@starlatch/core'
import * as xdr from '@stellar/stellar-sdk/xdr'
import * as z from 'zod/mini'
import { failureOf } from '../failure/failure.ts'
import { ask } from '../link/ask.ts'
import { buildTransaction, envelopeOf, invokeOperation } from '../send/transaction.ts'
import { fromNode, type Network, nodeFault } from '../transport/rpc.ts'

/** The account with the all-zero key. Nobody can sign for it, so no entry is recorded as its. */
export const NOBODY = 'GAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAWHF'

const HOST_ERROR = /\bError\(\w+, /

export interface Simulation {
  readonly value: xdr.ScVal
  readonly auth: readonly xdr.SorobanAuthorizationEntry[]
  readonly data: xdr.SorobanTransactionData
  readonly ledger: number
  /** The node's diagnostic events, in base64. */
  readonly events: readonly string[]
  /** The size of `value`. */
  readonly resultBytes: number
  /** Each entry that the call may write, as it would be afterwards. Both are in base64. */
  readonly written: readonly { readonly key: string; readonly after?: string | null }[]
}

const simulationReply = z.object({
  latestLedger: z.int(),
  error: z.optional(z.string()),
  events: z.nullish(z.array(z.string())),
  transactionData: z.optional(z.string()),
  stateChanges: z.nullish(z.array(z.object({ key: z.string(), after: z.nullish(z.string()) }))),
  results: z.nullish(z.array(z.object({ xdr: z.string(), auth: z.nullish(z.array(z.string())) }))),
})

interface Rehearsal {
  readonly source?: string
  readonly operation: xdr.OperationBody
  /** For an extend or a restore: the entries that it acts on. */
  readonly data?: xdr.SorobanTransactionData
  readonly authMode?: 'enforce' | 'record_allow_nonroot'
}

/** Runs any contract operation on the node, and throws the coded cause if it fails. */
export async function simulateOperation(network: Network, rehearsal: Rehearsal) {
  const { source = NOBODY, operation, data, authMode } = rehearsal
  const tx = buildTransaction({ source, sequence: 1n, fee: 100, operations: [operation], data })
  const params = { transaction: envelopeOf(tx).toXdr('base64'), authMode }
  const reply = await ask(network, 'simulateTransaction', params, simulationReply, {
    // A node names no ledger if it turns a request down before it runs it.
    isTimeless: ({ error, latestLedger }) =>
      latestLedger === 0 && !!error && !HOST_ERROR.test(error),
  })
  const { error, events, transactionData } = reply
  if (error !== undefined) {
    // Anything else is the node's own trouble, and says nothing about the call.
    if (HOST_ERROR.test(error)) throw failureOf(events ?? [], error)
    const reason = plainText(error, 200)
    throw nodeFault(`could not run the simulation: ${reason}`, error, { reason })
  }
  if (!transactionData) throw nodeFault('gave a simulation with neither a result nor an error.')
  const needs = fromNode(() =>
    readXdr(xdr.SorobanTransactionData, transactionData, 'The resource data'),
  )
  return { ...reply, data: needs }
}

/**
 * Runs a call on the node and throws the coded cause if it fails. With `auth`, even an empty list,
 * the node runs every `__check_auth`. Without, it records the entries that the call would need.
 */
export async function simulate(
  network: Network,
  options: {
    readonly func: xdr.HostFunction
    readonly auth?: readonly xdr.SorobanAuthorizationEntry[]
    readonly source?: string
  },
): Promise<Simulation> {
  const { func, auth, source } = options
  const { latestLedger, data, events, results, stateChanges } = await simulateOperation(network, {
    source,
    operation: invokeOperation(func, auth),
    authMode: auth ? 'enforce' : 'record_allow_nonroot',
  })
  const result = results?.[0]
  if (!result) throw nodeFault('gave a simulation with neither a result nor an error.')
  return {
    // Most callers have no use for it, and a value of a newer protocol must not stop those.
    get value() {
      return fromNode(() => readXdr(xdr.ScVal, result.xdr, 'The result'))
    },
    auth: fromNode(() =>
      (result.auth ?? []).map((entry) => readXdr(xdr.SorobanAuthorizationEntry, entry, 'An entry')),
    ),
    data,
    ledger: latestLedger,
    events: events ?? [],
    resultBytes: Math.floor((result.xdr.replace(/={1,2}$/, '').length * 3) / 4),
    written: stateChanges ?? [],
  }
}

/** What a call returns, without sending it. */
export const readContract = async (network: Network, call: Call): Promise<xdr.ScVal> =>
  (await simulate(network, { func: callToHostFunction(call) })).value
