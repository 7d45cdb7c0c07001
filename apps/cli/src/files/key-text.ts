// The text of a key file, from a file in either of age's forms, and with its encryption taken off.
import { readFile, stat } from 'node:fs/promises'
import { decodeText } from '@starlatch/core'
import { armored, decrypt, isEncrypted } from './age.ts'
import { environmentPassphrase, type PassphraseSource } from './passphrase.ts'
import { readText } from './read-text.ts'

const BINARY_START = 'age-encryption.org/'

/** Far more than a list of keys takes. */
const MAX_BINARY_BYTES = 1 << 16

async function binaryAgeFile(path: string): Promise<Uint8Array | undefined> {
  const stats = await stat(path)
  // A pipe can be read only once.
  if (!stats.isFile() || stats.size > MAX_BINARY_BYTES) return undefined
  const bytes = await readFile(path)
  return bytes.toString('latin1', 0, BINARY_START.length) === BINARY_START ? bytes : undefined
}

/** Like `readText`, and a binary file, as `age --passphrase` writes it, comes back armored. */
export async function readKeyText(path: string): Promise<string> {
  // `readText` says why a file cannot be read.
  const binary = path === '-' ? undefined : await binaryAgeFile(path).catch(() => undefined)
  return binary ? armored(binary) : readText(path)
}

/** What an encrypted text holds. Any other text comes back as it is, and no passphrase is sought. */
export async function unlocked(
  text: string,
  label: string,
  source: PassphraseSource = environmentPassphrase,
): Promise<string> {
  return isEncrypted(text) ? decodeText(await decrypt(text, label, source), label) : text
}
