import { heldSigners, readSnapshot } from '@starlatch/core'
import { identifyPasskey, type PasskeyOptions } from '@starlatch/passkey'
import type { Account, AccountHooks } from '../account.ts'
import type { Client } from '../client.ts'
import { accountIn } from './connect-account.ts'
import { accountOf, createAccount } from './create-account.ts'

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
    address = (
      found && others.length === 0 ? found : await createAccount(client, { signer: await settle() })
    ).address
  }
  const snapshot = await readSnapshot(client, address)
  const held = candidates.filter((candidate) => heldSigners(snapshot, [candidate]).length > 0)
  return accountIn(snapshot, client, {
    ...options,
    signers: (held.length > 0 ? held : candidates).slice(0, 1),
  })
}
