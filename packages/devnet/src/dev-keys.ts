// The development server's own keys. They are random, and kept only where there is a data folder.
import { existsSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import {
  assertNotNewer,
  decodeText,
  ed25519Signer,
  generateSecret,
  quote,
  StarlatchError,
} from '@starlatch/core'

export interface DevKeys {
  readonly signingKey: string
  readonly sponsorKey: string
}

const FORMAT_VERSION = 1

/** The file that is written has 200. */
const MAX_BYTES = 1 << 16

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
  const what = `The file ${quote(path, 300)}`
  const stats = statSync(path)
  // A device or a pipe has no size, and may never end.
  if (!stats.isFile() || stats.size > MAX_BYTES) throw damaged(what)
  const { version, signingKey, sponsorKey } = unlessDamaged(what, () => ({
    ...JSON.parse(decodeText(readFileSync(path), what)),
  }))
  assertNotNewer(version, { newest: FORMAT_VERSION, what, code: 'DATA_UNREADABLE' })
  unlessDamaged(what, () => [signingKey, sponsorKey].map(ed25519Signer))
  if (version !== FORMAT_VERSION) throw damaged(what)
  return { signingKey, sponsorKey }
}

const damaged = (what: string) =>
  new StarlatchError(
    'DATA_UNREADABLE',
    `${what} is damaged. Restore it, or delete it to get new server keys.`,
  )

/** A parser's own message could quote a secret. */
function unlessDamaged<T>(what: string, read: () => T): T {
  try {
    return read()
  } catch {
    throw damaged(what)
  }
}
