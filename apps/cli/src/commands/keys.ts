import { generateSecret } from '@starlatch/core'
import type { Command } from 'commander'
import { command, group, print } from '../command.ts'
import { readKeyFile, secretIn, writeKeyFile } from '../files/key-file.ts'
import { readText } from '../files/read-text.ts'

const show = (options: { json?: boolean }, file: string, { publicKey }: { publicKey: string }) =>
  print(options, { file, publicKey }, publicKey)

export const keysCommand = (): Command =>
  group('keys', 'Make and read key files', 'keys new owner.key', [
    command(
      'new',
      'Make a key, save it where only you can read it, and print its public key',
      'keys new owner.key',
    )
      .argument('<file>', 'it must not exist yet')
      .action((file, options) => show(options, file, writeKeyFile(file, generateSecret()))),
    command(
      'import',
      'Save a secret key from standard input as a key file',
      'keys import owner.key < secret.txt',
    )
      .argument('<file>', 'it must not exist yet')
      .action(async (file, options) =>
        show(options, file, writeKeyFile(file, secretIn(await readText('-'), 'Standard input'))),
      ),
    command('show', "Print a key file's public key", 'keys show owner.key')
      .argument('<file>')
      .action(async (file, options) => show(options, file, await readKeyFile(file))),
  ])
