import { heldSigners, readSnapshot, StarlatchError } from '@starlatch/core'
import { identifyPasskey, type PasskeyOptions } from '@starlatch/passkey'
import type { Account } from '../account.ts'
import type { Client } from '../client.ts'
import { connectAccount } from './connect-account.ts'
import { accountOf, createAccount } from './create-account.ts'

/**
 * Finds the account of whichever passkey the person picks, with one prompt and nothing stored. If
 * the passkey was registered and its account never deployed, a second prompt finishes that.
 *
 * Give `address` for an account that was not made by this client's factory.
 */
export async function connectPasskey(
  client: Client,
  options: PasskeyOptions & { readonly address?: string } = {},
): Promise<Account> {
  const { candidates, account, settle } = await identifyPasskey(options)
  const named = options.address ?? account
  if (named !== undefined) {
    const snapshot = await readSnapshot(client, named)
    const [held] = heldSigners(snapshot, candidates)
    if (held) return { client, address: snapshot.address, signers: [held.signer] }
    await connectAccount(client, { address: named })
    throw new StarlatchError(
      'SIGNER_NOT_IN_RULE',
      `This passkey is not a signer of ${snapshot.address}. It may have been removed.`,
    )
  }
  const places = await Promise.all(
    candidates.map(async (signer) => ({ signer, ...(await accountOf(client, signer)) })),
  )
  const [found, ...others] = places.filter(({ exists }) => exists)
  const { address, signers } =
    found && others.length === 0
      ? { address: found.address, signers: [found.signer] }
      : await createAccount(client, { signer: await settle() })
  return connectAccount(client, { address, signers })
}
