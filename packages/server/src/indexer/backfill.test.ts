// A backfill and a repair beside a live index.
import { addAdmin, listActivity, pay, removeRule } from '@starlatch/client'
import { expect, onTestFinished, test } from 'vitest'
import {
  bearer,
  caughtUp,
  closing,
  fundedAccount,
  history,
  http,
  latestLedger,
  OPERATOR_TOKEN,
  proxyTo,
  serverOn,
  startLocalnet,
  testKey,
  useLocalnet,
  webhookReceiver,
} from '#support'
import { openMaintenance } from '../index.ts'
import { openDatabase } from '../store/open.ts'

const shared = await useLocalnet()
const eventually = (look) => expect.poll(look, { timeout: 30_000 })

/** An account with two more admins from before the server's index, and tasks that reach the node by a proxy. */
async function lateIndex(net) {
  const from = await latestLedger(net)
  const [gone, leaving] = [testKey(), testKey()]
  const owner = await fundedAccount(net, { signer: testKey() })
  await removeRule(owner, await addAdmin(owner, { key: gone }))
  const leavingRule = await addAdmin(owner, { key: leaving })
  const indexFromLedger = (await latestLedger(net)) + 1
  await pay(owner, { token: 'XLM', to: net.contracts.factory, amount: '1' })
  const webhooks = { allowPrivate: true }
  const server = await serverOn(net, { relayer: false, webhooks, indexFromLedger })
  const accountsOf = async ({ publicKey }) =>
    (await http(`${server.url}/v1/accounts?key=${publicKey}`)).accounts.length
  await eventually(() => accountsOf(leaving)).toBe(1)
  const proxy = await proxyTo(net)
  const tasks = await closing(openMaintenance({ ...server.settings, rpc: proxy.url }))
  const account = { ...owner, client: server.client }
  return { from, gone, leaving, leavingRule, owner, account, server, accountsOf, proxy, tasks }
}

/** Has the proxy hold back its answer to the first call that matches, until it is let go. */
function holdBack(proxy, matches) {
  const [reached, released] = [Promise.withResolvers(), Promise.withResolvers()]
  proxy.fault = async ({ forward, ...call }) => {
    const answer = await forward()
    if (!matches(call)) return answer
    proxy.fault = undefined
    reached.resolve()
    return released.promise.then(() => answer)
  }
  return { reached: reached.promise, release: released.resolve }
}

test.each([
  ['instant', async () => shared],
  ['rough', () => closing(startLocalnet({ rough: true, seed: 6, ledgerMs: 250 }))],
])('on the %s localnet, activity and webhooks flow during a backfill', async (_, start) => {
  const net = await start()
  const { from, gone, leaving, leavingRule, owner, account, server, accountsOf, proxy, tasks } =
    await lateIndex(net)
  const receiver = await webhookReceiver()
  net.catchUp()
  await http(`${server.url}/v1/webhooks`, { url: receiver.url }, bearer(OPERATOR_TOKEN))
  const { reached, release } = holdBack(proxy, ({ method }) => method === 'getEvents')
  const backfilling = tasks.backfill(from, () => {})
  await reached

  await removeRule(owner, leavingRule)
  const sent = () => receiver.received.map(({ type, data }) => [type, ...data.keys])
  await eventually(sent).toEqual([['signer.removed', leaving.publicKey]])
  expect((await listActivity(account)).items[0].type).toBe('signer.removed')

  release()
  await backfilling
  // The backfill has seen both keys come, and only one of them go.
  expect([await accountsOf(gone), await accountsOf(leaving)]).toEqual([0, 0])
  const changes = await history(account, { types: ['signer.added', 'signer.removed'] })
  expect(changes.slice(1).map(({ type, keys }) => [type, ...keys])).toEqual([
    ['signer.added', gone.publicKey],
    ['signer.removed', gone.publicKey],
    ['signer.added', leaving.publicKey],
    ['signer.removed', leaving.publicKey],
  ])
  expect([await tasks.verify({}), sent().length]).toEqual([[], 1])
})

test('a repair does not undo what the live index stores meanwhile', async () => {
  const { leaving, leavingRule, owner, server, accountsOf, proxy, tasks } = await lateIndex(shared)
  const db = await openDatabase(server.database)
  onTestFinished(() => db.destroy())
  await db.updateTable('rules').set({ name: 'wrong' }).execute()

  // A difference must show twice, and the repair goes by the second read.
  let reads = 0
  const isRulesRead = ({ params }) =>
    params?.keys?.some((key) => Buffer.from(key, 'base64').includes('ContextRuleData'))
  await tasks.verify({})
  proxy.fault = ({ forward, ...call }) => {
    if (isRulesRead(call)) reads++
    return forward()
  }
  await tasks.verify({})
  const { reached, release } = holdBack(proxy, (call) => isRulesRead(call) && --reads === 0)
  const repairing = tasks.verify({ repair: true })
  await reached
  await removeRule(owner, leavingRule)
  await caughtUp(server)
  release()
  await repairing
  expect(await accountsOf(leaving)).toBe(0)
  await eventually(() => tasks.verify({})).toEqual([])
})

test('a backfill passes over ledgers that the node drops under it', async () => {
  const net = await closing(startLocalnet())
  const { from, account, server, proxy, tasks } = await lateIndex(net)
  await server.stop()
  proxy.fault = ({ method, forward }) => {
    if (method !== 'getEvents') return forward()
    proxy.fault = undefined
    return latestLedger(net).then((latest) => {
      net.advance({ ledgers: 120_960 - (latest - from) + 1 })
      return forward()
    })
  }
  await tasks.backfill(from, () => {})
  await server.start()
  const types = (await history(account)).map(({ type }) => type)
  expect(types.slice(-4)).toEqual([
    'signer.added',
    'signer.removed',
    'signer.added',
    'payment.made',
  ])
  expect(types.filter((type) => type === 'signer.added')).toHaveLength(2)
})
