// A PostgreSQL of the test's own, from the programs in the folder that STARLATCH_TEST_POSTGRES names.
import { execFile, execFileSync } from 'node:child_process'
import { chownSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { afterAll } from 'vitest'
import { freePort } from './cli.ts'

const bin = process.env.STARLATCH_TEST_POSTGRES

export const hasPostgres = Boolean(bin)

export async function usePostgres() {
  const [folder, port] = [mkdtempSync(join(tmpdir(), 'starlatch-pg-')), await freePort()]
  // It refuses to run as root.
  const idOf = (flag) => Number(execFileSync('id', [flag, 'nobody']))
  const user = process.getuid() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : {}
  if (user.uid) chownSync(folder, user.uid, user.gid)
  const run = (program, ...args) =>
    promisify(execFile)(join(bin, program), args, { ...user, cwd: folder })
  const control = (...args) =>
    run('pg_ctl', '-D', 'data', '-l', 'log', '-w', '-o', `-p ${port} -h 127.0.0.1 -k ''`, ...args)
  await run('initdb', '-D', 'data', '-U', 'starlatch', '-A', 'trust', '-E', 'UTF8', '--no-sync')
  await control('start')
  afterAll(async () => {
    await control('stop', '-m', 'immediate').catch(() => {})
    rmSync(folder, { recursive: true, force: true })
  })
  let databases = 0
  return {
    /** The URL of a new, empty database. */
    async database() {
      const name = `test${++databases}`
      await run('createdb', '-h', '127.0.0.1', '-p', port, '-U', 'starlatch', name)
      return `postgres://starlatch@127.0.0.1:${port}/${name}`
    },
    /** As if it had lost power. */
    crash: () => control('stop', '-m', 'immediate'),
    start: () => control('start'),
  }
}
