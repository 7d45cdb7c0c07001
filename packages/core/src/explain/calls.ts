// The calls of an authorization tree in plain words. Addresses are always shown whole.
import type * as xdr from '@stellar/stellar-sdk/xdr'
import { batchedCalls, nodesOfBatch } from '../account/entry/batch.ts'
import type { CallContext, Context } from '../account/entry/call.ts'
import { CHECK_AUTH } from '../account/entry/digest.ts'
import { WEB_AUTH_FUNCTION } from '../account/function-names.ts'
import { isPermissionsKind } from '../account/known-code.ts'
import type { AccountSnapshot } from '../account/snapshot.ts'
import { money } from '../account/token-text.ts'
import { plainText, quote } from '../errors.ts'
import { innermost, predict } from '../safety/predict.ts'
import * as read from '../values/from-scval.ts'
import { describeChanges } from './changes.ts'

/** What a signature on a tree allows, in order. A batch is told by its list, and no call is told twice. */
export function describeContexts(
  contexts: readonly Context[],
  snapshot: AccountSnapshot,
): string[] {
  const told = new Set<Context | undefined>()
  return contexts.flatMap((context) => {
    const calls = batchedCalls(innermost(context, snapshot.address), snapshot)
    if (!calls) return told.has(context) ? [] : describeContext(context, snapshot)
    for (const node of nodesOfBatch(context, calls)) told.add(node)
    return describeBatch(calls, snapshot)
  })
}

function describeBatch(calls: readonly CallContext[], snapshot: AccountSnapshot): string[] {
  const lines = calls.length > 1 ? [`Make ${calls.length} calls in order, all or none.`] : []
  let state = snapshot
  for (const call of calls) {
    lines.push(...describeContext(call, state))
    state = predict(state, call)
  }
  return calls.length > 0 ? lines : ['Make a batch of no calls.']
}

function describeContext(context: Context, snapshot: AccountSnapshot): string[] {
  const call = innermost(context, snapshot.address)
  if (call.type !== 'call')
    return [
      `Create a contract from ${call.type === 'create' ? `code ${call.wasmHash}` : `the code that ${call.owner} names`}.`,
    ]
  const known = read.attempt(() => describeKnownCall(call, snapshot))
  if (known) return [known]
  const changes = describeChanges(snapshot, predict(snapshot, call))
  if (changes.length > 0) return changes
  return [
    `Call ${quote(call.method)} on ${call.contract}${call.args.length > 0 ? ` with ${call.args.map(valueText).join(', ')}` : ''}.`,
  ]
}

const MAX_VALUE_LENGTH = 400

const valueText = (value: xdr.ScVal): string =>
  value.type === 'scvAddress'
    ? read.address(value)
    : plainText(JSON.stringify(value.toJson()), MAX_VALUE_LENGTH)

function describeKnownCall(
  { contract, method, args }: CallContext,
  snapshot: AccountSnapshot,
): string | undefined {
  const who = (i: number) =>
    read.address(args[i]) === snapshot.address ? 'this account' : read.address(args[i])
  const amount = (i: number) => money(snapshot, contract, read.i128(args[i]))
  switch (`${method}/${args.length}`) {
    case 'transfer/3':
      return `Pay ${amount(2)} from ${who(0)} to ${who(1)}.`
    case 'transfer_from/4':
      return `Spend an approval to move ${amount(3)} from ${who(1)} to ${who(2)}.`
    case 'approve/4':
      return `Let ${who(1)} take up to ${amount(2)} from ${who(0)}, without asking again, until ledger ${read.u32(args[3])}.`
    case 'burn/2':
      return `Destroy ${amount(1)} of ${who(0)}.`
    case 'burn_from/3':
      return `Spend an approval to destroy ${amount(2)} of ${who(1)}.`
    case `${WEB_AUTH_FUNCTION}/1`:
      return `Sign in to ${quote(read.string(read.field(args[0], 'home_domain')), 253)}.`
    case `${CHECK_AUTH}/1`:
      return `Sign as a delegate of account ${contract}, for whatever its own entry says.`
    case 'set_protected/3':
      if (!isPermissionsKind(snapshot.contracts[contract])) return undefined
      return `Put ${who(0)} ${read.bool(args[1]) ? 'out of' : 'back in'} the reach of this account's grants.`
    default:
      return undefined
  }
}
