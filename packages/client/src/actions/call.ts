import {
  assertKnownAccount,
  type CredentialType,
  callToHostFunction,
  entryToXdr,
  newEntry,
  nextLedger,
  type Receipt,
  readSnapshot,
  signatureExpiration,
  signEntries,
  simulate,
} from '@starlatch/core'
import type { Account } from '../account.ts'
import { type Intent, intendedInvocations } from '../intent.ts'
import type { SignedCall } from '../submit/submit.ts'

export interface SignOptions {
  /** Sign under this rule, in place of the narrowest that allows the call. */
  readonly ruleId?: number
  /** How long the signature holds: 60 ledgers by default, and 17,280 at most. */
  readonly validForLedgers?: number
  /** `v2` by default. */
  readonly credentials?: CredentialType
}

/** Signs a call without sending it. Whatever would be refused is thrown before any prompt. */
export async function signCall(
  account: Account,
  intent: Intent & SignOptions,
): Promise<SignedCall> {
  const { client, address, signers } = account
  const func = callToHostFunction(intent)
  const [snapshot, ledger, recording] = await Promise.all([
    readSnapshot(client, address),
    nextLedger(client),
    simulate(client, { func }),
  ])
  assertKnownAccount(snapshot)
  const expiration = signatureExpiration(ledger.sequence - 1, intent.validForLedgers)
  const entries = (await intendedInvocations(address, intent, recording.auth)).map((invocation) =>
    newEntry({ address, invocation, expiration, credentials: intent.credentials }),
  )
  const signed = await signEntries(entries, { snapshot, signers, ledger, ruleId: intent.ruleId })
  return { func, auth: signed.map(entryToXdr) }
}

/** Makes any contract call as the account, and waits until a ledger holds it. */
export const call = async (account: Account, intent: Intent & SignOptions): Promise<Receipt> =>
  account.client.submit(await signCall(account, intent))
