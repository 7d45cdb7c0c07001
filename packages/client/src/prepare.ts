// All that comes before a signature: what must be signed, and whether it would be refused.
import {
  type AccountSnapshot,
  assertKnownAccount,
  assertSafeChange,
  type CredentialType,
  callToHostFunction,
  callToInvocation,
  contextsOf,
  contractsMentioned,
  type Entry,
  type EntryExplanation,
  heldSigners,
  type LedgerMoment,
  newEntry,
  planEntries,
  StarlatchError,
  signatureExpiration,
} from '@starlatch/core'
import { nextLedger, readSnapshot, simulate } from '@starlatch/rpc'
import type * as xdr from '@stellar/stellar-sdk/xdr'
import type { Account } from './account.ts'
import { type Intent, intendedInvocations } from './intent.ts'

export interface SignOptions {
  /** Sign under this rule, in place of the narrowest that allows the call. */
  readonly ruleId?: number
  /** How long the signature holds: 60 ledgers by default, and 17,280 at most. */
  readonly validForLedgers?: number
  /** `v2` by default. */
  readonly credentials?: CredentialType
  /** In place of a random one. The chain takes a nonce once, for as long as its signature holds. */
  readonly nonce?: bigint
  /**
   * Signs what is nearly always a mistake: a change to the account that could lock the owner out or
   * open a rule to anyone, or a transfer to a recipient at which the money could be lost.
   */
  readonly unsafe?: boolean
}

export interface Prepared extends SignOptions {
  readonly func: xdr.HostFunction
  readonly entries: readonly Entry[]
  readonly snapshot: AccountSnapshot
  readonly ledger: LedgerMoment
  /** Why the account's own signers cannot authorize it, if they cannot. */
  readonly refusal: StarlatchError | undefined
}

/** With `exact`, the tree is the intent's whatever the node records. */
export async function prepare(
  account: Account,
  intent: Intent & SignOptions,
  { exact = false } = {},
): Promise<Prepared> {
  const { client, address } = account
  const { ruleId, credentials, validForLedgers } = intent
  const func = callToHostFunction(intent)
  const intended = callToInvocation(intent)
  const contracts = contractsMentioned(contextsOf(intended), address)
  const [first, ledger, recording] = await Promise.all([
    readSnapshot(client, address, { contracts }),
    nextLedger(client),
    simulate(client, { func }).catch((error: Error) => error),
  ])
  assertKnownAccount(first)
  const isRecorded = !exact && !(recording instanceof Error)
  const invocations = isRecorded
    ? await intendedInvocations(address, intent, recording.auth)
    : [intended]
  const contexts = invocations.flatMap(contextsOf)
  // `approve` can let in calls on contracts that were not known beforehand.
  const mentioned = contractsMentioned(contexts, address)
  const snapshot = mentioned.every((contract) => contract in first.contracts)
    ? first
    : await readSnapshot(client, address, { contracts: mentioned })

  const expiration = signatureExpiration(ledger.sequence - 1, validForLedgers)
  const entries = invocations.map((invocation, i) => ({
    ...newEntry({ address, invocation, expiration, credentials }),
    ...(intent.nonce !== undefined && { nonce: intent.nonce + BigInt(i) }),
  }))
  let refusal: StarlatchError | undefined
  try {
    planEntries(entries, {
      snapshot,
      ledger,
      ruleId,
      held: heldSigners(snapshot, account.signers).map(({ listed }) => listed),
    })
  } catch (error) {
    if (!(error instanceof StarlatchError)) throw error
    refusal = error
  }
  // A key that may not make the call is told so, whether or not the call would work.
  if (refusal && !['SIGNERS_MISSING', 'SIGNER_NOT_IN_RULE'].includes(refusal.code)) throw refusal
  if (!intent.unsafe) assertSafeChange(snapshot, contexts, ledger)
  if (recording instanceof Error) throw recording
  return {
    func,
    entries,
    snapshot,
    ledger,
    refusal,
    ruleId,
    validForLedgers,
    unsafe: intent.unsafe,
  }
}

export async function review(
  { review }: Account,
  explain: () => readonly EntryExplanation[],
): Promise<void> {
  if (review && (await review(explain())) !== true)
    throw new StarlatchError('REVIEW_DECLINED', 'It was declined, and nothing was signed.')
}
