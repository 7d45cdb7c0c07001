// Snapshots together with the ledger to judge them in.
import type { AccountSnapshot, Entry, LedgerMoment } from '@starlatch/core'
import { withNextLedger } from '../read/health.ts'
import { type NamedNetwork, type OwnScope, readScoped, readSnapshotsFor } from './read-snapshot.ts'

/** An account, and the ledger that a transaction sent now would land in. */
export interface AccountState {
  readonly snapshot: AccountSnapshot
  readonly ledger: LedgerMoment
}

export async function readState(
  network: NamedNetwork,
  account: string,
  scope: OwnScope = {},
): Promise<AccountState> {
  const read = () => readScoped(network, account, scope)
  const [snapshot, ledger] = await withNextLedger(network, read, (found) => found.ledger)
  return { snapshot, ledger }
}

/** All that the judge needs for a transaction's entries. */
export async function readStateFor(
  network: NamedNetwork,
  entries: readonly Entry[],
): Promise<{ snapshots: AccountSnapshot[]; ledger: LedgerMoment }> {
  const [snapshots, ledger] = await withNextLedger(
    network,
    () => readSnapshotsFor(network, entries),
    (found) => Math.min(...found.map((snapshot) => snapshot.ledger)),
  )
  return { snapshots, ledger }
}
