// Works out what a management call would make of an account, without running it.
import type * as xdr from '@stellar/stellar-sdk/xdr'
import type { CallContext, Context } from '../account/entry/call.ts'
import { POLICY_FUNCTIONS } from '../account/function-names.ts'
import { policyFromParams } from '../account/policy-state.ts'
import { NEW_RULE_ID, type Policy, type Rule, scopeFromScVal } from '../account/rule.ts'
import { ruleSignerFromScVal, signerId } from '../account/signer.ts'
import type { AccountSnapshot } from '../account/snapshot.ts'
import { fromScAddress } from '../values/address.ts'
import { bytesToHex } from '../values/bytes.ts'
import * as read from '../values/from-scval.ts'

/** The call that an account's `execute` makes, or else the context itself. */
export function innermost(context: Context, account: string): Context {
  if (context.type !== 'call' || context.contract !== account || context.method !== 'execute')
    return context
  const [target, method, args] = context.args
  return (
    read.attempt(
      (): Context => ({
        type: 'call',
        contract: read.address(target),
        method: read.symbol(method),
        args: read.vec(args),
      }),
    ) ?? context
  )
}

const MAX_MENTIONED = 100

/** The contracts that the calls are on, or that management calls name. A snapshot needs them to tell what the calls do. */
export function contractsMentioned(contexts: readonly Context[], account: string): string[] {
  const inValue = (value: xdr.ScVal): string[] => {
    if (value.type === 'scvAddress')
      return value.address.type === 'scAddressTypeContract' ? [fromScAddress(value.address)] : []
    if (value.type === 'scvMap')
      return (value.map ?? []).flatMap(({ key, val }) => [key, val]).flatMap(inValue)
    return value.type === 'scvVec' ? (value.vec ?? []).flatMap(inValue) : []
  }
  const found = contexts.flatMap((context) =>
    context.type === 'call'
      ? [context.contract, ...(context.contract === account ? context.args.flatMap(inValue) : [])]
      : [],
  )
  return [...new Set(found)].slice(0, MAX_MENTIONED)
}

/** Returns the same snapshot for a call that changes no rule, or whose arguments the account would not take. */
export function predict(snapshot: AccountSnapshot, context: Context): AccountSnapshot {
  const call = innermost(context, snapshot.address)
  if (call.type !== 'call') return snapshot
  return (
    read.attempt(() =>
      (call.contract === snapshot.address ? accountCall : policyCall)(snapshot, call),
    ) ?? snapshot
  )
}

const withRule = (
  snapshot: AccountSnapshot,
  id: number,
  change: (rule: Rule) => Partial<Rule>,
): AccountSnapshot => ({
  ...snapshot,
  rules: snapshot.rules.map((rule) => (rule.id === id ? { ...rule, ...change(rule) } : rule)),
})

function installed(
  snapshot: AccountSnapshot,
  address: string,
  params: xdr.ScVal | undefined,
): Policy {
  return policyFromParams(address, snapshot.contracts[address], params ?? read.mismatch('given'), [
    ...(snapshot.protectedBy[address] ?? []),
  ])
}

function accountCall(snapshot: AccountSnapshot, { method, args }: CallContext): AccountSnapshot {
  const [first, second, third, fourth, fifth] = args
  const changeRule = (change: (rule: Rule) => Partial<Rule>) =>
    withRule(snapshot, read.u32(first), change)
  const keeping = (ids: readonly number[]) => (_: unknown, i: number) => ids[i] !== read.u32(second)
  switch (method) {
    case 'add_context_rule': {
      const rule: Rule = {
        id: NEW_RULE_ID + snapshot.rules.length,
        scope: scopeFromScVal(first),
        name: read.string(second),
        validUntil: read.option(third, read.u32),
        signers: read.vec(fourth).map(ruleSignerFromScVal),
        policies: read
          .map(fifth)
          .map(([address, params]) => installed(snapshot, read.address(address), params)),
        signerIds: [],
        policyIds: [],
      }
      return { ...snapshot, rules: [...snapshot.rules, rule] }
    }
    case 'remove_context_rule':
      return { ...snapshot, rules: snapshot.rules.filter(({ id }) => id !== read.u32(first)) }
    case 'update_context_rule_valid_until':
      return changeRule(() => ({ validUntil: read.option(second, read.u32) }))
    case 'add_signer':
      return changeRule(({ signers }) => ({ signers: [...signers, ruleSignerFromScVal(second)] }))
    case 'batch_add_signer':
      return changeRule(({ signers }) => ({
        signers: [...signers, ...read.vec(second).map(ruleSignerFromScVal)],
      }))
    case 'remove_signer':
      return changeRule(({ signers, signerIds }) => ({
        signers: signers.filter(keeping(signerIds)),
        signerIds: signerIds.filter(keeping(signerIds)),
      }))
    case 'add_policy':
      return changeRule(({ policies }) => ({
        policies: [...policies, installed(snapshot, read.address(second), third)],
      }))
    case 'remove_policy':
      return changeRule(({ policies, policyIds }) => ({
        policies: policies.filter(keeping(policyIds)),
        policyIds: policyIds.filter(keeping(policyIds)),
      }))
    case 'upgrade':
      return { ...snapshot, wasmHash: bytesToHex(read.bytes(first)) }
    default:
      return snapshot
  }
}

/** A known policy's functions end with the rule, or its id, and the account. */
function policyCall(
  snapshot: AccountSnapshot,
  { contract, method, args }: CallContext,
): AccountSnapshot {
  if (!POLICY_FUNCTIONS.includes(method) || read.address(args.at(-1)) !== snapshot.address)
    return snapshot
  const [first, second] = args
  if (method === 'set_protected') {
    const others = (snapshot.protectedBy[contract] ?? []).filter(
      (address) => address !== read.address(first),
    )
    const protectedContracts = read.bool(second) ? [...others, read.address(first)] : others
    const update = (policy: Policy) =>
      policy.address === contract && policy.type === 'permissions'
        ? { ...policy, protectedContracts }
        : policy
    return {
      ...snapshot,
      protectedBy: { ...snapshot.protectedBy, [contract]: protectedContracts },
      rules: snapshot.rules.map((rule) => ({ ...rule, policies: rule.policies.map(update) })),
    }
  }
  const change = (policy: Policy): Policy => {
    if (policy.address !== contract || policy.type === 'unknown') return policy
    if (method === 'uninstall') return { address: contract, type: 'uninstalled' }
    if (method === 'install' || method === 'set_permissions')
      return installed(snapshot, contract, first)
    if (method === 'set_threshold' && 'threshold' in policy)
      return { ...policy, threshold: read.u32(first) }
    if (method !== 'set_signer_weight' || policy.type !== 'weightedThreshold') return policy
    const signer = ruleSignerFromScVal(first)
    const others = policy.weights.filter(
      (weighted) => signerId(weighted.signer) !== signerId(signer),
    )
    return { ...policy, weights: [...others, { signer, weight: read.u32(second) }] }
  }
  const ruleId = read.u32(read.field(args.at(-2), 'id') ?? args.at(-2))
  return withRule(snapshot, ruleId, ({ policies }) => ({ policies: policies.map(change) }))
}
