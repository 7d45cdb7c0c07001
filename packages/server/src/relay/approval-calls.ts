// Lists the calls that the operator's `approve` is asked about.
import type { SignedCall } from '@starlatch/client'
import { type CallContext, callContext, callToInvocation, type Entry } from '@starlatch/core'
import type * as xdr from '@stellar/stellar-sdk/xdr'
import type { ApprovalCall } from './approval-request.ts'
import { executed, type HasBatch, listOf } from './batches.ts'
import { deployedAt } from './creation.ts'

type Callee = xdr.InvokeContractArgs | xdr.CreateContractArgs | xdr.CreateContractArgsV2
type Node = xdr.SorobanAuthorizedInvocation

/** The entries of the accounts that sign, and their network. */
interface Signing {
  readonly entries: readonly Entry[]
  readonly passphrase: string
}

const calleesIn = (node: Node): Callee[] => [
  node.function.value,
  ...node.subInvocations.flatMap(calleesIn),
]

const plain = ({ contract, method, args }: CallContext): ApprovalCall => ({
  contract,
  method,
  args,
})

/** What an account's `execute` calls is in no entry, since a direct caller needs none. */
const withExecuted = (call: CallContext, { entries }: Signing): ApprovalCall[] =>
  [...new Set([call, executed(call, entries)])].map(plain)

function callsOf(callee: Callee, signing: Signing): ApprovalCall[] {
  if (!('contractIdPreimage' in callee)) return withExecuted(callContext(callee), signing)
  const args = 'constructorArgs' in callee ? callee.constructorArgs : []
  return [{ contract: deployedAt(callee, signing.passphrase), method: '__constructor', args }]
}

/** The outermost call, and each other that is authorized. */
export function callsIn({ func }: SignedCall, signing: Signing): ApprovalCall[] {
  if (func.type === 'hostFunctionTypeUploadContractWasm') return []
  const outermost = func.value.toXdr('base64')
  const authorized = signing.entries.flatMap(({ invocation }) => {
    const callees = calleesIn(invocation)
    // An entry's root is mostly the outermost call again.
    return callees[0]?.toXdr('base64') === outermost ? callees.slice(1) : callees
  })
  return [func.value, ...authorized].flatMap((callee) => callsOf(callee, signing))
}

/** The node, or for a batch the nodes under it. */
function opened(node: Node, signing: Signing, settings: HasBatch): Node[] {
  const callee = node.function.value
  const isBatch =
    !('contractIdPreimage' in callee) &&
    listOf(executed(callContext(callee), signing.entries), settings)
  return isBatch ? node.subInvocations.flatMap((one) => opened(one, signing, settings)) : [node]
}

const idOf = (node: Node) => node.function.toXdr('base64')

/**
 * For each call of a batch, what `callsIn` would give if it were sent alone. What is authorized and
 * belongs to no listed call could be used by any of them, so it is in each list.
 */
export function callsInEach(
  listed: readonly CallContext[],
  signing: Signing,
  settings: HasBatch,
): ApprovalCall[][] {
  const nodes = signing.entries.flatMap(({ invocation }) => opened(invocation, signing, settings))
  const byCall = Map.groupBy(nodes, idOf)
  const ids = listed.map((call) => idOf(callToInvocation(call)))
  const callsUnder = (some: readonly Node[]) =>
    some.flatMap(calleesIn).flatMap((callee) => callsOf(callee, signing))
  const unlisted = callsUnder(nodes.filter((node) => !ids.includes(idOf(node))))
  return listed.map((call, i) => {
    const own = byCall.get(ids[i] ?? '') ?? []
    const authorized = callsUnder(own.flatMap(({ subInvocations }) => subInvocations))
    return [...withExecuted(call, signing), ...authorized, ...unlisted]
  })
}
