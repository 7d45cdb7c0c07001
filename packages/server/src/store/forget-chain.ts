import { openDatabase } from './open.ts'

/** For a localnet that was taken back in time: drops all that the server knows of the chain. */
export async function forgetChain(location: string): Promise<void> {
  const db = await openDatabase(location)
  const tables = [
    'relay_jobs',
    'relay_channels',
    'relay_budgets',
    'index_state',
    'index_gaps',
    'accounts',
    'rules',
    'signers',
    'rule_signers',
    'activity',
  ] as const
  for (const table of tables) await db.deleteFrom(table).execute()
  await db.updateTable('webhooks').set({ cleared_ledger: null, doubt: null }).execute()
  await db.destroy()
}
