import { existsSync } from 'node:fs'
import { explain } from '@starlatch/client'
import type { Command } from 'commander'
import { clientOf, command, type Options, print } from '../command.ts'
import { readText } from '../files/read-text.ts'

export const explainCommand = (): Command =>
  command(
    'explain',
    'Say in plain words what XDR, a signing request or a transaction does, or why it failed',
    'explain 3389e9f0…',
    'server',
  )
    .argument(
      '<what...>',
      "a transaction's hash, XDR in base64, a file that holds one, or - for standard input",
    )
    .action(async (parts: string[], options: Options) => {
      // Pasted base64 that was wrapped into lines reaches us as several arguments.
      const what = parts.join(' ')
      const text =
        what === '-' || existsSync(what) || /\.\w{1,5}$/.test(what) ? await readText(what) : what
      const explanation = await explain(
        await clientOf(options),
        text.trim().replace(/^["'`“”]+|["'`“”,;]+$/g, ''),
      )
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
    })
