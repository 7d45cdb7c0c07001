// A server goes on with a database of 0.1.0: its audit log in the new form, and its webhook with no maker.
import { join } from 'node:path'
import { addAdmin, connectAccount, pay, removeRule, revokeSession } from '@starlatch/client'
import { openMaintenance, verifyAuditLog } from '@starlatch/server'
import { Kysely } from 'kysely'
import { Migrator } from 'kysely/migration'
import { describe, expect, test } from 'vitest'
import {
  addRule,
  bearer,
  closing,
  hasPostgres,
  http,
  latestLedger,
  OPERATOR_TOKEN,
  testKey,
  usePostgres,
} from '#support'
import { migrations } from '../../packages/server/src/store/migrations.ts'
import { postgresDialect } from '../../packages/server/src/store/postgres.ts'
import { facilitatorAt } from '../support/x402.ts'
import { paymentBy, reasonIn } from '../x402/payments.ts'
import { inDatabase, rowCounts } from './databases.ts'
import { samplesOf } from './sample.ts'
import { keyOf, passkey } from './sample-keys.ts'

const { facts, text, dataFolder, start } = samplesOf('0.1.0')
const postgres = hasPostgres && (await usePostgres())
const sqliteIn = ({ data }) => join(data, 'server.sqlite')
const eventually = (look) => expect.poll(look, { timeout: 30_000 })

/** The sample's rows, in the tables that 0.1.0 makes in PostgreSQL. A released migration never changes. */
async function inPostgres(folder) {
  const url = await postgres.database()
  const db = new Kysely({ dialect: await postgresDialect(url) })
  const { error } = await new Migrator({
    db,
    provider: { getMigrations: async () => migrations },
    migrationTableName: 'starlatch_migrations',
    migrationLockTableName: 'starlatch_migration_lock',
  }).migrateTo('0002')
  expect(error).toBeUndefined()
  for (const [table, count] of Object.entries(rowCounts(sqliteIn(folder)))) {
    if (count === 0 || table.startsWith('starlatch_')) continue
    const rows = inDatabase(sqliteIn(folder), (from) =>
      from.prepare(`SELECT * FROM ${table}`).all(),
    )
    await db.insertInto(table).values(rows).execute()
  }
  await db.destroy()
  return url
}

const ownerOn = ({ client }) =>
  connectAccount(client, { address: facts.account, signers: [passkey] })
const payOne = async (net) =>
  pay(await ownerOn(net), { token: 'XLM', to: facts.contracts.factory, amount: '1' })
const webhookOn = async ({ url }) =>
  (await http(`${url}/v1/webhooks`, undefined, bearer(OPERATOR_TOKEN))).webhooks[0]
const amountsAt = ({ receiver }) => receiver.received.map(({ data }) => data.amount)

const stores = { SQLite: sqliteIn, ...(postgres && { PostgreSQL: inPostgres }) }

describe.each(Object.entries(stores))('on %s', (_, databaseOf) => {
  test('the audit log goes on, and the webhook outlasts a session but not an admin', async () => {
    const folder = await dataFolder()
    const database = await databaseOf(folder)
    const net = await start(folder, { database })
    const owner = await ownerOn(net)
    await revokeSession(owner, { ruleId: 3 })
    const added = await addAdmin(owner, { key: testKey() })
    await payOne(net)
    await eventually(() => amountsAt(net).sort()).toEqual(['1', '6.5'])
    expect(await webhookOn(net)).toMatchObject({ madeBy: 'unknown', stopped: null })

    await removeRule(owner, added)
    await payOne(net)
    await eventually(() => webhookOn(net)).toMatchObject({ stopped: { reason: 'admin-removed' } })
    expect(amountsAt(net)).toHaveLength(2)

    const old = text('audit.jsonl').trim().split('\n')
    const { auditLines } = await closing(openMaintenance({ database }))
    const lines = await Array.fromAsync(auditLines())
    const options = { keys: [keyOf('signing').publicKey], checkpoint: old.at(-1) }
    expect(lines.slice(0, old.length)).toEqual(old)
    expect(JSON.parse(lines[old.length]).version).toBe(2)
    expect(await verifyAuditLog(lines, options)).toEqual({ records: lines.length })
  })

  test('an x402 payment settles once, beside the jobs of 0.1.0', async () => {
    const folder = await dataFolder()
    const net = await start(folder, { database: await databaseOf(folder) })
    const payment = await paymentBy(net, await ownerOn(net), { payTo: facts.contracts.factory })
    const { settle } = facilitatorAt(net)
    const answers = [await settle(payment), await settle(payment)]
    expect(answers.map(reasonIn)).toEqual(['OK', 'duplicate_settlement'])
  })
})

