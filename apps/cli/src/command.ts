// What the commands have in common: help, output, and the options that name a server, an account and a key.
import {
  type Account,
  type Client,
  type ClientOptions,
  connectAccount,
  connectToPay,
  createClient,
} from '@starlatch/client'
import { type Ed25519Signer, parseAddress, StarlatchError } from '@starlatch/core'
import { Command, InvalidArgumentError, Option } from 'commander'
import { readContracts } from './files/contracts-file.ts'
import { readKeyFile, signerIn } from './files/key-file.ts'
import { networkPassphraseOf, nodesIn, tokensOf } from './network-text.ts'
import { jsonOutput, plainOutput } from './program-output.ts'

export const DEFAULT_PORT = 4747

const DEFAULT_URL = `http://localhost:${DEFAULT_PORT}`

export interface Options {
  readonly json?: boolean
  readonly url: string
  /** `false` with --no-server. */
  readonly server?: boolean
  readonly rpc?: string
  readonly network?: string
  readonly contracts?: string
  readonly tokens?: string
  readonly feePayer?: string
  readonly account?: string
  readonly key?: string
}

const shared = {
  server: () => [
    new Option('--url <url>', 'the Starlatch server').env('STARLATCH_URL').default(DEFAULT_URL),
    new Option('--rpc <url>', 'your own RPC node, or several with commas between').env(
      'STARLATCH_RPC_URL',
    ),
    new Option(
      '--network <name>',
      'refuse any other than testnet, mainnet, localnet, or this passphrase',
    ).env('STARLATCH_NETWORK'),
    new Option(
      '--contracts <file>',
      'what "starlatch deploy" wrote, in place of the server\'s',
    ).env('STARLATCH_CONTRACTS'),
    new Option('--tokens <list>', "NAME=ADDRESS[:DECIMALS],… in place of the server's").env(
      'STARLATCH_TOKENS',
    ),
    new Option('--fee-payer <file>', "a funded account's key file, to pay in place of the server"),
    new Option('--no-server', 'ask no server: use --rpc, and --contracts or --network'),
  ],
  account: () => [new Option('--account <address>', 'the account').env('STARLATCH_ACCOUNT')],
  key: () => [
    new Option(
      '--key <file>',
      'a key file, or - for standard input; else STARLATCH_SECRET is read',
    ).env('STARLATCH_KEY_FILE'),
  ],
}

export function command(
  name: string,
  description: string,
  example: string,
  ...uses: (keyof typeof shared)[]
): Command {
  const made = new Command(name)
    .description(description)
    .addHelpText('after', `\nExample:\n  starlatch ${example}`)
  for (const option of uses.flatMap((use) => shared[use]())) made.addOption(option)
  return made.option('--json', 'print JSON')
}

export function group(
  name: string,
  description: string,
  example: string,
  commands: readonly Command[],
): Command {
  const made = new Command(name)
    .description(description)
    .addHelpText('after', `\nExample:\n  starlatch ${example}`)
  for (const child of commands) made.addCommand(child)
  return made
}

export const wholeNumber =
  (most = 2 ** 32, least = 0) =>
  (text: string): number => {
    if (/^\s*\d{1,10}\s*$/.test(text) && Number(text) >= least && Number(text) <= most)
      return Number(text)
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`)
  }

/** For an option that takes one value. The parser would keep the last, and the user would believe that both had counted. */
export function once(value: string, earlier: string | undefined): string {
  if (earlier === undefined) return value
  throw new InvalidArgumentError('The option is given twice.')
}

export function print(
  { json }: Pick<Options, 'json'>,
  value: object,
  lines: string | readonly string[],
): void {
  console.log(json ? jsonOutput(value) : plainOutput(lines))
}

export async function clientOptionsOf(options: Options): Promise<ClientOptions> {
  const { url, server, rpc, network, contracts, tokens, feePayer } = options
  const networkPassphrase = network ? networkPassphraseOf(network) : undefined
  const own = contracts ? await readContracts(contracts, networkPassphrase) : { networkPassphrase }
  if (server === false && contracts && !own.networkPassphrase)
    throw new StarlatchError(
      'INVALID_INPUT',
      'The contracts file has no `networkPassphrase`, which --no-server needs. Add it, or give --network.',
    )
  if (server === false && !(rpc && own.networkPassphrase))
    throw new StarlatchError(
      'INVALID_INPUT',
      '--no-server needs --rpc, and --contracts or --network.',
    )
  return {
    url: server === false ? undefined : url,
    rpc: rpc ? nodesIn(rpc) : undefined,
    ...own,
    tokens: tokens ? tokensOf(tokens) : undefined,
    feePayer: feePayer ? await readKeyFile(feePayer) : undefined,
  }
}

export const clientOf = async (options: Options): Promise<Client> =>
  createClient(await clientOptionsOf(options)).catch((error) => {
    if (!(error instanceof StarlatchError) || error.code !== 'SERVER_UNAVAILABLE') throw error
    throw new StarlatchError(
      error.code,
      `${error.message} Run "starlatch dev", name another server with --url, or do without one with --no-server.`,
    )
  })

export function homeDomainOf({ homeDomain }: Client): string {
  if (homeDomain) return homeDomain
  throw new StarlatchError('INVALID_INPUT', 'No server has named a home domain to sign in to.')
}

export const walletOption = (): Option =>
  new Option(
    '--wallet-url <url>',
    "where the owner opens a pairing link; the server's URL by default",
  ).env('STARLATCH_WALLET_URL')

export async function signerOf({ key }: Pick<Options, 'key'>): Promise<Ed25519Signer> {
  if (key) return readKeyFile(key)
  for (const name of ['STARLATCH_SECRET', 'STARLATCH_SESSION_SECRET']) {
    const secret = process.env[name]
    if (secret) return signerIn(secret, name)
  }
  throw new StarlatchError(
    'INVALID_INPUT',
    'This needs a key. Give --key FILE, or set STARLATCH_SECRET.',
  )
}

export function addressOf({ account }: Options): string {
  if (account) return parseAddress(account, 'C', 'The account')
  throw new StarlatchError(
    'INVALID_INPUT',
    'This needs an account. Give --account, or set STARLATCH_ACCOUNT.',
  )
}

/** With `paying`, it reads only the key's own rules. */
export async function accountOf(
  options: Options,
  { signing = false, paying = false } = {},
): Promise<Account> {
  const address = addressOf(options)
  const signer = signing || paying ? await signerOf(options) : undefined
  const client = await clientOf(options)
  const account = await (signer && paying
    ? connectToPay(client, address, signer)
    : connectAccount(client, { address, signers: signer && [signer] }))
  for (const warning of account.warnings ?? []) console.error(plainOutput(`Warning: ${warning}`))
  return account
}
