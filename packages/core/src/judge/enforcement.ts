import type { Context } from '../account/entry/call.ts'
import type { Rule } from '../account/rule.ts'
import type { RuleSigner } from '../account/signer.ts'
import type { AccountSnapshot } from '../account/snapshot.ts'
import type { LedgerMoment } from '../values/ledger-moment.ts'

/** What the account passes to a policy's `enforce`, and where and when. */
export interface Enforcement {
  readonly snapshot: AccountSnapshot
  readonly rule: Rule
  readonly context: Context
  /** The rule's signers that signed. */
  readonly signers: readonly RuleSigner[]
  readonly ledger: LedgerMoment
}