/** Changes the chain while no server of this database runs. */
async function meanwhile(folder, change) {
  const net = await start(folder, { database: ':memory:' })
  await change(await ownerOn(net))
  await net.close()
}

const edit = (folder, statements) => inDatabase(sqliteIn(folder), (db) => db.exec(statements))

test.each([
  ['on', {}],
  ['off', { index: false }],
])(
  'an admin removed before the upgrade stops the webhook, with the index %s',
  async (_, options) => {
    const folder = await dataFolder()
    await meanwhile(folder, (owner) => removeRule(owner, { ruleId: 1 }))
    const net = await start(folder, options)
    await eventually(() => webhookOn(net)).toMatchObject({ stopped: { reason: 'admin-removed' } })
    expect(amountsAt(net)).toEqual([])
  },
)

test('a session revoked before the upgrade does not', async () => {
  const folder = await dataFolder()
  await meanwhile(folder, (owner) => revokeSession(owner, { ruleId: 3 }))
  const net = await start(folder)
  await payOne(net)
  await eventually(() => amountsAt(net).sort()).toEqual(['1', '6.5'])
})

test('a removal that 0.1.0 had indexed stops it too', async () => {
  const folder = await dataFolder()
  await meanwhile(folder, (owner) => removeRule(owner, { ruleId: 1 }))
  // The signer's row is gone, as after 0.1.0 had seen the removal. Only the history tells of it.
  edit(folder, 'DELETE FROM rule_signers WHERE rule_id = 1')
  const net = await start(folder)
  await eventually(() => webhookOn(net)).toMatchObject({ stopped: { reason: 'admin-removed' } })
})

test('a gap since it was made stops it, since a removal may be in there', async () => {
  const folder = await dataFolder()
  edit(folder, 'INSERT INTO index_gaps SELECT first_ledger - 1, first_ledger, 0 FROM webhooks')
  const net = await start(folder)
  await eventually(() => webhookOn(net)).toMatchObject({ stopped: { reason: 'history-missing' } })
})

test('so does an index that is off and never knew the account, but not one that is on', async () => {
  const startUnknown = async (options) => {
    const folder = await dataFolder()
    await meanwhile(folder, (owner) => addAdmin(owner, { key: testKey() }))
    edit(folder, 'DELETE FROM accounts')
    return start(folder, options)
  }
  const off = await startUnknown({ index: false })
  await eventually(() => webhookOn(off)).toMatchObject({ stopped: { reason: 'history-missing' } })
  const on = await startUnknown({})
  await payOne(on)
  await eventually(() => amountsAt(on).sort()).toEqual(['1', '6.5'])
})

test("an admin's rule that expires stops it, though no event tells of that", async () => {
  const net = await start()
  const validUntil = (await latestLedger(net)) + 20
  await addRule(net, await ownerOn(net), { signers: [testKey()], validUntil })
  await payOne(net)
  await eventually(() => amountsAt(net)).toHaveLength(2)
  net.advance({ ledgers: 20 })
  await payOne(net)
  await eventually(() => webhookOn(net)).toMatchObject({ stopped: { reason: 'admin-removed' } })
  expect(amountsAt(net)).toHaveLength(2)
})

test("one for every account is the operator's, and never stops", async () => {
  const folder = await dataFolder()
  edit(folder, 'UPDATE webhooks SET account = NULL')
  const net = await start(folder)
  await removeRule(await ownerOn(net), { ruleId: 1 })
  await payOne(net)
  await eventually(() => amountsAt(net).sort()).toEqual(['1', '6.5'])
  expect(await webhookOn(net)).toMatchObject({ madeBy: 'operator', stopped: null })
})
