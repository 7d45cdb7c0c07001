import { formatKey, StarlatchError } from '@starlatch/core'
import type { Command } from 'commander'
import {
  type BuyingOptions,
  maxPriceOption,
  maxSizeOption,
  stateOption,
  x402NetworkOption,
} from '../buying/options.ts'
import { purchaseLogger } from '../buying/purchase-log.ts'
import { addressOf, clientOptionsOf, command, type Options, walletOption } from '../command.ts'
import { readKeyFile, signerIn } from '../files/key-file.ts'
import { purchaseStore, stateFolder } from '../files/state-folder.ts'

interface McpCommandOptions extends Options, BuyingOptions {
  readonly walletUrl?: string
  readonly allowPrivate?: boolean
}

/** Never STARLATCH_SECRET or STARLATCH_KEY_FILE, which may be an owner's key that happens to be in the environment. */
async function sessionKey({ key }: Options) {
  const secret = process.env.STARLATCH_SESSION_SECRET
  if (key === '-')
    throw new StarlatchError('INVALID_INPUT', 'MCP uses standard input, so --key must be a file.')
  if (key) return readKeyFile(key)
  if (secret) return signerIn(secret, 'STARLATCH_SESSION_SECRET')
  throw new StarlatchError(
    'INVALID_INPUT',
    "This needs the agent's key. Set STARLATCH_SESSION_SECRET, or give --key FILE.",
  )
}

export const mcpCommand = (): Command =>
  command(
    'mcp',
    "Serve an agent's tools over MCP on stdio",
    'mcp --account C… --key agent.key',
    'server',
    'account',
  )
    .option('--key <file>', "the agent's key file; else STARLATCH_SESSION_SECRET is read")
    .addOption(walletOption())
    .addOption(stateOption())
    .addOption(maxPriceOption('a ceiling on what the model may pay for one URL'))
    .addOption(maxSizeOption('100kB'))
    .addOption(x402NetworkOption())
    .option('--allow-private', 'let the model request URLs on this machine or its network')
    .action(async (options: McpCommandOptions) => {
      const { state, maxPrice } = options
      const clientOptions = await clientOptionsOf(options)
      const account = addressOf(options)
      const signer = await sessionKey(options)
      const [{ mcpServerFactory, parseMaxPrice, stdioTransport }, { serveStdio }] =
        await Promise.all([
          import('@starlatch/agent'),
          import('@modelcontextprotocol/server/stdio'),
        ])
      const settings = {
        ...clientOptions,
        account,
        signer,
        walletUrl: options.walletUrl,
        memory: stateFolder(state),
        purchaseStore: purchaseStore(state),
        onPurchase: purchaseLogger(state, { account, key: formatKey(signer) }),
        maxPrice: maxPrice === undefined ? undefined : parseMaxPrice(maxPrice),
        maxBodyBytes: options.maxSize,
        x402Network: options.x402Network,
        allowPrivate: options.allowPrivate,
      }
      const transport = stdioTransport(process.stdin, process.stdout)
      serveStdio(mcpServerFactory(settings), { transport })
    })
