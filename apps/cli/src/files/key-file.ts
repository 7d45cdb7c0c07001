import { existsSync, mkdirSync, statSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { assertNotNewer, type Ed25519Signer, ed25519Signer, StarlatchError } from '@starlatch/core'
import { parseData } from './read-data.ts'
import { fileLabel, readText } from './read-text.ts'

const FORMAT_VERSION = 1

/** It never replaces a file: the key in it may be the only way into an account. */
export function writeKeyFile(path: string, secret: string): Ed25519Signer {
  if (path === '-')
    throw new StarlatchError('INVALID_INPUT', 'Name a file for the key. A secret is never printed.')
  const signer = ed25519Signer(secret)
  const text = `${JSON.stringify({ version: FORMAT_VERSION, publicKey: signer.publicKey, secret: secret.trim().toUpperCase() }, null, 2)}\n`
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 })
    writeFileSync(path, text, { flag: 'wx', mode: 0o600, flush: true })
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException
    throw new StarlatchError(
      'INVALID_INPUT',
      `${fileLabel(path)} ${code === 'EEXIST' ? 'exists already, and was left as it is' : `cannot be written (${code})`}.`,
    )
  }
  return signer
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
  if (publicKey !== undefined && String(publicKey).trim().toUpperCase() !== signer.publicKey)
    throw fault('has a `publicKey` that does not belong to its `secret`.')
  return secret
}

export const signerIn = (text: string, label: string): Ed25519Signer =>
  ed25519Signer(secretIn(text, label))

export async function readKeyFile(path: string): Promise<Ed25519Signer> {
  if (/^[GC][A-Z2-7]{55}$/.test(path) && !existsSync(path)) {
    throw new StarlatchError(
      'INVALID_KEY',
      'That is an address, and a key file is needed here. "starlatch keys new" makes one.',
    )
  }
  const text = await readText(path)
  const stats = path === '-' || process.platform === 'win32' ? undefined : statSync(path)
  if (stats?.isFile() && stats.mode & 0o077) {
    throw new StarlatchError(
      'INVALID_KEY',
      `${fileLabel(path)} is open to other users. Run "chmod 600" on it.`,
    )
  }
  return signerIn(text, fileLabel(path))
}
