import * as xdr from '@stellar/stellar-sdk/xdr'
import { type Context, contextsOf } from '../account/entry/call.ts'
import { entryFor, entryToXdr, signatureExpiration } from '../account/entry/entry.ts'
import type { AccountSnapshot } from '../account/snapshot.ts'
import { StarlatchError } from '../errors.ts'
import { isLoadable } from '../values/host-values.ts'
import type { XdrInput } from '../values/xdr.ts'
import { type SigningOptions, signEntries } from './sign.ts'

export interface SignEntryOptions extends SigningOptions {
  /** A `SorobanAuthorizationEntry` for the snapshot's account. Its nonce is kept, and any signature replaced. */
  readonly entry: XdrInput
  /** How long the signature holds: 60 ledgers by default, and 17,280 at most. */
  readonly validForLedgers?: number
}

const manages = ({ address, rules }: AccountSnapshot, context: Context) =>
  context.type === 'call' &&
  (context.contract === address ||
    rules.some(({ policies }) => policies.some((policy) => policy.address === context.contract)))

/**
 * Signs an entry that was put together elsewhere, without the network. Returns it in base64,
 * followed by the entries of delegated signers. What the judge would refuse is thrown before any
 * prompt. That the entry is what its owner wants is for the caller to know.
 */
export async function signEntry(options: SignEntryOptions): Promise<string[]> {
  const { snapshot, ledger, validForLedgers } = options
  const entry = entryFor(snapshot.address, options.entry)
  if (snapshot.ruleIds)
    throw new StarlatchError(
      'INVALID_INPUT',
      "Signing needs a snapshot of all the account's rules.",
    )
  if (entry.delegates || !isLoadable(entry.invocation))
    throw new StarlatchError(
      'AUTH_MALFORMED',
      'The entry holds something that the account cannot be given.',
    )
  if (contextsOf(entry.invocation).some((context) => manages(snapshot, context))) {
    throw new StarlatchError(
      'UNSAFE_CHANGE',
      'The entry calls the account itself or one of its policies. Make that call with `call`, which checks what it would change.',
    )
  }
  const expiration = signatureExpiration(ledger.sequence - 1, validForLedgers)
  const signed = await signEntries(
    [{ ...entry, expiration, signature: xdr.ScVal.scvVoid() }],
    options,
  )
  return signed.map((each) => entryToXdr(each).toXdr('base64'))
}
