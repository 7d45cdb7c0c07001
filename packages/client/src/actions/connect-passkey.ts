import { heldSigners, type Signer, StarlatchError } from '@starlatch/core'
import { identifyPasskey, type PasskeyOptions } from '@starlatch/passkey'
import { readSnapshot } from '@starlatch/rpc'
import type { Account, AccountHooks } from '../account.ts'
import type { Client } from '../client.ts'
import { accountIn } from './connect-account.ts'
import { accountOf, createAccount } from './create-account.ts'
import { findAccounts } from './find-accounts.ts'

/**
 * Finds the account of whichever passkey the person picks, with one prompt and nothing stored. If
 * the passkey was registered and its account never deployed, a second prompt finishes that.
 *
 * Give `address` for an account that was not made by this client's factory.
 */
export async function connectPasskey(
  client: Client,
  options: PasskeyOptions & AccountHooks & { readonly address?: string } = {},
): Promise<Account> {
  const { candidates, account, settle } = await identifyPasskey(options)
  let address = options.address ?? account
  if (address === undefined) {
    const [found, ...others] = (
      await Promise.all(candidates.map((signer) => accountOf(client, signer)))
    ).filter(({ exists }) => exists)
    address = (found && others.length === 0 ? found : await finishCreating(client, await settle()))
      .address
  }
  const snapshot = await readSnapshot(client, address)
  const held = candidates.filter((candidate) => heldSigners(snapshot, [candidate]).length > 0)
  return accountIn(snapshot, client, {
    ...options,
    signers: (held.length > 0 ? held : candidates).slice(0, 1),
  })
}

/** A new, empty account in place of one that another factory made would look like lost money. */
async function finishCreating(client: Client, signer: Signer): Promise<Account> {
  const listing = client.url === undefined ? [] : await findAccounts(client, signer)
  if (listing.length === 0) return createAccount(client, { signer })
  // Anyone can list a key on an account of theirs, so the choice is the person's.
  throw new StarlatchError(
    'ACCOUNT_NOT_FOUND',
    `This site's factory made no account for this passkey, but it is a signer of ${listing.slice(0, 3).join(' and ')}. If that is your account, connect with its address.`,
  )
}
