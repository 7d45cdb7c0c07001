import {
  assertKnownAccount,
  heldSigners,
  readSnapshot,
  type Signer,
  StarlatchError,
} from '@starlatch/core'
import type { Account } from '../account.ts'
import type { Client } from '../client.ts'

/** Takes up an account by its address. Without signers it can only be read. */
export async function connectAccount(
  client: Client,
  { address, signers = [] }: { readonly address: string; readonly signers?: readonly Signer[] },
): Promise<Account> {
  const snapshot = await readSnapshot(client, address)
  assertKnownAccount(snapshot)
  const stranger = signers.findIndex((signer) => heldSigners(snapshot, [signer]).length === 0)
  if (stranger >= 0) {
    const which = signers.length > 1 ? `Key ${stranger + 1}` : 'The key'
    throw new StarlatchError(
      'SIGNER_NOT_IN_RULE',
      `${which} is not a signer of ${snapshot.address}. It may have been revoked.`,
    )
  }
  return { client, address: snapshot.address, signers }
}
