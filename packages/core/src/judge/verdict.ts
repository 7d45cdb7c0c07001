import type { Rule } from '../account/rule.ts'
import type { RuleSigner } from '../account/signer.ts'
import type { AccountSnapshot } from '../account/snapshot.ts'
import type { ErrorCode } from '../errors.ts'

export interface Allowed {
  readonly verdict: 'allowed'
  readonly reason: string
  /** The rule that authorizes each context. */
  readonly rules: readonly Rule[]
  readonly signers: readonly RuleSigner[]
  /** The account once the entry has been used. Judge a transaction's next entry against this. */
  readonly after: AccountSnapshot
}

export interface Denied {
  readonly verdict: 'denied'
  readonly code: ErrorCode
  readonly reason: string
}

/** The answer rests on code that the judge does not know. Ask the chain by enforcing simulation. */
export interface Unknown {
  readonly verdict: 'unknown'
  readonly reason: string
}

export type Verdict = Allowed | Denied | Unknown

export const denied = (code: ErrorCode, reason: string): Denied => ({
  verdict: 'denied',
  code,
  reason,
})

export const unknown = (reason: string): Unknown => ({ verdict: 'unknown', reason })
