import { existsSync, writeFileSync } from 'node:fs'
import { isDeepStrictEqual } from 'node:util'
import { parseAmount, parseDuration, quote, StarlatchError } from '@starlatch/core'
import { networkOf } from '@starlatch/rpc'
import { type Command, Option } from 'commander'
import { command, print, signerOf } from '../command.ts'
import { readData } from '../files/read-data.ts'
import { networkPassphraseOf, nodesIn } from '../network-text.ts'

interface DeployOptions {
  readonly rpc: string
  readonly network: string
  readonly key?: string
  readonly out: string
  readonly keep: string
  readonly maxFee: string
  readonly json?: boolean
}

async function deploy(options: DeployOptions): Promise<void> {
  const { deployContracts, plannedContracts } = await import('../server/deploy.ts')
  const network = networkOf({
    rpc: nodesIn(options.rpc),
    networkPassphrase: networkPassphraseOf(options.network),
  })
  const earlier = existsSync(options.out) ? await readData(options.out) : undefined
  const deployer = await signerOf(options)
  const contracts = plannedContracts(network.networkPassphrase, deployer.publicKey)
  // A passkey finds its account through the factory and the code that made it.
  if (earlier && !isDeepStrictEqual(earlier.contracts, contracts)) {
    throw new StarlatchError(
      'INVALID_INPUT',
      `${quote(options.out, 300)} names another deployment, by another key, of another release or on another network. Nothing was sent. For a new one, give another --out.`,
    )
  }
  const steps: string[] = []
  await deployContracts(network, {
    deployer,
    keepSeconds: parseDuration(options.keep, '--keep'),
    maxFee: parseAmount(options.maxFee, 7),
    onStep: (step) => console.error(`${steps.push(step)}. ${step}…`),
  })
  const file = { version: 1, networkPassphrase: network.networkPassphrase, contracts }
  if (!earlier) writeFileSync(options.out, `${JSON.stringify(file, null, 2)}\n`)
  print(
    options,
    { ...file, steps },
    `${steps.length > 0 ? 'Done' : 'Nothing was left to do'}. The addresses are in ${options.out}.`,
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
    .action(deploy)
