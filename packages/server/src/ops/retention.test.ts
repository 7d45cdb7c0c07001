import { join } from 'node:path'
import { listActivity, pay, signUnchecked } from '@starlatch/client'
import { StarlatchError } from '@starlatch/core'
import { describe, expect, onTestFinished, test } from 'vitest'
import {
  bearer,
  caughtUp,
  closing,
  codeOf,
  fundedAccount,
  hasPostgres,
  http,
  keptLog,
  latestLedger,
  OPERATOR_TOKEN,
  relay,
  serverOn,
  startLocalnet,
  tempFolder,
  testKey,
  transfer,
  useLocalnet,
  usePostgres,
  webhookReceiver,
  XLM,
} from '#support'
import { openMaintenance, verifyAuditLog } from '../index.ts'
import { addRefusal, MAX_REFUSALS } from '../indexer/refusals.ts'
import { openDatabase } from '../store/open.ts'
import { limitGivenUp, MAX_GIVEN_UP, pruneDeliveries } from '../webhooks/outbox.ts'

const DAY_MS = 86_400_000
const net = await useLocalnet()
const postgres = hasPostgres && (await usePostgres())
const stores = {
  SQLite: async () => join(tempFolder(), 'server.sqlite'),
  ...(postgres && { PostgreSQL: postgres.database }),
}
const eventually = (look) => expect.poll(look, { timeout: 30_000 })

/** A server whose clock can be put forward, with a payment, a refusal and the operator's webhook for both. */
async function usedServer(chain, options) {
  const clock = { ahead: 0 }
  const { logged, logger } = keptLog()
  const [owner, receiver] = [
    await fundedAccount(chain, { signer: testKey() }),
    await webhookReceiver(),
  ]
  const from = await latestLedger(chain)
  const server = await serverOn(chain, {
    now: () => Date.now() + clock.ahead,
    webhooks: { allowPrivate: true },
    logger,
    ...options,
  })
  const types = ['payment.made', 'payment.refused']
  await http(`${server.url}/v1/webhooks`, { url: receiver.url, types }, bearer(OPERATOR_TOKEN))
  const shop = chain.contracts.factory
  await pay(owner, { token: 'XLM', to: shop, amount: '1' })
  const tooMuch = transfer(chain, owner.address, shop, 99_999n * XLM)
  await relay(server, await signUnchecked(owner, tooMuch, [0]))
  await eventually(() => receiver.received.length).toBe(2)

  const tasks = await closing(openMaintenance(server.settings))
  const lines = () => Array.fromAsync(tasks.auditLines())
  async function kept() {
    const filter = { types, loginToken: OPERATOR_TOKEN }
    const { items } = await listActivity({ ...owner, client: server.client }, filter)
    const records = (await lines()).map((line) => JSON.parse(line).type)
    return [...items.map(({ type }) => type).sort(), ...records]
  }
  return { server, clock, owner, receiver, from, tasks, lines, kept, logged }
}

const ALL = ['payment.made', 'payment.refused', 'verdict', 'relay']

