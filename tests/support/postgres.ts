// A PostgreSQL of the test's own, from the programs in the folder that STARLATCH_TEST_POSTGRES names.
import { execFile, execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { chownSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { afterAll } from 'vitest'
import { freePort } from './cli.ts'

const bin = process.env.STARLATCH_TEST_POSTGRES

export const hasPostgres = Boolean(bin)

/** Neither PostgreSQL nor PgBouncer runs as root. Returns a new folder, and the user who owns it. */
function unprivileged() {
  const folder = mkdtempSync(join(tmpdir(), 'starlatch-pg-'))
  const idOf = (flag) => Number(execFileSync('id', [flag, 'nobody']))
  const user = process.getuid() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : {}
  if (user.uid) chownSync(folder, user.uid, user.gid)
  return { folder, user }
}

export async function usePostgres() {
  const { folder, user } = unprivileged()
  const port = await freePort()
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
    port,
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

/** Makes `<name>.crt` and `<name>.key`: a certificate for `localhost` that is its own authority. */
function certify(name, { folder, user }) {
  const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=${name}
    -addext subjectAltName=DNS:localhost -keyout ${name}.key -out ${name}.crt`
  execFileSync('openssl', request.split(/\s+/), { ...user, cwd: folder, stdio: 'ignore' })
  return join(folder, `${name}.crt`)
}

/** PgBouncer in transaction mode, with two sessions for each database and otherwise its defaults. */
export async function usePgBouncer(postgres, { tls = false } = {}) {
  const place = unprivileged()
  const { folder, user } = place
  const port = await freePort()
  const certificates = tls && { own: certify('own', place), other: certify('other', place) }
  const settings = [
    '[databases]',
    `* = host=127.0.0.1 port=${postgres.port}`,
    '[pgbouncer]',
    'listen_addr = 127.0.0.1',
    `listen_port = ${port}`,
    'unix_socket_dir =',
    'auth_type = scram-sha-256',
    'auth_file = users',
    'pool_mode = transaction',
    'default_pool_size = 2',
    ...(tls
      ? [
          'client_tls_sslmode = require',
          'client_tls_key_file = own.key',
          'client_tls_cert_file = own.crt',
        ]
      : []),
  ]
  writeFileSync(join(folder, 'users'), '"starlatch" "hunter2"\n')
  writeFileSync(join(folder, 'pgbouncer.ini'), settings.join('\n'))
  const env = { PATH: `${process.env.PATH}:/usr/sbin` }
  const child = spawn('pgbouncer', ['pgbouncer.ini'], { ...user, cwd: folder, env })
  const exited = once(child, 'close')
  let log = ''
  await new Promise((up, failed) => {
    child.stderr.on('data', (chunk) => {
      log += chunk
      if (log.includes('process up')) up(undefined)
    })
    exited.then(() => failed(new Error(`PgBouncer exited: ${log}`)), failed)
  })
  afterAll(async () => {
    child.kill('SIGKILL')
    await exited
    rmSync(folder, { recursive: true, force: true })
  })
  return {
    certificates,
    /** The URL of a database through the pooler, from its direct one. */
    before: (url) => `postgres://starlatch:hunter2@localhost:${port}${new URL(url).pathname}`,
  }
}
