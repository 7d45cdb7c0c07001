import type * as xdr from '@stellar/stellar-sdk/xdr'
import { quote } from '../errors.ts'
import { bytesToHex } from '../values/bytes.ts'
import * as read from '../values/from-scval.ts'
import type { LedgerMoment } from '../values/ledger-moment.ts'
import { secondsIn } from '../values/ledger-moment.ts'
import type { Permissions, Tally } from './permissions.ts'
import type { RuleSigner } from './signer.ts'

/** What a rule covers. `call` covers every function of its contract, with any arguments. */
export type Scope =
  | { readonly type: 'default' }
  | { readonly type: 'call'; readonly contract: string }
  | { readonly type: 'create'; readonly wasmHash: string }
  | { readonly type: 'createFromRef'; readonly owner: string; readonly tag: string }

export interface Spend {
  readonly amount: bigint
  readonly ledger: number
}

/** What each known policy stores for a rule. */
export type PolicyState =
  | { readonly type: 'threshold'; readonly threshold: number }
  | {
      readonly type: 'weightedThreshold'
      readonly threshold: number
      readonly weights: readonly { readonly signer: RuleSigner; readonly weight: number }[]
    }
  | {
      readonly type: 'spendingLimit'
      readonly limit: bigint
      readonly periodLedgers: number
      readonly history: readonly Spend[]
    }
  | {
      readonly type: 'permissions'
      /** Which of the two permissions policies it is. Only the second can pause, or lose a grant. */
      readonly generation: 1 | 2
      readonly permissions: Permissions
      /** One for each allowance. */
      readonly tallies: readonly Tally[]
      readonly protectedContracts: readonly string[]
      readonly paused?: boolean
      /** For a grant in a temporary entry: the last ledger before the network forgets it. */
      readonly liveUntil?: number
      /** The network has forgotten it. Its `permissions` then allow nothing, and keep only the role. */
      readonly gone?: boolean
    }

/** A policy on a rule. `uninstalled` is known code that has no state for it, and so refuses all. */
export type Policy = { readonly address: string } & (
  | PolicyState
  | { readonly type: 'uninstalled' }
  | { readonly type: 'unknown' }
)

/** A permissions policy on a rule. */
export type Granted = Policy & { readonly type: 'permissions' }

/** A rule's permissions policies. It has two only in the middle of a move, or if another tool made it so. */
export const grantsOn = ({ policies }: Rule): Granted[] =>
  policies.filter((policy) => policy.type === 'permissions')

/** Whether the network no longer has the grant's terms in that ledger. */
export const isGone = ({ gone = false, liveUntil = Infinity }: Granted, ledger: number): boolean =>
  gone || liveUntil < ledger

/** Whether an admin has paused the rule's grant. */
export const isPaused = (rule: Rule): boolean => grantsOn(rule).some(({ paused }) => paused)

/** One of an account's context rules. Without policies it needs all of its signers. */
export interface Rule {
  readonly id: number
  readonly name: string
  readonly scope: Scope
  /** The last ledger in which the rule holds. */
  readonly validUntil: number | undefined
  readonly signers: readonly RuleSigner[]
  readonly policies: readonly Policy[]
  /** The numbers by which the account's functions take each signer and each policy. */
  readonly signerIds: readonly number[]
  readonly policyIds: readonly number[]
}

export const MAX_RULE_NAME_BYTES = 20
export const MAX_RULE_SIGNERS = 15

/** A rule that is only predicted has this id, or one above it. */
export const NEW_RULE_ID = 2 ** 32

export const isExpired = (rule: Rule, ledger: number): boolean =>
  rule.validUntil !== undefined && rule.validUntil < ledger

/** The rule as the subject of a sentence. */
export const ruleLabel = ({ id, name }: Rule): string =>
  id >= NEW_RULE_ID ? `The new rule ${quote(name)}` : `Rule ${id} (${quote(name)})`

export function scopeFromScVal(value: xdr.ScVal | undefined): Scope {
  const [name, first, second] = read.variant(value)
  switch (name) {
    case 'Default':
      return { type: 'default' }
    case 'CallContract':
      return { type: 'call', contract: read.address(first) }
    case 'CreateContract':
      return { type: 'create', wasmHash: bytesToHex(read.bytes(first)) }
    case 'CreateContractExternalRef': {
      // A tag need not be text. Its JSON form keeps every byte apart.
      const tag = second?.type === 'scvString' ? second.str.toJson() : read.mismatch('a tag')
      return { type: 'createFromRef', owner: read.address(first), tag }
    }
    default:
      return read.mismatch('a context rule type')
  }
}

export const policyOfType = <Type extends Policy['type']>(rule: Rule, type: Type) =>
  rule.policies.find((policy): policy is Policy & { type: Type } => policy.type === type)

/** When a rule ends, in seconds since 1970. An end in ledgers is an estimate that errs on the early side. */
export function endOf({ validUntil, policies }: Rule, ledger: LedgerMoment): number | undefined {
  const ends = policies.flatMap((policy) =>
    policy.type === 'permissions' ? (policy.permissions.endsAt ?? []) : [],
  )
  if (validUntil !== undefined)
    ends.push(ledger.time + secondsIn(validUntil - ledger.sequence, ledger))
  return ends.length > 0 ? Math.min(...ends) : undefined
}

export const hasEnded = (rule: Rule, ledger: LedgerMoment): boolean =>
  isExpired(rule, ledger.sequence) ||
  grantsOn(rule).some((policy) => isGone(policy, ledger.sequence)) ||
  (endOf({ ...rule, validUntil: undefined }, ledger) ?? Number.POSITIVE_INFINITY) <= ledger.time

export function secondsLeftOf(rule: Rule, ledger: LedgerMoment): number | undefined {
  const end = endOf(rule, ledger)
  return end === undefined ? undefined : Math.max(0, end - ledger.time)
}
