import { mkdirSync, statSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { assertNotNewer, type Ed25519Signer, ed25519Signer, StarlatchError } from '@starlatch/core'
import { parseData } from './read-data.ts'
import { fileLabel, readText } from './read-text.ts'

const FORMAT_VERSION = 1

/** It never replaces a file: the key in it may be the only way into an account. */
export function writeKeyFile(path: string, secret: string): Ed25519Signer {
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
  if (!text.trim().startsWith('{')) return text.trim().replace(/^(["'])(.*)\1$/, '$2')
  const { version, secret } = parseData(text, label)
  assertNotNewer(version, { newest: FORMAT_VERSION, what: label, code: 'INVALID_KEY' })
  if (version === String(FORMAT_VERSION) && typeof secret === 'string') return secret
  throw new StarlatchError(
    'INVALID_KEY',
    `${label} is not a key file of version ${FORMAT_VERSION}, with a \`secret\`.`,
  )
}

export async function readKeyFile(path: string): Promise<Ed25519Signer> {
  const text = await readText(path)
  const stats = path === '-' || process.platform === 'win32' ? undefined : statSync(path)
  if (stats?.isFile() && stats.mode & 0o077) {
    throw new StarlatchError(
      'INVALID_KEY',
      `${fileLabel(path)} is open to other users. Run "chmod 600" on it.`,
    )
  }
  return ed25519Signer(secretIn(text, fileLabel(path)))
}
