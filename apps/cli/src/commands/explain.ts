import { explain } from '@starlatch/client'
import type { Command } from 'commander'
import { clientOf, command, type Options, print } from '../command.ts'
import { readPasted } from '../files/read-pasted.ts'

export const explainCommand = (): Command =>
  command(
    'explain',
    'Say in plain words what XDR, a signing request or a transaction does, or why it fails. It exits with 1 if it failed or would be denied',
    'explain 3389e9f0…',
    'server',
  )
    .argument(
      '<what...>',
      "a transaction's hash, XDR in base64, a file that holds one, or - for standard input",
    )
    .action(async (parts: string[], options: Options) => {
      const text = await readPasted(parts)
      const explanation = await explain(await clientOf(options), text)
      const { entries, outcome } = explanation
      print(options, explanation, [
        ...entries.flatMap(({ account, actions, warnings, status }) => [
          `For ${account}:`,
          ...[...actions, ...warnings.map((warning) => `Warning: ${warning}`), ...status].map(
            (line) => `  ${line}`,
          ),
        ]),
        `${outcome.code ?? outcome.result.toUpperCase()}: ${outcome.message}`,
      ])
      if (outcome.result === 'failed' || outcome.result === 'denied') process.exitCode = 1
    })
