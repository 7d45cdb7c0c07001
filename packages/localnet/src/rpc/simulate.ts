import { baseAddress, toAccountId } from '@starlatch/rpc'
import * as xdr from '@stellar/stellar-sdk/xdr'
import * as z from 'zod/mini'
import { PASSPHRASE } from '../chain/chain.ts'
import { HostFault, type SimulateReply } from '../chain/host.ts'
import { randomSeed } from '../chain/invoke.ts'
import { submissionOf } from '../chain/submission.ts'
import { decoded, method, type Node } from './method.ts'

const AUTH_MODES = ['enforce', 'record', 'record_allow_nonroot'] as const

const shape = z.object({
  transaction: z.string(),
  authMode: z.nullish(z.string()),
  useUpgradedAuth: z.nullish(z.boolean()),
  resourceConfig: z.nullish(z.object({ instructionLeeway: z.nullish(z.uint32()) })),
})

/** As on a real node, a transaction that cannot be simulated is a result, not an RPC error. */
export const simulateTransaction = method(shape, (node, params) => {
  const { error, events, resourceFee, transactionData, invocation } = run(node, params)
  const changeType = (before: unknown, after: unknown) =>
    before ? (after ? 'updated' : 'deleted') : 'created'
  return {
    latestLedger: node.latest.sequence,
    ...(events?.length && { events }),
    ...(error === undefined ? { transactionData, minResourceFee: resourceFee } : { error }),
    ...(invocation && { results: [{ auth: invocation.auth, xdr: invocation.value }] }),
    ...(invocation?.changes.length && {
      stateChanges: invocation.changes.map((change) => ({
        type: changeType(change.before, change.after),
        ...change,
      })),
    }),
  }
})

function run(node: Node, params: z.infer<typeof shape>): SimulateReply {
  const envelope = decoded(xdr.TransactionEnvelope, params.transaction)
  if (!envelope) return { error: 'Could not unmarshal transaction' }
  const { tx } = submissionOf(envelope, PASSPHRASE).inner
  const [operation, ...others] = tx.operations
  if (!operation || others.length > 0)
    return { error: 'Transaction contains more than one operation' }
  if (tx.memo.type !== 'memoNone')
    return { error: 'Transaction contains a memo. Soroban transactions do not support memos.' }

  const { body } = operation
  const isInvocation = body.type === 'invokeHostFunction'
  const hasAuth = isInvocation && body.invokeHostFunctionOp.auth.length > 0
  const asked = params.authMode || (hasAuth ? 'enforce' : 'record')
  const authMode = AUTH_MODES.find((mode) => mode === asked)
  if (!authMode) return { error: `authMode must be one of ${AUTH_MODES.join(', ')}` }
  if (hasAuth && authMode !== 'enforce')
    return { error: `cannot set authMode to '${authMode}' with an auth footprint` }
  if (!isInvocation && params.authMode)
    return { error: 'cannot set authMode with non-InvokeHostFunction operations' }
  const header = node.conditions.simulateInLatest ? { ...node.next, ...node.latest } : node.next
  try {
    return node.host('simulate', header, {
      source: toAccountId(baseAddress(operation.sourceAccount ?? tx.sourceAccount)).toXdr('base64'),
      operation: body.toXdr('base64'),
      footprint:
        tx.ext.type === 'sorobanData'
          ? tx.ext.sorobanData.resources.footprint.toXdr('base64')
          : undefined,
      authMode,
      v2Credentials: params.useUpgradedAuth ?? false,
      instructionLeeway: params.resourceConfig?.instructionLeeway ?? 0,
      seed: randomSeed(),
    })
  } catch (error) {
    if (error instanceof HostFault) return { error: error.message }
    throw error
  }
}
