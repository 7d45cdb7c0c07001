import type { NamedContract } from '@starlatch/client'
import {
  type Ed25519Signer,
  formatAmount,
  parseAmount,
  parseDuration,
  quote,
  StarlatchError,
} from '@starlatch/core'
import { type Network, networkOf, sendUpkeep, xlm } from '@starlatch/rpc'
import { type Command, Option } from 'commander'
import { command, print, signerOf } from '../command.ts'
import { contractNamesIn, isLeftOut } from '../files/contracts-file.ts'
import { type EarlierFile, readEarlierFile, saveDeployment } from '../files/deployment-file.ts'
import { networkPassphraseOf, nodesIn } from '../network-text.ts'
import { plainOutput } from '../program-output.ts'
import type { Step } from '../server/deploy.ts'
import { GENERATIONS } from '../server/generations.ts'

interface DeployOptions {
  readonly rpc: string
  readonly network: string
  readonly key?: string
  readonly out: string
  readonly keep: string
  readonly maxFee: string
  readonly without?: string
  readonly generation?: string
  readonly dryRun?: boolean
  readonly json?: boolean
}

/** A run on a schedule need not repeat the flag: the file remembers it. */
function leftOut(
  options: DeployOptions,
  earlier: EarlierFile | undefined,
): readonly NamedContract[] {
  const without =
    options.without === undefined
      ? (earlier?.without ?? [])
      : contractNamesIn(options.without, '--without')
  const dropped = Object.keys(earlier?.contracts ?? {}).filter((name) => isLeftOut(name, without))
  if (dropped.length === 0) return without
  throw new StarlatchError(
    'INVALID_INPUT',
    `${quote(options.out, 300)} has ${dropped.join(', ')}, and accounts may rest on it. To stop paying its rent, first take it out of that file.`,
  )
}

/** On standard error, so that `--json` prints JSON alone. */
const note = (line: string) => console.error(plainOutput(line))

async function printEstimates(
  options: DeployOptions,
  steps: readonly Step[],
  plan: { readonly generation: number; readonly contracts: Record<string, string> },
): Promise<void> {
  const fees: number[] = []
  // One at a time, since each simulation of an upload carries the whole code.
  for (const step of steps) fees.push(await step.estimate())
  const total = fees.reduce((sum, fee) => sum + fee, 0)
  const amount = (stroops = 0) => formatAmount(BigInt(stroops), 7)
  const costs = steps.map(({ name }, i) => ({ step: name, fee: amount(fees[i]) }))
  const lines = costs.map(({ step, fee }) => `${Number(fee).toFixed(3).padStart(10)} XLM  ${step}`)
  const summary = `About ${xlm(total)} in all, with the margin that nodes add to rent and give back. Nothing was sent.`
  print(
    options,
    { ...plan, costs, total: amount(total) },
    steps.length > 0 ? [...lines, summary] : 'Nothing is left to do.',
  )
}

/** Shows its progress on standard error, and resolves to the stroops that the steps cost. */
async function takeSteps(
  network: Network,
  steps: readonly Step[],
  terms: { payer: Ed25519Signer; maxFee: bigint },
): Promise<number> {
  let spent = 0
  for (const [i, { name, upkeep }] of steps.entries()) {
    process.stderr.write(`${i + 1}/${steps.length} ${name}…`)
    try {
      const fee = await sendUpkeep(network, upkeep, terms)
      process.stderr.write(` ${xlm(fee)}`)
      spent += fee
    } finally {
      process.stderr.write('\n')
    }
  }
  return spent
}

async function deploy(options: DeployOptions): Promise<void> {
  const [{ stepsFor }, { deploymentOf }, { chooseGeneration }] = await Promise.all([
    import('../server/deploy.ts'),
    import('../server/deployment.ts'),
    import('../server/choose-generation.ts'),
  ])
  const { out } = options
  const networkPassphrase = networkPassphraseOf(options.network)
  const network = networkOf({ rpc: nodesIn(options.rpc), networkPassphrase })
  const earlier = await readEarlierFile(out)
  const without = leftOut(options, earlier)
  const keepSeconds = parseDuration(options.keep, '--keep')
  const maxFee = parseAmount(options.maxFee, 7)
  const payer = await signerOf(options)
  const deployer = payer.publicKey

  const asked = options.generation === undefined ? undefined : Number(options.generation)
  const { generation, notice } = await chooseGeneration(network, { deployer, earlier, asked })
  if (notice) note(notice)
  const { contracts, parts } = deploymentOf({ networkPassphrase, deployer }, generation, without)
  if (earlier?.unknown.length) {
    const names = quote(earlier.unknown.join(', '), 300)
    note(`This release does not know ${names}, and pays no rent for that. It stays in the file.`)
  }

  const steps = await stepsFor(network, parts, { deployer, keepSeconds })
  if (options.dryRun) return printEstimates(options, steps, { generation, contracts })
  const spent = await takeSteps(network, steps, { payer, maxFee })

  const file = {
    version: 1,
    networkPassphrase,
    contracts,
    without: without.length > 0 ? without : undefined,
  }
  const added = saveDeployment(out, file, earlier)
  const outcome = steps.length > 0 ? `Done, for ${xlm(spent)}` : 'Nothing was left to do'
  const lines = [`${outcome}. The addresses are in ${out}.`]
  if (added.length > 0) lines.push(`It has gained ${added.join(', ')}. Restart what reads it.`)
  print(options, { ...file, generation, steps: steps.map(({ name }) => name) }, lines)
}

export const deployCommand = (): Command =>
  command(
    'deploy',
    'Put the contracts on a network, or keep them alive there. It is safe to run again',
    'deploy --network testnet --rpc https://… --key deployer.key',
    'key',
  )
    .addOption(
      new Option('--rpc <url>', 'an RPC node, or several with commas between')
        .env('STARLATCH_RPC_URL')
        .makeOptionMandatory(),
    )
    .addOption(
      new Option('--network <name>', 'testnet, mainnet, localnet, or a passphrase')
        .env('STARLATCH_NETWORK')
        .makeOptionMandatory(),
    )
    .option('--out <file>', 'where to write the addresses', 'starlatch.contracts.json')
    .option('--keep <span>', 'pay rent until this far ahead', '30d')
    .option('--max-fee <xlm>', 'the most to pay for one transaction', '400')
    .option(
      '--without <names>',
      'contracts to leave out, such as p256Verifier, with commas between; or none',
    )
    .addOption(
      new Option(
        '--generation <number>',
        "the contracts that the deployment began with, 1 being 0.1.0's; else --out or the chain tells",
      ).choices(GENERATIONS.map(({ number }) => String(number))),
    )
    .option('--dry-run', 'print what each step would cost, and send nothing')
    .action(deploy)
