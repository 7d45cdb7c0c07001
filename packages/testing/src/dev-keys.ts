// The development server's own keys. They are random, and kept only where there is a data folder.
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { decodeText, ed25519Signer, generateSecret, quote, StarlatchError } from '@starlatch/core'

export interface DevKeys {
  readonly signingKey: string
  readonly sponsorKey: string
}

const FORMAT_VERSION = 1

export function devKeys(folder: string | undefined): DevKeys {
  const fresh = { signingKey: generateSecret(), sponsorKey: generateSecret() }
  if (folder === undefined) return fresh
  const path = join(folder, 'keys.json')
  if (!existsSync(path)) {
    // A crash must leave the whole file or none.
    const text = `${JSON.stringify({ version: FORMAT_VERSION, ...fresh }, null, 2)}\n`
    writeFileSync(`${path}.new`, text, { mode: 0o600, flush: true })
    renameSync(`${path}.new`, path)
  }
  try {
    const { version, signingKey, sponsorKey } = JSON.parse(
      decodeText(readFileSync(path), 'The file'),
    )
    if (version === FORMAT_VERSION && ed25519Signer(signingKey) && ed25519Signer(sponsorKey))
      return { signingKey, sponsorKey }
  } catch {
    // A parser's message could quote a secret.
  }
  throw new StarlatchError(
    'DATA_UNREADABLE',
    `${quote(path, 300)} is damaged, or from a newer Starlatch. Restore it, or delete it to get new server keys.`,
  )
}
