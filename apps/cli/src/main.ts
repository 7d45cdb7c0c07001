import { StarlatchError } from '@starlatch/core'
import { Command } from 'commander'
import { devCommand } from './commands/dev.ts'

export async function main(argv: readonly string[]): Promise<void> {
  const program = new Command('starlatch')
    .description('Smart accounts and auth for Stellar')
    .addCommand(devCommand())
  try {
    await program.parseAsync(argv)
  } catch (error) {
    if (!(error instanceof StarlatchError)) throw error
    console.error(`${error.code}: ${error.message}`)
    process.exitCode = 1
  }
}
