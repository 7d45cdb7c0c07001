import { bytesToHex, parseDuration, randomBytes, StarlatchError } from '@starlatch/core'
import type { Command } from 'commander'
import { assertWritable } from '../buying/deliver.ts'
import {
  type BuyingOptions,
  maxPriceOption,
  maxSizeOption,
  stateOption,
  x402NetworkOption,
} from '../buying/options.ts'
import { purchaseLogger } from '../buying/purchase-log.ts'
import {
  addressOf,
  clientOf,
  command,
  type Options,
  once,
  signerOf,
  walletOption,
} from '../command.ts'
import { signerIn } from '../files/key-file.ts'
import { readBytes } from '../files/read-text.ts'
import { purchaseStore } from '../files/state-folder.ts'

interface FetchOptions extends Options, BuyingOptions {
  readonly method?: string
  readonly header?: string[]
  readonly data?: string
  readonly output?: string
  readonly idempotencyKey?: string
  readonly walletUrl?: string
  readonly timeout: string
}

const DEFAULT_MAX_SIZE = 10_000_000
const MAX_TIMEOUT_SECONDS = 86_400

const wrongUse = (message: string) => new StarlatchError('INVALID_INPUT', message)

/** Without quotes, the second word of `--max-price 0.50 USDC` arrives as an argument. */
function urlAndPrice(args: readonly string[], { maxPrice }: FetchOptions) {
  const url = args.find((word) => word.includes('://')) ?? args[0] ?? ''
  const others = args.toSpliced(args.indexOf(url), 1)
  if (maxPrice === undefined)
    throw wrongUse('Give the most to pay, such as --max-price "0.50 USDC".')
  if (others.length > (/[\s=]/.test(maxPrice) ? 0 : 1))
    throw wrongUse('Give one URL, and put quotes around a value that has spaces.')
  return { url, price: [maxPrice, ...others].join(' ') }
}

function headerIn(line: string): [name: string, value: string] {
  const colon = line.indexOf(':')
  if (colon < 1) throw wrongUse('Write a header as "Name: value".')
  return [line.slice(0, colon), line.slice(colon + 1)]
}

/** The `Idempotency-Key` can be given as a header too, as it would be to curl. */
function headersAndKey({ header = [], idempotencyKey }: FetchOptions) {
  const all = header.map(headerIn)
  const isKey = ([name]: [string, string]) => name.trim().toLowerCase() === 'idempotency-key'
  const keys = [idempotencyKey ?? [], all.filter(isKey).map(([, value]) => value)].flat(2)
  if (keys.length > 1) throw wrongUse('The idempotency key is given twice.')
  const key = keys[0]?.trim()
  if (key !== undefined && !/^[ -~]{1,1000}$/.test(key))
    throw wrongUse('An idempotency key is 1 to 1,000 characters of ASCII.')
  return { headers: all.filter((one) => !isKey(one)), key }
}

async function bodyOf({ data, key, feePayer }: FetchOptions) {
  if (data === undefined) return undefined
  if (data === '@-' && [key, feePayer].includes('-'))
    throw wrongUse('Standard input can hold the data or a key, and not both.')
  return new Uint8Array(data.startsWith('@') ? await readBytes(data.slice(1)) : Buffer.from(data))
}

function timeoutMsOf({ timeout }: FetchOptions): number {
  // curl takes a bare number for seconds.
  const seconds = parseDuration(timeout.replace(/^\s*(\d+)\s*$/, '$1s'), '--timeout')
  if (seconds > MAX_TIMEOUT_SECONDS) throw wrongUse('--timeout is a day at most.')
  return seconds * 1000
}

/** Where both variables are set, the other one is likely an owner's key, which would be refused. */
function sessionKeyOf(options: Options) {
  const secret = process.env.STARLATCH_SESSION_SECRET
  return secret && !options.key ? signerIn(secret, 'STARLATCH_SESSION_SECRET') : signerOf(options)
}

async function fetchUrl(args: readonly string[], options: FetchOptions): Promise<void> {
  const { agentFor, buyUrl, checkRequest, parseMaxPrice } = await import('@starlatch/agent')
  const { printOutcome } = await import('../buying/fetch-outcome.ts')
  const { method, output, state } = options
  const { url, price } = urlAndPrice(args, options)
  const maxPrice = parseMaxPrice(price)
  const timeoutMs = timeoutMsOf(options)
  const { headers, key } = headersAndKey(options)
  const request = checkRequest({ url, method, headers, body: await bodyOf(options) })
  if (output === '-' && options.json) throw wrongUse('With --json, --output must be a file.')
  if (output !== undefined) assertWritable(output)

  const account = addressOf(options)
  const signer = await sessionKeyOf(options)
  const agent = agentFor(await clientOf(options), { account, signer })
  // Every purchase has a key, so that one whose answer is lost can be asked for again.
  const idempotencyKey = key ?? bytesToHex(randomBytes(16))
  const bought = await buyUrl(agent, request, {
    maxPrice,
    network: options.x402Network,
    store: purchaseStore(state),
    onPurchase: purchaseLogger(state, { account, key: agent.key }),
    walletUrl: options.walletUrl,
    idempotencyKey,
    isNewKey: key === undefined,
    // Whoever types the command chooses the URL.
    allowPrivate: true,
    maxBytes: options.maxSize ?? DEFAULT_MAX_SIZE,
    timeoutMs,
  })
  printOutcome(bought, { ...options, idempotencyKey })
}

export const fetchCommand = (): Command =>
  command(
    'fetch',
    'Request a URL, and pay its x402 price with a session key',
    'fetch https://api.example/report --max-price 0.50 USDC --account C… --key agent.key',
    'server',
    'account',
    'key',
  )
    .argument('<url>', 'what to buy')
    .allowExcessArguments()
    .addOption(maxPriceOption('the most to pay'))
    .option('-X, --method <method>', 'GET by default, or POST with --data')
    .option(
      '-H, --header <header>',
      '"Name: value"; repeat for more',
      (line, earlier: string[] = []) => [...earlier, line],
    )
    .option('-d, --data <data>', 'the body: text, @FILE, or @- for standard input', once)
    .option('-o, --output <file>', 'write the exact bytes here; - is standard output', once)
    .option('--idempotency-key <key>', 'pay at most once for this key, over all runs', once)
    .addOption(maxSizeOption('10MB'))
    .option('--timeout <span>', 'how long the seller has in all', '2m')
    .addOption(x402NetworkOption())
    .addOption(walletOption())
    .addOption(stateOption())
    .action((_url, options: FetchOptions, { args }: Command) => fetchUrl(args, options))
