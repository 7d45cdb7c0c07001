// Works out what a management call would make of an account, without running it.
import type * as xdr from '@stellar/stellar-sdk/xdr'
import { batchFormOf } from '../account/entry/batch.ts'
import type { CallContext, Context } from '../account/entry/call.ts'
import { POLICY_FUNCTIONS } from '../account/function-names.ts'
import { goneGrant, policyFromParams } from '../account/policy-state.ts'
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

/** The contracts that the calls are on, also in a batch, or that management calls name. A snapshot needs them to tell what the calls do. */
export function contractsMentioned(contexts: readonly Context[], account: string): string[] {
  const inValue = (value: xdr.ScVal): string[] => {
    if (value.type === 'scvAddress')
      return value.address.type === 'scAddressTypeContract' ? [fromScAddress(value.address)] : []
    if (value.type === 'scvMap')
      return (value.map ?? []).flatMap(({ key, val }) => [key, val]).flatMap(inValue)
    return value.type === 'scvVec' ? (value.vec ?? []).flatMap(inValue) : []
  }
  const listed = contexts.flatMap(
    (context) => batchFormOf(innermost(context, account))?.calls.filter((call) => !!call) ?? [],
  )
  const found = [...contexts, ...listed].flatMap((context) =>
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

/** The policy once it has these terms or parameters. */
const configured = (snapshot: AccountSnapshot, address: string, params: xdr.ScVal | undefined) =>
  policyFromParams(
    address,
    snapshot.contracts[address],
    params ?? read.mismatch('given'),
    snapshot.protectedBy[address] ?? [],
  )

/** The policy once it is installed on a rule that has the policies `beside`. */
function installed(
  snapshot: AccountSnapshot,
  address: string,
  params: xdr.ScVal | undefined,
  beside: readonly Policy[] = [],
): Policy {
  if (snapshot.contracts[address] !== 'permissionsV2') return configured(snapshot, address, params)
  const [how, from] = read.variant(params)
  if (how === 'Terms') return configured(snapshot, address, from)
  const source = beside.find((policy) => policy.address === read.address(from))
  // The first policy may be installed by the same call, and what comes of that is not modelled.
  if (source?.type !== 'permissions') return { address, type: 'unknown' }
  const both = [...(snapshot.protectedBy[address] ?? []), ...source.protectedContracts]
  return { ...source, address, generation: 2, protectedContracts: [...new Set(both)] }
}

function accountCall(snapshot: AccountSnapshot, { method, args }: CallContext): AccountSnapshot {
  const [first, second, third, fourth, fifth] = args
  const changeRule = (change: (rule: Rule) => Partial<Rule>) =>
    withRule(snapshot, read.u32(first), change)
  const keeping = (ids: readonly number[]) => (_: unknown, i: number) => ids[i] !== read.u32(second)
  switch (method) {
    case 'add_context_rule': {
      const rule: Rule = {
        id: Math.max(NEW_RULE_ID - 1, snapshot.rules.at(-1)?.id ?? 0) + 1,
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
        policies: [...policies, installed(snapshot, read.address(second), third, policies)],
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
  const isSetter = POLICY_FUNCTIONS.includes(method) || method === 'set_paused'
  if (!isSetter || read.address(args.at(-1)) !== snapshot.address) return snapshot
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
  const change = (policy: Policy, beside: readonly Policy[]): Policy => {
    if (policy.address !== contract || policy.type === 'unknown') return policy
    const isSecond = policy.type === 'permissions' && policy.generation === 2
    if (method === 'uninstall' && isSecond)
      return goneGrant(contract, false, policy.protectedContracts)
    if (method === 'uninstall') return { address: contract, type: 'uninstalled' }
    if (method === 'install') return installed(snapshot, contract, first, beside)
    if (method === 'set_permissions')
      return {
        ...configured(snapshot, contract, first),
        ...(isSecond && { paused: policy.paused }),
      }
    if (method === 'set_paused' && isSecond) return { ...policy, paused: read.bool(first) }
    if (method === 'set_threshold' && 'threshold' in policy)
      return { ...policy, threshold: read.u32(first) }
    if (method !== 'set_signer_weight' || policy.type !== 'weightedThreshold') return policy
    const signer = ruleSignerFromScVal(first)
    const others = policy.weights.filter(
      (weighted) => signerId(weighted.signer) !== signerId(signer),
    )
    return { ...policy, weights: [...others, { signer, weight: read.u32(second) }] }
  }
  return withRule(snapshot, ruleIdInSetter(args), ({ policies }) => ({
    policies: policies.map((policy) => change(policy, policies)),
  }))
}

/** The id of the rule that a call on a known policy is about. */
export const ruleIdInSetter = (args: readonly xdr.ScVal[]): number =>
  read.u32(read.field(args.at(-2), 'id') ?? args.at(-2))
