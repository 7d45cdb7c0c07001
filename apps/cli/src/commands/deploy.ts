import { existsSync, writeFileSync } from 'node:fs'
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
import { contractNamesIn } from '../files/contracts-file.ts'
import { readData } from '../files/read-data.ts'
import { networkPassphraseOf, nodesIn } from '../network-text.ts'
import type { Step } from '../server/deploy.ts'

interface DeployOptions {
  readonly rpc: string
  readonly network: string
  readonly key?: string
  readonly out: string
  readonly keep: string
  readonly maxFee: string
  readonly without?: string
  readonly dryRun?: boolean
  readonly json?: boolean
}

type EarlierFile = Record<string, unknown> | undefined

/** A run on a schedule need not repeat the flag: the file remembers it. */
function leftOut({ without }: DeployOptions, earlier: EarlierFile): NamedContract[] {
  if (without !== undefined) return contractNamesIn(without, '--without')
  return contractNamesIn(String(earlier?.without ?? ''), '`without` in the contracts file')
}

/** A passkey finds its account through the factory and the code that made it, so no field may change or go. */
function assertKeepsFields(
  out: string,
  earlier: EarlierFile,
  contracts: Record<string, string>,
  without: readonly string[],
) {
  if (!earlier) return
  const fields = Object.entries(Object(earlier.contracts))
  const dropped = fields.find(([name]) => without.includes(name))
  if (dropped) {
    throw new StarlatchError(
      'INVALID_INPUT',
      `${quote(out, 300)} has ${dropped[0]}, and accounts may rest on it. To stop paying its rent, first take it out of that file.`,
    )
  }
  if (fields.length > 0 && fields.every(([name, value]) => contracts[name] === value)) return
  throw new StarlatchError(
    'INVALID_INPUT',
    `${quote(out, 300)} names another deployment, by another key, of another release or on another network. Nothing was sent. For a new one, give another --out.`,
  )
}

async function printEstimates(options: DeployOptions, steps: readonly Step[]): Promise<void> {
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
    { costs, total: amount(total) },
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
  const [{ stepsFor }, { deploymentOf }] = await Promise.all([
    import('../server/deploy.ts'),
    import('../server/deployment.ts'),
  ])
  const { out } = options
  const networkPassphrase = networkPassphraseOf(options.network)
  const network = networkOf({ rpc: nodesIn(options.rpc), networkPassphrase })
  const earlier = existsSync(out) ? await readData(out) : undefined
  const without = leftOut(options, earlier)
  const keepSeconds = parseDuration(options.keep, '--keep')
  const maxFee = parseAmount(options.maxFee, 7)
  const payer = await signerOf(options)
  const { contracts, parts } = deploymentOf(networkPassphrase, payer.publicKey, without)
  assertKeepsFields(out, earlier, contracts, without)

  const steps = await stepsFor(network, parts, { deployer: payer.publicKey, keepSeconds })
  if (options.dryRun) return printEstimates(options, steps)
  const spent = await takeSteps(network, steps, { payer, maxFee })

  const file = {
    version: 1,
    networkPassphrase,
    contracts,
    without: without.length > 0 ? without : undefined,
  }
  const hasNews =
    Object.keys(contracts).length > Object.keys(Object(earlier?.contracts)).length ||
    String(without) !== String(earlier?.without ?? '')
  if (hasNews) writeFileSync(out, `${JSON.stringify({ ...earlier, ...file }, null, 2)}\n`)
  const outcome = steps.length > 0 ? `Done, for ${xlm(spent)}` : 'Nothing was left to do'
  print(
    options,
    { ...file, steps: steps.map(({ name }) => name) },
    `${outcome}. The addresses are in ${out}.`,
  )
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
    .option('--dry-run', 'print what each step would cost, and send nothing')
    .action(deploy)
