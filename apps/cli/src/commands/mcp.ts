import { ed25519Signer, StarlatchError } from '@starlatch/core'
import type { Command } from 'commander'
import { addressOf, command, type Options, signerOf } from '../command.ts'

/** Never STARLATCH_SECRET, which may be an owner's key that happens to be in the environment. */
async function sessionKey({ key }: Options) {
  const secret = process.env.STARLATCH_SESSION_SECRET
  if (secret) return ed25519Signer(secret)
  if (key && key !== '-') return signerOf({ key })
  throw new StarlatchError(
    'INVALID_INPUT',
    "This needs the agent's key. Set STARLATCH_SESSION_SECRET, or give --key FILE.",
  )
}

export const mcpCommand = (): Command =>
  command(
    'mcp',
    "Serve an agent's tools over MCP on stdio. The key comes from STARLATCH_SESSION_SECRET or --key",
    'mcp --account C… --key agent.key',
    'server',
    'account',
    'key',
  ).action(async (options: Options) => {
    const settings = {
      url: options.url,
      rpc: options.rpc,
      account: addressOf(options),
      key: await sessionKey(options),
    }
    const [{ mcpServerFactory }, { serveStdio }] = await Promise.all([
      import('@starlatch/agent'),
      import('@modelcontextprotocol/server/stdio'),
    ])
    serveStdio(mcpServerFactory(settings))
  })
