import { contextsOf, entryToXdr, explainEntry, signEntries } from '@starlatch/core'
import type { Receipt } from '@starlatch/rpc'
import type { Account } from '../account.ts'
import { requestFor, signedCallOf, signRequest } from '../cosign/cosign.ts'
import type { Intent } from '../intent.ts'
import { prepareCall } from '../payments/prepare-call.ts'
import { type Prepared, review, type SignOptions } from '../prepare.ts'
import { assertStillSafe } from '../still-safe.ts'
import type { SignedCall } from '../submit/submit.ts'

export async function signPrepared(account: Account, prepared: Prepared): Promise<SignedCall> {
  const { func, entries, snapshot, ledger, refusal } = prepared
  const cosign = refusal?.code === 'SIGNERS_MISSING' ? account.cosign : undefined
  if (refusal && !cosign) throw refusal
  if (cosign) {
    const request = await signRequest(account, requestFor(account, prepared), { unsafe: true })
    return signedCallOf(account.client, [request, await cosign(request)], prepared)
  }
  await review(account, () =>
    entries.map((entry) => explainEntry(entry, snapshot, ledger, entries)),
  )
  const signed = await signEntries(entries, { ...prepared, signers: account.signers })
  const contexts = entries.flatMap(({ invocation }) => contextsOf(invocation))
  if (!prepared.unsafe) await assertStillSafe(account.client, snapshot, contexts)
  return { func, auth: signed.map(entryToXdr) }
}

/** Signs a call without sending it. Whatever would be refused is thrown before any prompt. */
export const signCall = async (
  account: Account,
  intent: Intent & SignOptions,
): Promise<SignedCall> => signPrepared(account, await prepareCall(account, intent))

/** Makes any contract call as the account, and waits until a ledger holds it. */
export const call = async (account: Account, intent: Intent & SignOptions): Promise<Receipt> =>
  account.client.submit(await signCall(account, intent))
