import { createRequire } from 'node:module'
import { StarlatchError } from '@starlatch/core'
import { CommanderError } from 'commander'
import { exitCodeOf } from './exit-code.ts'
import { createProgram } from './program.ts'
import { jsonOutput, messageOutput, usageText } from './program-output.ts'

/** The largest XDR, wrapped into lines, is 4,200. The parser's time grows with the square of a list's length. */
const MAX_ARGUMENTS = 10_000

/** Read as unset, it would have the server pay for everyone. */
const REFUSED_IF_EMPTY = 'STARLATCH_APPROVE_MODULE'

const usageFault = ({ code, message }: CommanderError) =>
  code === 'commander.help' ? 'Name a command.' : usageText(message).replace(/^error: /, '')

export async function main(argv: readonly string[]): Promise<void> {
  // Compose files and CI systems pass a variable that has no value as an empty one.
  for (const [name, value] of Object.entries(process.env))
    if (name.startsWith('STARLATCH_') && !value?.trim() && name !== REFUSED_IF_EMPTY)
      delete process.env[name]
  const { version } = createRequire(import.meta.url)('starlatch/package.json')
  const program = createProgram().version(version)
  // A reader such as `head` that has seen enough is no fault.
  process.stdout.on('error', ({ code }: NodeJS.ErrnoException) =>
    process.exit(code === 'EPIPE' ? 0 : 1),
  )
  try {
    if (argv.length > MAX_ARGUMENTS)
      throw new StarlatchError('TOO_LARGE', `There are more than ${MAX_ARGUMENTS} arguments.`)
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
      ? { error: usageFault(error), code: 'INVALID_INPUT' }
      : { error: error.message, code: error.code, hash: error.hash }
    process.exitCode = isUsage ? error.exitCode && 2 : exitCodeOf(error.code)
    if (!isUsage) console.error(messageOutput(`${failure.code}: ${failure.error}`))
    if (process.exitCode && argv.includes('--json')) console.log(jsonOutput(failure))
  }
}
