// The account's own management functions.
import {
  type AccountSnapshot,
  assertKnownAccount,
  type LedgerMoment,
  MAX_RULE_NAME_BYTES,
  quote,
  type Rule,
  type RuleSigner,
  read,
  ruleSignerToScVal,
  StarlatchError,
  sc,
  utf8ToBytes,
} from '@starlatch/core'
import { nextLedger, type Receipt, readSnapshot } from '@starlatch/rpc'
import * as xdr from '@stellar/stellar-sdk/xdr'
import type { Account } from '../account.ts'
import { signPrepared } from '../actions/call.ts'
import { prepare } from '../prepare.ts'

/** Only this call is signed. Whatever a plugin's hook asks the account for on the way, it does not get. */
export async function manage(
  account: Account,
  method: string,
  args: xdr.ScVal[],
  { unsafe = false } = {},
): Promise<Receipt> {
  const prepared = await prepare(
    account,
    { contract: account.address, method, args, unsafe },
    { exact: true },
  )
  return account.client.submit(await signPrepared(account, prepared))
}

/** Through `execute`, since a rule cannot authorize a direct call on its own policy. */
export const managePolicy = (
  account: Account,
  policy: string,
  method: string,
  args: xdr.ScVal[],
): Promise<Receipt> =>
  manage(account, 'execute', [
    sc.address(policy),
    sc.symbol(method),
    sc.vec([...args, sc.address(account.address)]),
  ])

export const protect = (account: Account, policy: string, contract: string): Promise<Receipt> =>
  managePolicy(account, policy, 'set_protected', [sc.address(contract), xdr.ScVal.scvBool(true)])

export interface AccountState {
  readonly snapshot: AccountSnapshot
  readonly ledger: LedgerMoment
}

export async function stateOf(
  { client, address }: Pick<Account, 'client' | 'address'>,
  contracts: readonly string[] = [],
): Promise<AccountState> {
  const [snapshot, ledger] = await Promise.all([
    readSnapshot(client, address, { contracts }),
    nextLedger(client),
  ])
  assertKnownAccount(snapshot)
  return { snapshot, ledger }
}

export function ruleIn({ address, rules }: AccountSnapshot, ruleId: number): Rule {
  const rule = rules.find(({ id }) => id === ruleId)
  if (rule) return rule
  throw new StarlatchError(
    'RULE_NOT_FOUND',
    `${address} has no rule ${quote(ruleId)}. It may have been removed.`,
  )
}

export function ruleName(name: unknown, fallback: string): string {
  const text =
    name === undefined ? fallback : typeof name === 'string' ? name.trim().normalize() : ''
  const size = utf8ToBytes(text).length
  if (size > 0 && size <= MAX_RULE_NAME_BYTES) return text
  throw new StarlatchError(
    'INVALID_INPUT',
    `A name is text of 1 to ${MAX_RULE_NAME_BYTES} bytes, and ${quote(name)} has ${size}.`,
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

export async function addRule(
  account: Account,
  { contract, name, validUntil, signers, policies }: NewRule,
): Promise<RuleReceipt> {
  const receipt = await manage(account, 'add_context_rule', [
    contract ? sc.variant('CallContract', sc.address(contract)) : sc.variant('Default'),
    sc.string(name),
    sc.option(validUntil, sc.u32),
    sc.vec(signers.map(ruleSignerToScVal)),
    sc.map(policies.map(([address, params]) => [sc.address(address), params])),
  ])
  const returned = read.attempt(() => read.u32(read.field(receipt.value, 'id')))
  const newest = async () =>
    (await stateOf(account)).snapshot.rules.findLast((rule) => rule.name === name)?.id ?? -1
  return { ...receipt, ruleId: returned ?? (await newest()) }
}
