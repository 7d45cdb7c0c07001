// Another tab or command may have changed the account a moment ago, and a node may not show it yet.
// Two removals that are each safe would then leave no admin.
import {
  type AccountSnapshot,
  assertSafeChange,
  type Context,
  contractsMentioned,
  couldLock,
} from '@starlatch/core'
import { awaitRecentState, readState } from '@starlatch/rpc'
import type { Client } from './client.ts'

/**
 * Checks a change that could lock the account once more, on state that is proven recent. It comes after
 * the prompt, which a person can leave open for minutes, and before the signature leaves this process.
 */
export async function assertStillSafe(
  client: Client,
  before: AccountSnapshot,
  contexts: readonly Context[],
): Promise<void> {
  if (!couldLock(before, contexts)) return
  await awaitRecentState(client)
  const contracts = contractsMentioned(contexts, before.address)
  const { snapshot, ledger } = await readState(client, before.address, { contracts })
  assertSafeChange(snapshot, contexts, ledger)
}
