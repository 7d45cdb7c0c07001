import { generateSecret } from '@starlatch/core'
import { type Command, Option } from 'commander'
import { command, group, print } from '../command.ts'
import { configOption } from '../config-option.ts'
import { readKeyFile, secretIn, writeEncryptedKeyFile, writeKeyFile } from '../files/key-file.ts'
import { readKeyText, unlocked } from '../files/key-text.ts'
import { fileLabel } from '../files/read-text.ts'

interface KeysOptions {
  readonly json?: boolean
  readonly encrypt?: boolean
  readonly config?: string
}

const encryptOption = () =>
  new Option(
    '--encrypt',
    'under a passphrase: typed, or from STARLATCH_KEY_PASSPHRASE or STARLATCH_KEY_PASSPHRASE_FILE',
  )

const show = (options: KeysOptions, file: string, { publicKey }: { publicKey: string }) =>
  print(options, { file, publicKey }, publicKey)

async function save(file: string, secret: string, options: KeysOptions): Promise<void> {
  const write = options.encrypt ? writeEncryptedKeyFile : writeKeyFile
  show(options, file, await write(file, secret))
}

async function secretOnInput(): Promise<string> {
  const label = fileLabel('-')
  return secretIn(await unlocked(await readKeyText('-'), label), label)
}

async function showDeviceKey(label: string, options: KeysOptions): Promise<void> {
  const { loadSettings } = await import('../server/config.ts')
  const { DEVICE_SETTINGS, openDevice } = await import('../server/device-keys.ts')
  const token = await openDevice(await loadSettings(options.config, DEVICE_SETTINGS))
  const { publicKey } = await token.signer(label).finally(token.close)
  print(options, { label, publicKey }, publicKey)
}

export const keysCommand = (): Command =>
  group('keys', 'Make and read keys', 'keys new owner.key', [
    command(
      'new',
      'Make a key, save it where only you can read it, and print its public key',
      'keys new owner.key',
    )
      .argument('<file>', 'it must not exist yet')
      .addOption(encryptOption())
      .action((file, options) => save(file, generateSecret(), options)),
    command(
      'import',
      'Save a secret key or a key file from standard input as a key file',
      'keys import owner.key < secret.txt',
    )
      .argument('<file>', 'it must not exist yet')
      .addOption(encryptOption())
      .action(async (file, options) => save(file, await secretOnInput(), options)),
    command('show', "Print a key file's public key", 'keys show owner.key')
      .argument('<file>')
      .action(async (file, options) => show(options, file, await readKeyFile(file))),
    command(
      'device',
      "Check a key in the server's PKCS#11 device, and print its public key",
      'keys device signing --config starlatch.toml',
    )
      .argument('<label>', "the key's label on the token")
      .addOption(configOption())
      .action(showDeviceKey),
  ])
