// The account's own management functions.

import {
  type AccountSnapshot,
  assertKnownAccount,
  type Call,
  heldSigners,
  isLastingAdmin,
  MAX_RULE_NAME_BYTES,
  plainText,
  quote,
  type Rule,
  type RuleSigner,
  read,
  ruleSignerToScVal,
  StarlatchError,
  sc,
  signerId,
  storedName,
} from '@starlatch/core'
import {
  type AccountState,
  awaitRecentState,
  confirmingAbsence,
  type Receipt,
  readState,
} from '@starlatch/rpc'
import type * as xdr from '@stellar/stellar-sdk/xdr'
import type { Account } from '../account.ts'
import { signPrepared } from '../actions/call.ts'
import { batchOf } from '../batch/batch-call.ts'
import { prepare } from '../prepare.ts'

export interface ManageOptions {
  readonly unsafe?: boolean
  /** Is given state that is proven recent, after the prompt. If it throws, nothing is sent. */
  recheck?(state: AccountState): void
}

/** One call on the account itself. */
export interface Step extends ManageOptions {
  readonly method: string
  readonly args: xdr.ScVal[]
}

/** Only this call is signed. Whatever a plugin's hook asks the account for on the way, it does not get. */
async function send(account: Account, call: Call, steps: readonly ManageOptions[]) {
  const { client, address } = account
  const unsafe = steps.every((step) => step.unsafe === true)
  const prepared = await confirmingAbsence(client, () =>
    prepare(account, { ...call, unsafe }, { exact: true }),
  )
  const signed = await signPrepared(account, prepared)
  const rechecks = steps.flatMap(({ recheck }) => recheck ?? [])
  if (rechecks.length > 0) {
    await awaitRecentState(client)
    const recent = await readState(client, address)
    for (const recheck of rechecks) recheck(recent)
  }
  return client.submit(signed)
}

/** Makes one call on the account itself. */
export const manage = (account: Account, step: Step): Promise<Receipt> =>
  send(account, { contract: account.address, method: step.method, args: step.args }, [step])

/** Takes the steps in one batch. The receipt's `value` is the last one's. */
export async function manageAtOnce(account: Account, steps: readonly Step[]): Promise<Receipt> {
  const calls = steps.map(({ method, args }) => ({ contract: account.address, method, args }))
  const receipt = await send(account, await batchOf(account, calls), steps)
  return { ...receipt, value: read.attempt(() => read.vec(receipt.value).at(-1)) }
}

/**
 * Whether the account's signers can manage it through a batch. That takes a rule that covers the
 * batch contract too, and one with a plugin will not do: the plugin could refuse the batch.
 */
export function canBatch({ client, signers }: Account, snapshot: AccountSnapshot): boolean {
  if (client.contracts.batch === undefined) return false
  const held = heldSigners(snapshot, signers).map(({ listed }) => signerId(listed))
  const own = snapshot.rules.filter(
    (rule) =>
      isLastingAdmin(rule, snapshot) &&
      rule.signers.some((signer) => held.includes(signerId(signer))),
  )
  return own.some(({ scope }) => scope.type === 'default')
}

/**
 * Takes the steps under one prompt where it can, and else one by one. So they must be in an order
 * that leaves the account safe after each. It returns the last one's receipt.
 */
export async function manageAll(
  account: Account,
  snapshot: AccountSnapshot,
  steps: readonly Step[],
): Promise<Receipt> {
  if (steps.length > 1 && canBatch(account, snapshot)) return manageAtOnce(account, steps)
  for (const step of steps.slice(0, -1)) await manage(account, step)
  return manage(account, steps.at(-1) as Step)
}

/** Through `execute`, since a rule cannot authorize a direct call on its own policy. */
export const policyStep = (
  { address }: Pick<Account, 'address'>,
  policy: string,
  method: string,
  args: xdr.ScVal[],
): Step => ({
  method: 'execute',
  args: [sc.address(policy), sc.symbol(method), sc.vec([...args, sc.address(address)])],
})

/** Puts a contract out of the reach of the account's grants under one policy. */
export const protectStep = (account: Account, policy: string, contract: string): Step =>
  policyStep(account, policy, 'set_protected', [sc.address(contract), sc.bool(true)])

/** Reads all of an account's rules, and refuses one that Starlatch cannot manage. */
export async function stateOf(
  { client, address }: Pick<Account, 'client' | 'address'>,
  contracts: readonly string[] = [],
): Promise<AccountState> {
  const state = await readState(client, address, { contracts })
  assertKnownAccount(state.snapshot)
  return state
}

/** The state, with a rule that must be in it. */
export const stateWithRule = (
  account: Pick<Account, 'client' | 'address'>,
  ruleId: number,
  contracts?: readonly string[],
): Promise<AccountState & { readonly rule: Rule }> =>
  confirmingAbsence(account.client, async () => {
    const state = await stateOf(account, contracts)
    return { ...state, rule: ruleIn(state.snapshot, ruleId) }
  })

export function ruleIn({ address, rules }: AccountSnapshot, ruleId: number): Rule {
  const rule = rules.find(({ id }) => id === ruleId)
  if (rule) return rule
  throw new StarlatchError(
    'RULE_NOT_FOUND',
    `${address} has no rule ${quote(ruleId)}. It may have been removed.`,
  )
}

/** The name to store for a rule. Without one, it is `fallback`. */
export function ruleName(name: unknown, fallback: string): string {
  const given = name === undefined ? fallback : name
  if (typeof given !== 'string') {
    throw new StarlatchError(
      'INVALID_INPUT',
      `\`name\` must be text, or be left out. It is ${plainText(given, 40)}.`,
    )
  }
  const { text, bytes } = storedName(given)
  if (bytes > 0 && bytes <= MAX_RULE_NAME_BYTES) return text
  throw new StarlatchError(
    'INVALID_INPUT',
    `A name is text of 1 to ${MAX_RULE_NAME_BYTES} bytes, and ${quote(name)} has ${bytes}.`,
  )
}

export type PolicyInstall = readonly [address: string, params: xdr.ScVal]

export interface NewRule {
  /** Without it, the rule is a Default one. */
  readonly contract?: string
  readonly name: string
  readonly validUntil?: number
  readonly signers: readonly RuleSigner[]
  readonly policies: readonly PolicyInstall[]
}

export type RuleReceipt = Receipt & { readonly ruleId: number }

export const addRuleStep = ({ contract, name, validUntil, signers, policies }: NewRule): Step => ({
  method: 'add_context_rule',
  args: [
    contract ? sc.variant('CallContract', sc.address(contract)) : sc.variant('Default'),
    sc.string(name),
    sc.option(validUntil, sc.u32),
    sc.vec(signers.map(ruleSignerToScVal)),
    sc.map(policies.map(([address, params]) => [sc.address(address), params])),
  ],
})

export const addRule = async (account: Account, rule: NewRule): Promise<RuleReceipt> =>
  withRuleId(account, rule, await manage(account, addRuleStep(rule)))

/** `receipt` is that of a step that has added the rule. */
export async function withRuleId(
  account: Account,
  { name }: NewRule,
  receipt: Receipt,
): Promise<RuleReceipt> {
  const returned = read.attempt(() => read.u32(read.field(receipt.value, 'id')))
  // The rule has been added, so a node that fails now must not make it look refused.
  const newest = async () => {
    const state = await stateOf(account).catch(() => undefined)
    return state?.snapshot.rules.findLast((rule) => rule.name === name)?.id ?? -1
  }
  return { ...receipt, ruleId: returned ?? (await newest()) }
}
