import {
  type AccountSigner,
  type AccountSnapshot,
  ADVISORY,
  asSigner,
  assertKnownAccount,
  hasAdvisory,
  heldSigners,
  StarlatchError,
} from '@starlatch/core'
import { readSnapshot } from '@starlatch/rpc'
import type { Account, AccountHooks } from '../account.ts'
import type { Client } from '../client.ts'

export interface ConnectOptions extends AccountHooks {
  readonly address: string
  /** Each is a signer, or an `S…` secret key. */
  readonly signers?: readonly (string | AccountSigner)[]
}

/** Takes up any OpenZeppelin account by its address. Without signers it can only be read. */
export const connectAccount = async (client: Client, options: ConnectOptions): Promise<Account> =>
  accountIn(await readSnapshot(client, options.address), client, options)

export function accountIn(
  snapshot: AccountSnapshot,
  client: Client,
  { signers: given = [], review, cosign }: Omit<ConnectOptions, 'address'>,
): Account {
  const signers = given.map(asSigner)
  assertKnownAccount(snapshot)
  const stranger = signers.findIndex((signer) => heldSigners(snapshot, [signer]).length === 0)
  if (stranger >= 0) {
    const which = signers.length > 1 ? `Key ${stranger + 1}` : 'The key'
    throw new StarlatchError(
      'SIGNER_NOT_IN_RULE',
      `${which} is not a signer of ${snapshot.address}. It may have been revoked.`,
    )
  }
  return {
    client,
    address: snapshot.address,
    signers,
    review,
    cosign,
    warnings: hasAdvisory(snapshot) ? [ADVISORY] : [],
  }
}
