import { StarlatchError } from '@starlatch/core'
import { type Command, Option } from 'commander'
import { addressOf, clientOptionsOf, command, type Options, walletOption } from '../command.ts'
import { readKeyFile, signerIn } from '../files/key-file.ts'
import { stateFolder } from '../files/state-folder.ts'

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
    .addOption(
      new Option(
        '--state <folder>',
        'where to note payments until their results are delivered',
      ).env('STARLATCH_STATE'),
    )
    .action(async (options: Options & { walletUrl?: string; state?: string }) => {
      const settings = {
        ...(await clientOptionsOf(options)),
        walletUrl: options.walletUrl,
        memory: stateFolder(options.state),
        account: addressOf(options),
        signer: await sessionKey(options),
      }
      const [{ mcpServerFactory, stdioTransport }, { serveStdio }] = await Promise.all([
        import('@starlatch/agent'),
        import('@modelcontextprotocol/server/stdio'),
      ])
      const transport = stdioTransport(process.stdin, process.stdout)
      serveStdio(mcpServerFactory(settings), { transport })
    })
