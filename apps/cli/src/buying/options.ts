// The options that `fetch`, `mcp` and `purchases` share.
import { InvalidArgumentError, Option } from 'commander'

export interface BuyingOptions {
  /** Every `--max-price`, with commas between. */
  readonly maxPrice?: string
  readonly maxSize?: number
  readonly x402Network?: string
  readonly state?: string
}

export const stateOption = (): Option =>
  new Option('--state <folder>', 'where payments and purchases are noted').env('STARLATCH_STATE')

export const maxPriceOption = (meaning: string): Option =>
  new Option(
    '--max-price <price>',
    `${meaning}, such as "0.50 USDC"; repeat for other tokens`,
  ).argParser((price, earlier: string | undefined) => (earlier ? `${earlier}, ${price}` : price))

export const x402NetworkOption = (): Option =>
  new Option(
    '--x402-network <name>',
    'the CAIP-2 name that sellers know the network by, if not its usual one',
  ).env('STARLATCH_X402_NETWORK')

/** An answer is held in memory, and as JSON it can take six times its size. */
const MAX_SIZE = 64 << 20

function sizeIn(text: string): number {
  const [, count, prefix = '', binary] =
    /^(\d{1,9}(?:\.\d{1,3})?)\s*(?:([km])(i)?)?b?$/i.exec(text.trim()) ?? []
  const power = ['', 'k', 'm'].indexOf(prefix.toLowerCase())
  const size = Math.floor(Number(count) * (binary ? 1024 : 1000) ** power)
  if (size >= 1 && size <= MAX_SIZE) return size
  throw new InvalidArgumentError('It must be a size such as 500kB or 10MB, up to 64MiB.')
}

export const maxSizeOption = (byDefault: string): Option =>
  new Option(
    '--max-size <size>',
    `the most of a seller's answer to take; ${byDefault} by default`,
  ).argParser(sizeIn)
