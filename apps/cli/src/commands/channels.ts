import { formatAmount, StarlatchError, sum } from '@starlatch/core'
import type { ReclaimedChannel } from '@starlatch/server'
import { type Command, Option } from 'commander'
import { command, group, print } from '../command.ts'
import { configOption } from '../config-option.ts'
import { readKeyFile } from '../files/key-file.ts'
import { exitSoon } from '../shutdown.ts'

interface ReclaimFlags {
  readonly config?: string
  readonly all?: boolean
  readonly oldSponsor?: string
  readonly json?: boolean
}

const xlm = (stroops: bigint) => formatAmount(stroops, 7)

function lineFor({ address, status, balance, error }: ReclaimedChannel): string {
  if (status === 'merged') return `${address}: ${xlm(balance)} XLM`
  if (status === 'busy') return `${address}: a job is using it. Run this again when that has ended.`
  return `${address}: ${error?.message}`
}

async function reclaim(flags: ReclaimFlags): Promise<void> {
  const [{ reclaimChannels }, { loadServerConfig }] = await Promise.all([
    import('@starlatch/server'),
    import('../server/config.ts'),
  ])
  const { options } = await loadServerConfig(flags.config)
  const { relayer } = options
  if (!relayer)
    throw new StarlatchError('INVALID_CONFIG', 'The settings have no sponsor to send the XLM to.')
  const oldSponsorKey =
    flags.oldSponsor === undefined ? undefined : await readKeyFile(flags.oldSponsor)
  const found = await reclaimChannels({ ...options, relayer, all: flags.all, oldSponsorKey })

  const merged = found.filter(({ status }) => status === 'merged')
  const reclaimed = xlm(sum(merged.map(({ balance }) => balance)))
  const channels = found.map(({ address, status, balance, error }) => ({
    address,
    status,
    balance: xlm(balance),
    code: error?.code,
  }))
  const lines = [
    ...found.map(lineFor),
    `${reclaimed} XLM went to the sponsor, which paid the fees.`,
  ]
  print(flags, { reclaimed, channels }, found.length > 0 ? lines : 'There is no unused channel.')
  if (merged.length < found.length) process.exitCode = 1
}

const EXAMPLE = 'channels reclaim --config starlatch.toml'

export const channelsCommand = (): Command =>
  group('channels', "Look after the relayer's channel accounts", EXAMPLE, [
    command('reclaim', 'Send the XLM of channels that are no longer used to the sponsor', EXAMPLE)
      .addOption(configOption())
      .option('--all', 'also those that the settings still use, for a server that is shut down')
      .addOption(
        new Option('--old-sponsor <file>', "an earlier sponsor's key: take its channels").conflicts(
          'all',
        ),
      )
      .action((flags) => reclaim(flags).finally(exitSoon)),
  ])
