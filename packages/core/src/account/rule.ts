import type * as xdr from '@stellar/stellar-sdk/xdr'
import { quote } from '../errors.ts'
import { bytesToHex } from '../values/bytes.ts'
import { SECONDS_PER_LEDGER } from '../values/duration.ts'
import * as read from '../values/from-scval.ts'
import type { RuleSigner } from './signer.ts'
import type { LedgerMoment } from './snapshot.ts'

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

/** A policy on a rule. `uninstalled` is known code that has no state for it, and so refuses all. */
export type Policy = { readonly address: string } & (
  | PolicyState
  | { readonly type: 'uninstalled' }
  | { readonly type: 'unknown' }
)

/** One of an account's context rules. Without policies it needs all of its signers. */
export interface Rule {
  readonly id: number
  readonly name: string
  readonly scope: Scope
  /** The last ledger in which the rule holds. */
  readonly validUntil: number | undefined
  readonly signers: readonly RuleSigner[]
  readonly policies: readonly Policy[]
}

export const MAX_RULE_NAME_BYTES = 20

export const isExpired = (rule: Rule, ledger: number): boolean =>
  rule.validUntil !== undefined && rule.validUntil < ledger

/** The rule as the subject of a sentence. */
export const ruleLabel = (rule: Rule): string => `Rule ${rule.id} (${quote(rule.name)})`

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

/** How long a rule still holds, or `undefined` if it never ends. It errs on the short side. */
export const secondsLeftOf = (rule: Rule, ledger: LedgerMoment): number | undefined =>
  rule.validUntil === undefined
    ? undefined
    : Math.max(0, rule.validUntil - ledger.sequence) * SECONDS_PER_LEDGER
