import type { Command } from 'commander'
import { command } from '../command.ts'
import { configOption } from '../config-option.ts'

export const serveCommand = (): Command =>
  command(
    'serve',
    'Run the server against an RPC node. Its log is always JSON',
    'serve --config starlatch.toml',
  )
    .addOption(configOption())
    .option(
      '--check',
      'check the settings against the chain and the database, change nothing, and exit',
    )
    .action(async (options) => (await import('../server/serve.ts')).serve(options))
