// A call on the batch contract, and the calls that it lists.
import type * as xdr from '@stellar/stellar-sdk/xdr'
import { equalBytes } from '../../values/bytes.ts'
import * as read from '../../values/from-scval.ts'
import * as sc from '../../values/to-scval.ts'
import type { AccountSnapshot } from '../snapshot.ts'
import type { CallContext, Context } from './call.ts'

/** The batch contract's one function: `run(account, calls)`. */
export const BATCH_FUNCTION = 'run'

/** The arguments with which the batch contract makes `calls` for `account`. */
export const batchArguments = (account: string, calls: readonly CallContext[]): xdr.ScVal[] => [
  sc.address(account),
  sc.vec(
    calls.map(({ contract, method, args }) =>
      sc.vec([sc.address(contract), sc.symbol(method), sc.vec([...args])]),
    ),
  ),
]

function listedCall(item: xdr.ScVal): CallContext {
  const [target, method, args, ...more] = read.vec(item)
  const contract = read.address(target)
  // To a contract, a muxed address is a value of another type.
  if (more.length > 0 || !/^[GC]/.test(contract)) read.mismatch('a call')
  return { type: 'call', contract, method: read.symbol(method), args: read.vec(args) }
}

/** What a call says, if it has the form of a batch. Only the contract's code shows that it is one. */
export interface BatchForm {
  readonly account: string
  /** `undefined` stands for an item that is not a call, with which the batch fails. */
  readonly calls: readonly (CallContext | undefined)[]
}

/** `undefined` for a call of any other form. */
export function batchFormOf(context: Context): BatchForm | undefined {
  if (context.type !== 'call' || context.method !== BATCH_FUNCTION || context.args.length !== 2)
    return undefined
  return read.attempt(() => ({
    account: read.address(context.args[0]),
    calls: read.vec(context.args[1]).map((item) => read.attempt(() => listedCall(item))),
  }))
}

/** The calls of a batch for this account, in order. `undefined` for any other call, or a batch that cannot run. */
export function batchedCalls(
  context: Context,
  { address, contracts }: Pick<AccountSnapshot, 'address' | 'contracts'>,
): CallContext[] | undefined {
  if (context.type !== 'call' || contracts[context.contract] !== 'batch') return undefined
  const form = batchFormOf(context)
  const calls = form?.calls.filter((call) => call !== undefined)
  return form?.account === address && calls?.length === form.calls.length ? calls : undefined
}

const argumentBytes = ({ args }: CallContext) => sc.vec([...args]).toXdr()

const isSameCall = (a: CallContext, b: Context) =>
  b.type === 'call' &&
  a.contract === b.contract &&
  a.method === b.method &&
  equalBytes(argumentBytes(a), argumentBytes(b))

/**
 * For each listed call, the node right under the batch that authorizes it, if there is one. A node
 * serves once, as on the chain. So a node that is left over is something that the list does not make.
 */
export function nodesOfBatch(
  batch: Context,
  calls: readonly CallContext[],
): (Context | undefined)[] {
  const unused = new Set(batch.type === 'call' ? batch.children : [])
  return calls.map((call) => {
    for (const child of unused) {
      if (isSameCall(call, child) && unused.delete(child)) return child
    }
    return undefined
  })
}
