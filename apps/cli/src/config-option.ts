import { Option } from 'commander'

export const configOption = (): Option =>
  new Option(
    '--config <file>',
    "the server's settings as TOML, JSON or .env; STARLATCH_… variables win",
  ).env('STARLATCH_CONFIG')

/** Opens the server's database, runs `task` on it, and closes it. */
export async function withMaintenance<T>(
  config: string | undefined,
  { needsNode }: { needsNode: boolean },
  task: (
    maintenance: Awaited<ReturnType<typeof import('@starlatch/server').openMaintenance>>,
  ) => Promise<T>,
): Promise<T> {
  const [{ openMaintenance }, { chainOptions, contractsOf, loadSettings }] = await Promise.all([
    import('@starlatch/server'),
    import('./server/config.ts'),
  ])
  const settings = await loadSettings(
    config,
    needsNode ? ['database', 'rpc_url', 'network'] : ['database'],
  )
  const maintenance = await openMaintenance(
    needsNode
      ? { ...chainOptions(settings), contracts: await contractsOf(settings) }
      : { database: settings.database ?? '' },
  )
  return task(maintenance).finally(maintenance.close)
}