describe.each(Object.entries(stores))('on %s', (_, newDatabase) => {
  test('each kind is kept for its own time, and what was pruned stays away', async () => {
    const retention = { refusals: '1d', auditLog: '3d', activity: '5d' }
    const { server, clock, receiver, from, tasks, lines, kept, logged } = await usedServer(net, {
      retention,
      database: await newDatabase(),
    })
    const checkpoint = await tasks.auditCheckpoint()
    expect(await kept()).toEqual(ALL)
    clock.ahead = 2 * DAY_MS
    await eventually(kept).toEqual(['payment.made', 'verdict', 'relay'])
    clock.ahead = 4 * DAY_MS
    await eventually(kept).toEqual(['payment.made', 'pruned'])
    clock.ahead = 6 * DAY_MS
    await eventually(kept).toEqual(['pruned'])
    const keys = [server.signingKey.publicKey]
    expect(await verifyAuditLog(await lines(), { keys, checkpoint })).toEqual({
      records: 1,
      pruned: 2,
    })

    // Neither the tasks nor the next server know of the setting.
    await server.stop()
    server.settings.retention = undefined
    const { prunedLedger } = await tasks.backfill(from, () => {})
    expect([prunedLedger > from, await tasks.verify({ repair: true })]).toEqual([true, []])
    await server.start()
    expect([await kept(), receiver.received.length, logged]).toEqual([['pruned'], 2, []])
  })

  async function withWebhook() {
    const db = await openDatabase(await newDatabase())
    onTestFinished(() => db.destroy())
    const hook = { id: 'hook', account: 'C', url: 'u', types: 'payment.refused', secret: '' }
    await db
      .insertInto('webhooks')
      .values({ ...hook, first_ledger: 0, created_at: 0 })
      .execute()
    const idsIn = async (table) =>
      (await db.selectFrom(table).select('id').orderBy('id').execute()).map(({ id }) => id)
    return { db, idsIn }
  }
  const numbered = (n) => String(n).padStart(4, '0')

  test("past the limit an account's oldest refusal goes, with its webhook, and nothing else", async () => {
    const { db, idsIn } = await withWebhook()
    const refuse = (n, account = 'C') => {
      const activity = { id: numbered(n), type: 'payment.refused', account, ledger: 1, keys: [] }
      const error = new StarlatchError('LIMIT_EXCEEDED', 'No.')
      return db
        .transaction()
        .execute((tx) => addRefusal(tx, { source: `${n}`, activity }, error, 1))
    }
    await refuse(0, 'another')
    await refuse(1)
    const first = await db.selectFrom('activity').selectAll().where('account', '=', 'C').execute()
    const filler = Array.from({ length: MAX_REFUSALS - 2 }, (_, i) => numbered(i + 2))
    await db
      .insertInto('activity')
      .values(filler.map((id) => ({ ...first[0], id, source: id })))
      .execute()
    const [oldestDelivery] = await idsIn('webhook_deliveries')
    await refuse(MAX_REFUSALS)
    expect((await idsIn('activity')).slice(0, 2)).toEqual(['0000', '0001'])

    await refuse(MAX_REFUSALS + 1)
    const [ids, deliveries] = [await idsIn('activity'), await idsIn('webhook_deliveries')]
    expect([ids.length, ids[0], ids[1]]).toEqual([MAX_REFUSALS + 1, '0000', '0002'])
    expect([deliveries.length, deliveries.includes(oldestDelivery)]).toEqual([2, false])
  })

  test('deliveries that were given up are bounded in number and in age, and those that are due are not', async () => {
    const { db, idsIn } = await withWebhook()
    const delivery = { webhook_id: 'hook', payload: '', attempts: 1, next_at: null, created_at: 0 }
    const givenUp = Array.from({ length: MAX_GIVEN_UP + 1 }, (_, n) => ({
      ...delivery,
      id: numbered(n),
      created_at: n,
    }))
    const due = { ...delivery, id: 'due', next_at: 1 }
    await db
      .insertInto('webhook_deliveries')
      .values([...givenUp, due, { ...due, id: 'orphan', webhook_id: 'gone' }])
      .execute()
    await limitGivenUp(db, 'hook')
    const ids = await idsIn('webhook_deliveries')
    expect([ids.length, ids[0]]).toEqual([MAX_GIVEN_UP + 2, '0001'])
    const prune = () => pruneDeliveries(db, MAX_GIVEN_UP, 600)
    expect([await prune(), await prune()]).toEqual([true, false])
    expect(await idsIn('webhook_deliveries')).toEqual([numbered(MAX_GIVEN_UP), 'due'])
  })
})

test('on the rough localnet, only what has a retention is pruned', async () => {
  const rough = await closing(startLocalnet({ rough: true, seed: 2, ledgerMs: 250 }))
  const { server, clock, tasks, kept } = await usedServer(rough, { retention: { activity: '1d' } })
  await caughtUp(server)
  clock.ahead = 3650 * DAY_MS
  await eventually(kept).toEqual(ALL.slice(1))
  await server.stop()
  expect(await tasks.verify({ repair: true })).toEqual([])
})

test.each([
  [{ activity: '90' }, 'INVALID_DURATION'],
  [{ auditLog: '0d' }, 'INVALID_DURATION'],
  ['90d', 'INVALID_CONFIG'],
])('a retention of %j is refused', async (retention, code) => {
  expect(await codeOf(serverOn(net, { retention, relayer: false }))).toBe(code)
})
