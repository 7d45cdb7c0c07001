// The server behind PgBouncer in transaction mode, with and without TLS.
import { join } from 'node:path'
import { createClient, pay, signIn } from '@starlatch/client'
import { ed25519Signer } from '@starlatch/core'
import { checkDatabase } from '@starlatch/server'
import { sql } from 'kysely'
import { describe, expect, onTestFinished, test } from 'vitest'
import {
  bearer,
  cli,
  fundedAccount,
  history,
  http,
  OPERATOR_TOKEN,
  serveEnv,
  serverOn,
  startServe,
  tempFolder,
  testKey,
  useLocalnet,
  usePgBouncer,
  usePostgres,
  webhookReceiver,
} from '#support'
import { locked } from '../../packages/server/src/store/lock.ts'
import { openDatabase } from '../../packages/server/src/store/open.ts'

const net = await useLocalnet()
const postgres = await usePostgres()
const pooler = await usePgBouncer(postgres)
const secure = await usePgBouncer(postgres, { tls: true })

async function open(url) {
  const db = await openDatabase(url)
  onTestFinished(() => db.destroy())
  return db
}

const rowsOf = async (db, text) => (await sql.raw(text).execute(db)).rows

const advisoryLocks = (db) =>
  rowsOf(
    db,
    `select granted from pg_locks join pg_database on oid = database
     where locktype = 'advisory' and datname = current_database() order by granted`,
  )

test('instances migrate at once, and leave no lock behind', async () => {
  const direct = await postgres.database()
  await Promise.all(Array.from({ length: 4 }, () => open(pooler.before(direct))))
  const db = await open(direct)
  expect(await rowsOf(db, 'select name from starlatch_migrations order by name')).toEqual([
    { name: '0001' },
    { name: '0002' },
    { name: '0003' },
    { name: '0004' },
  ])
  expect(await advisoryLocks(db)).toEqual([])
})

test("a migration waits for 0.1.0's lock, and a start with nothing to migrate does not", async () => {
  const direct = await postgres.database()
  const db = await open(direct)
  await db.connection().execute(async (old) => {
    await rowsOf(old, 'select pg_advisory_lock(3853314791062309107)')
    await open(pooler.before(direct))

    await rowsOf(old, 'drop schema public cascade; create schema public')
    const opening = open(pooler.before(direct))
    await expect
      .poll(() => advisoryLocks(db), { timeout: 20_000 })
      .toEqual([{ granted: false }, { granted: true }])
    await rowsOf(old, 'select pg_advisory_unlock_all()')
    expect(await rowsOf(await opening, 'select * from audit_log')).toEqual([])
  })
})

test('a transaction may idle for 15 s, and its session keeps no trace of that', async () => {
  const db = await open(pooler.before(await postgres.database()))
  const query = `select pg_backend_pid() as session,
    current_setting('idle_in_transaction_session_timeout') as timeout`
  const [inside] = await locked(db, 'relay', (transaction) => rowsOf(transaction, query))
  const [after] = await rowsOf(db, query)
  expect([inside.timeout, after]).toEqual(['15s', { session: inside.session, timeout: '0' }])
})

test('two servers relay, sign in, index and send webhooks through two sessions', async () => {
  const direct = await postgres.database()
  const first = await serverOn(net, {
    database: pooler.before(direct),
    webhooks: { allowPrivate: true },
  })
  const { url: _, ...shared } = first.settings
  const second = await serverOn(net, shared)
  const receiver = await webhookReceiver()
  const hook = { url: receiver.url, types: ['payment.made'] }
  await http(`${first.url}/v1/webhooks`, hook, bearer(OPERATOR_TOKEN))
  const owner = await fundedAccount(net, { signer: testKey() })
  const amounts = ['1', '2', '3', '4', '5', '6']
  await Promise.all(
    amounts.map((amount, i) =>
      pay(
        { ...owner, client: [first, second][i % 2].client },
        { token: 'XLM', to: net.contracts.factory, amount },
      ),
    ),
  )
  const there = { ...owner, client: second.client }
  const { token } = await signIn(there, second)
  const made = await history(there, { types: ['payment.made'], loginToken: token })
  expect(made.map(({ amount }) => amount).sort()).toEqual(amounts)
  await expect
    .poll(() => receiver.received.map(({ data }) => data.amount).sort(), { timeout: 20_000 })
    .toEqual(amounts)
  await Promise.all([first.stop(), second.stop()])
  expect(await advisoryLocks(await open(direct))).toEqual([])
})

test('serve and its commands work through it, over TLS', async () => {
  const tls = `?sslmode=require&sslrootcert=${secure.certificates.own}`
  const env = serveEnv(net, { STARLATCH_DATABASE: secure.before(await postgres.database()) + tls })
  const run = async (...args) => {
    const { code, stderr } = await cli(args, { env })
    expect({ args, code, stderr }).toEqual({ args, code: 0, stderr: '' })
  }
  await run('serve', '--check')
  const { url } = await startServe(env)
  const owner = await fundedAccount(net, { signer: testKey() })
  const client = await createClient({ url, rpc: net.rpc })
  await pay({ ...owner, client }, { token: 'XLM', to: net.contracts.factory, amount: '1' })

  const log = join(tempFolder(), 'audit.jsonl')
  const { publicKey } = ed25519Signer(env.STARLATCH_SIGNING_KEY)
  await run('backfill', '1')
  await run('verify')
  await run('audit-log', 'export', log)
  await run('audit-log', 'verify', log, '--public-key', publicKey)
})

describe('a refusal names its cause, and not the password', async () => {
  const direct = await postgres.database()
  const url = secure.before(direct)
  const { own, other } = secure.certificates
  const trusting = `${url}?sslrootcert=${own}`

  test('where the right authority passes', () =>
    expect(checkDatabase(trusting, 'any')).resolves.toBeUndefined())

  test.each([
    ['another authority', `${url}?sslrootcert=${other}`, /no trusted authority.*sslrootcert/],
    ['no authority', `${url}?sslmode=require`, /no trusted authority/],
    ["the system's authorities", `${url}?sslrootcert=system`, /no trusted authority/],
    ['a missing file', `${trusting}.absent`, /sslrootcert.* cannot be read/],
    ['another host', trusting.replace('localhost', '127.0.0.1'), /not for the URL's host/],
    ['no TLS in the URL', url, /without TLS/],
    ['no TLS at the server', `${pooler.before(direct)}?sslmode=verify-full`, /offers none/],
    ['a wrong password', trusting.replace('hunter2', 'hunter3'), /password is wrong/],
    ['a startup option', `${trusting}&options=-cjit%3Doff`, /pooler refuses/],
  ])('%s', async (_, location, cause) => {
    const { code, message } = await checkDatabase(location, 'any').catch((error) => error)
    expect([code, message]).toEqual(['STORE_UNAVAILABLE', expect.stringMatching(cause)])
    expect(message).not.toContain('hunter')
  })
})
