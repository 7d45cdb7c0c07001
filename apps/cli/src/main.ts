import { type ErrorCode, StarlatchError } from '@starlatch/core'
import { Command, CommanderError } from 'commander'
import { accountCommand } from './commands/account.ts'
import { activityCommand } from './commands/activity.ts'
import { auditLogCommand } from './commands/audit-log.ts'
import { deployCommand } from './commands/deploy.ts'
import { devCommand } from './commands/dev.ts'
import { explainCommand } from './commands/explain.ts'
import { backfillCommand, verifyCommand } from './commands/index-tasks.ts'
import { keysCommand } from './commands/keys.ts'
import { loginCommand } from './commands/login.ts'
import { mcpCommand } from './commands/mcp.ts'
import { payCommand } from './commands/pay.ts'
import { serveCommand } from './commands/serve.ts'
import { sessionCommand } from './commands/session.ts'

const EXIT_CODES = `
Exit codes:
  0  done
  1  refused, failed, or found something wrong
  2  the command line or a file is wrong
  3  a server or a node did not answer, so the outcome may be unknown`

function exitCodeOf(code: ErrorCode): number {
  if (code === 'TRANSACTION_UNCONFIRMED' || /^(NODE|SERVER|STORE)_UNAVAILABLE$/.test(code)) return 3
  return code.startsWith('INVALID_') || code === 'TOO_LARGE' || code === 'UNKNOWN_TOKEN' ? 2 : 1
}

/** Commander would exit by itself, with 1 for a usage error. */
function throwInsteadOfExit(command: Command): void {
  command.exitOverride().showHelpAfterError('Add --help to see how it is used.')
  command.commands.forEach(throwInsteadOfExit)
}

export async function main(argv: readonly string[]): Promise<void> {
  const program = new Command('starlatch')
    .description('Smart accounts and auth for Stellar')
    .addHelpText('after', EXIT_CODES)
  const commands = [
    devCommand,
    keysCommand,
    accountCommand,
    payCommand,
    sessionCommand,
    loginCommand,
    explainCommand,
    activityCommand,
    mcpCommand,
  ]
  for (const make of [
    ...commands,
    serveCommand,
    deployCommand,
    verifyCommand,
    backfillCommand,
    auditLogCommand,
  ])
    program.addCommand(make())
  throwInsteadOfExit(program)
  // A reader such as `head` that has seen enough is no fault.
  process.stdout.on('error', ({ code }: NodeJS.ErrnoException) =>
    process.exit(code === 'EPIPE' ? 0 : 1),
  )
  try {
    // Before the parser, whose messages repeat what they refuse.
    if (argv.some((argument) => /(?<![\w-])S[A-D][A-Z2-7]{54}(?![\w-])/i.test(argument))) {
      throw new StarlatchError(
        'INVALID_INPUT',
        'An argument holds a secret key, which other users and your shell history can see. Use --key FILE, and replace that key.',
      )
    }
    await program.parseAsync(argv)
  } catch (error) {
    const isUsage = error instanceof CommanderError
    if (!isUsage && !(error instanceof StarlatchError)) throw error
    const failure = isUsage
      ? { error: error.message, code: 'INVALID_INPUT' }
      : { error: error.message, code: error.code, hash: error.hash }
    process.exitCode = isUsage ? error.exitCode && 2 : exitCodeOf(error.code)
    if (!isUsage) console.error(`${failure.code}: ${failure.error}`)
    if (process.exitCode && argv.includes('--json')) console.log(JSON.stringify(failure))
  }
}
