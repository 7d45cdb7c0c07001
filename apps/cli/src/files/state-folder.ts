// What `starlatch mcp` and `starlatch fetch` must still know after a restart, as one small file for each key.
import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { homedir } from 'node:os'
import { dirname, join } from 'node:path'
import type { McpOptions } from '@starlatch/agent'
import { StarlatchError } from '@starlatch/core'
import type { PurchaseStore } from '@starlatch/x402'

/** The folder that was given, or else the user's own. */
export const folderOf = (given: string | undefined): string =>
  given ?? join(process.env.XDG_STATE_HOME || join(homedir(), '.local', 'state'), 'starlatch')

/** Makes the folder if it is missing, for this user alone. */
export function madeFolder(folder: string): string {
  mkdirSync(folder, { recursive: true, mode: 0o700 })
  return folder
}

/** Room for over 100,000 equal calls that all got no result. */
const MAX_BYTES = 16 << 20

function readNotes(path: string): string {
  const stats = statSync(path)
  // A device or a pipe has no size, and may never end.
  if (stats.isFile() && stats.size <= MAX_BYTES) return readFileSync(path, 'utf8')
  throw new StarlatchError('TOO_LARGE', 'It is not a small file.')
}

function writeNotes(path: string, value: string): void {
  madeFolder(dirname(path))
  // A process that is killed while it writes leaves the old file whole.
  const draft = `${path}.${process.pid}`
  writeFileSync(draft, value, { mode: 0o600, flush: true })
  renameSync(draft, path)
}

/** What has been bought. Unlike `stateFolder` it throws where the folder cannot be used, which stops the purchase. */
export function purchaseStore(given: string | undefined): PurchaseStore {
  const pathOf = (key: string) => join(folderOf(given), 'x402', `${key}.json`)
  return {
    get(key) {
      try {
        return readNotes(pathOf(key))
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined
        throw error
      }
    },
    set: (key, value) => writeNotes(pathOf(key), value),
  }
}

/** Where the folder cannot be used it warns once, and remembers for as long as the process lives. */
export function stateFolder(given: string | undefined): NonNullable<McpOptions['memory']> {
  const held = new Map<string, string>()
  let hasWarned = false

  function withFile<T>(key: string, use: (path: string) => T): T | undefined {
    try {
      return use(join(folderOf(given), `${key}.json`))
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException
      if (code === 'ENOENT' || hasWarned) return undefined
      hasWarned = true
      console.error(
        `Warning: the state folder cannot be used (${code}), so a payment that is asked for again after a restart can be made twice. Name another with --state.`,
      )
      return undefined
    }
  }

  return {
    get: (key) => held.get(key) ?? withFile(key, readNotes),
    set(key, value) {
      const isWritten = withFile(key, (path) => {
        writeNotes(path, value)
        return true
      })
      if (isWritten) held.delete(key)
      else held.set(key, value)
    },
    delete(key) {
      held.delete(key)
      withFile(key, (path) => rmSync(path, { force: true }))
    },
  }
}
