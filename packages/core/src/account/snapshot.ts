import type { Rule } from './rule.ts'
import type { Scheme } from './signer.ts'

/** How to show an amount of a token. */
export interface TokenUnit {
  readonly symbol: string
  readonly decimals: number
}

/** What the judge needs to know of an account, as the chain had it at one ledger. */
export interface AccountSnapshot {
  readonly address: string
  readonly networkPassphrase: string
  /** The latest ledger when the snapshot was read. */
  readonly ledger: number
  /** `missing`: there is no contract at the address. `unknown`: the judge does not know its code. */
  readonly code: 'account' | 'unknown' | 'missing'
  readonly rules: readonly Rule[]
  /** The rule ids that were looked up, where that was not all of them. */
  readonly ruleIds?: readonly number[]
  /** The scheme of each verifier contract whose code is known. */
  readonly verifiers: Readonly<Record<string, Scheme>>
  /** For each nonce that was looked up, the last ledger in which it counts as used, or 0. */
  readonly nonces: ReadonlyMap<bigint, number>
  /** The Stellar asset contracts that the rules name. */
  readonly tokens: Readonly<Record<string, TokenUnit>>
  /** The network's longest life for an entry, which bounds a signature's life too. */
  readonly maxEntryTtl: number
}

/** The ledger in which an entry would be used. */
export interface LedgerMoment {
  readonly sequence: number
  /** Its close time, in seconds since 1970. */
  readonly time: number
}
