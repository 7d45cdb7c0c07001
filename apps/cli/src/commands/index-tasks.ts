import type { Command } from 'commander'
import { command, print, wholeNumber } from '../command.ts'
import { configOption, withMaintenance } from '../config-option.ts'

interface TaskOptions {
  readonly config?: string
  readonly json?: boolean
}

async function verify(options: TaskOptions & { repair?: boolean }): Promise<void> {
  const { repair = false } = options
  const differences = await withMaintenance(options.config, { needsNode: true }, ({ verify }) =>
    verify({ repair }),
  )
  const summary = repair
    ? `${differences.length} repaired.`
    : `${differences.length} found. Add --repair to take the chain's side.`
  const lines = differences.map(({ account, message }) => `${account}: ${message}`)
  print(
    options,
    { differences, repaired: repair },
    lines.length > 0 ? [...lines, summary] : 'The index agrees with the chain.',
  )
  if (differences.length > 0 && !repair) process.exitCode = 1
}

async function backfill(from: number, options: TaskOptions): Promise<void> {
  const { prunedLedger } = await withMaintenance(
    options.config,
    { needsNode: true },
    ({ backfill }) =>
      backfill(from, ({ ledger, latestLedger }) => {
        const percent = Math.min(
          100,
          Math.floor((100 * (ledger - from + 1)) / (latestLedger - from + 1)),
        )
        print(
          options,
          { ledger, latestLedger, percent },
          `Ledger ${ledger} of ${latestLedger} (${percent}%)`,
        )
      }),
  )
  if (prunedLedger < from) return
  const note = `Activity up to ledger ${prunedLedger} was pruned, and has not been read again.`
  print(options, { prunedLedger }, note)
}

export const verifyCommand = (): Command =>
  command(
    'verify',
    "Compare the server's index with the chain. It exits with 1 on a difference",
    'verify --config starlatch.toml --repair',
  )
    .addOption(configOption())
    .option('--repair', 'make the index what the chain says')
    .action(verify)

export const backfillCommand = (): Command =>
  command(
    'backfill',
    'Index again from an earlier ledger, and show the progress',
    'backfill 1 --config starlatch.toml',
  )
    .argument(
      '<ledger>',
      'where to start, among the ledgers that the node still has',
      wholeNumber(),
    )
    .addOption(configOption())
    .action(backfill)
