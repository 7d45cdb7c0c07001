import { existsSync, mkdirSync, statSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { assertNotNewer, type Ed25519Signer, ed25519Signer, StarlatchError } from '@starlatch/core'
import { encrypt } from './age.ts'
import { readKeyText, unlocked } from './key-text.ts'
import { newPassphrase } from './passphrase.ts'
import { parseData } from './read-data.ts'
import { fileLabel } from './read-text.ts'

const FORMAT_VERSION = 1

const TAKEN = 'exists already, and was left as it is'

const unwritable = (path: string, why: string) =>
  new StarlatchError('INVALID_INPUT', `${fileLabel(path)} ${why}.`)

/** It never replaces a file: the key in it may be the only way into an account. */
function writeNewFile(path: string, text: string): void {
  if (path === '-')
    throw new StarlatchError('INVALID_INPUT', 'Name a file for the key. A secret is never printed.')
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 })
    writeFileSync(path, text, { flag: 'wx', mode: 0o600, flush: true })
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException
    throw unwritable(path, code === 'EEXIST' ? TAKEN : `cannot be written (${code})`)
  }
}

function keyFileText(secret: string): string {
  const { publicKey } = ed25519Signer(secret)
  const fields = { version: FORMAT_VERSION, publicKey, secret: secret.trim().toUpperCase() }
  return `${JSON.stringify(fields, null, 2)}\n`
}

/** Saves a secret key as a new file that only this user can read. */
export function writeKeyFile(path: string, secret: string): Ed25519Signer {
  writeNewFile(path, keyFileText(secret))
  return ed25519Signer(secret)
}

/** The same file under a passphrase. The secret never reaches the disk in the clear. */
export async function writeEncryptedKeyFile(path: string, secret: string): Promise<Ed25519Signer> {
  // The write would refuse too, but only after the passphrase has been typed twice.
  if (existsSync(path)) throw unwritable(path, TAKEN)
  writeNewFile(path, await encrypt(keyFileText(secret), await newPassphrase()))
  return ed25519Signer(secret)
}

/** The text of a key file is what `writeKeyFile` writes, or just the secret. */
export function secretIn(text: string, label: string): string {
  const fault = (why: string) => new StarlatchError('INVALID_KEY', `${label} ${why}`)
  const bare = text.trim().replace(/^(["'])(.*)\1$/, '$2')
  if (bare === '') throw fault('is empty.')
  const fields = bare.startsWith('{') ? parseData(text, label) : undefined
  const { version, secret, publicKey } = fields ?? { secret: bare }
  assertNotNewer(version, { newest: FORMAT_VERSION, what: label, code: 'INVALID_KEY' })
  if (typeof secret !== 'string' || (fields && version !== String(FORMAT_VERSION)))
    throw fault(`is not a key file of version ${FORMAT_VERSION}, with a \`secret\`.`)
  if (/\S\s+\S/.test(secret))
    throw fault('must hold the secret key alone, with no other words or lines.')
  let signer: Ed25519Signer
  try {
    signer = ed25519Signer(secret)
  } catch (error) {
    throw fault(`holds no usable key. ${(error as StarlatchError).message}`)
  }
  // Someone could otherwise fund or grant the key that they read there, which nobody can sign for.
  const stated = typeof publicKey === 'string' ? publicKey.trim().toUpperCase() : publicKey
  if (stated !== undefined && stated !== signer.publicKey)
    throw fault('has a `publicKey` that does not belong to its `secret`.')
  return secret
}

/** The signer for a key file's text, which may be encrypted. */
export const signerIn = async (text: string, label: string): Promise<Ed25519Signer> =>
  ed25519Signer(secretIn(await unlocked(text, label), label))

/** The signer for a key file, which may be encrypted. `-` is standard input. */
export async function readKeyFile(path: string): Promise<Ed25519Signer> {
  if (/^[GC][A-Z2-7]{55}$/.test(path) && !existsSync(path)) {
    throw new StarlatchError(
      'INVALID_KEY',
      'That is an address, and a key file is needed here. "starlatch keys new" makes one.',
    )
  }
  const text = await readKeyText(path)
  const stats = path === '-' || process.platform === 'win32' ? undefined : statSync(path)
  if (stats?.isFile() && stats.mode & 0o077) {
    throw new StarlatchError(
      'INVALID_KEY',
      `${fileLabel(path)} is open to other users. Run "chmod 600" on it.`,
    )
  }
  return signerIn(text, fileLabel(path))
}
