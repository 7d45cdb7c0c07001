// The index behind a node that misbehaves, lags, is busy or has been reset.

import { createAccount, findAccounts, listActivity, pay } from '@starlatch/client'
import { accountAddress, ledgerOfEvent, sc } from '@starlatch/core'
import { dataKey } from '@starlatch/rpc'
import { expect, test } from 'vitest'
import {
  caughtUp,
  closing,
  fundedAccount,
  history,
  http,
  latestLedger,
  listed,
  proxyTo,
  serverOn,
  startLocalnet,
  testKey,
  useLocalnet,
} from '#support'
import { openMaintenance } from '../index.ts'

const net = await useLocalnet()
const shop = net.contracts.factory

test('each event counts once while the node drops, repeats and reorders its answers', async () => {
  const proxy = await proxyTo(net)
  const server = await serverOn(net, { rpc: proxy.url, relayer: false })
  const answers = []
  proxy.fault = async ({ method, params, forward }) => {
    if (method !== 'getEvents') return forward()
    const page = await forward({ ...params, pagination: { ...params.pagination, limit: 3 } })
    answers.push(page)
    return [
      page,
      page,
      page,
      'drop',
      page,
      page,
      answers.at(-3) ?? page,
      page,
      { ...page, events: page.events.toReversed() },
    ][answers.length % 9]
  }
  const owner = await fundedAccount(net, { signer: testKey() })
  for (let amount = 1n; amount <= 14n; amount++)
    await pay(owner, { token: 'XLM', to: shop, amount })
  const seen = await history({ ...owner, client: server.client }, { types: ['payment.made'] })
  expect(seen.map(({ units }) => Number(units))).toEqual(
    Array.from({ length: 14 }, (_, i) => i + 1),
  )
})

test.each([
  ['lags behind its events', (_reply, ledger) => ({ entries: [], latestLedger: ledger })],
  [
    'garbles them',
    (reply) => ({ ...reply, entries: reply.entries.map((one) => ({ ...one, xdr: 'AAAABg==' })) }),
  ],
])('a new account is not lost when the node that gives its entries %s', async (_, spoil) => {
  const proxy = await proxyTo(net)
  const server = await serverOn(net, { rpc: proxy.url, relayer: false })
  await caughtUp(server)
  await server.stop()
  const [before, signer] = [await latestLedger(net), testKey()]
  const owner = await fundedAccount(net, { signer })
  let state = 'waiting'
  proxy.fault = async ({ method, forward }) => {
    if (method === 'getEvents' && state === 'waiting') state = 'due'
    if (method !== 'getLedgerEntries' || state !== 'due') return forward()
    state = 'spoiled'
    return spoil(await forward(), before)
  }
  await server.start()
  const [first] = await history({ ...owner, client: server.client })
  expect([state, first.type]).toEqual(['spoiled', 'signer.added'])
  expect(await findAccounts(server.client, signer)).toEqual([owner.address])
})

test.each([
  ['refuses', () => Response.json({ error: 'Slow down', code: 'RATE_LIMITED' }, { status: 429 })],
  [
    'garbles',
    (reply) => ({ ...reply, entries: reply.entries.map((one) => ({ ...one, xdr: 'AAAABg==' })) }),
  ],
])(
  'an account from before the index is not taken for a false one when the node %s a read of it',
  async (_, spoil) => {
    const [proxy, signer] = [await proxyTo(net), testKey()]
    const owner = await fundedAccount(net, { signer })
    net.advance({ ledgers: 1 })
    const server = await serverOn(net, { rpc: proxy.url, relayer: false })
    await caughtUp(server)
    const firstRule = dataKey(owner.address, sc.variant('ContextRuleData', sc.u32(0))).toXdr(
      'base64',
    )
    let spoiled = 0
    proxy.fault = async ({ params, forward }) =>
      params?.keys?.includes(firstRule) && spoiled++ === 0 ? spoil(await forward()) : forward()
    await pay(owner, { token: 'XLM', to: shop, amount: 1n })
    await expect
      .poll(() => findAccounts(server.client, signer), { timeout: 20_000 })
      .toEqual([owner.address])
    expect(spoiled).toBeGreaterThan(1)
  },
)

test('it gets past a ledger of more than a page, on a node that times out on every cursor', async () => {
  const [proxy, indexFromLedger] = [await proxyTo(net), (await latestLedger(net)) + 1]
  const signer = testKey()
  const owner = await fundedAccount(net, { signer })
  proxy.fault = ({ method, params, forward }) => {
    if (method !== 'getEvents') return forward()
    const { cursor, limit } = params.pagination
    return cursor ? 'drop' : forward({ ...params, pagination: { limit: limit / 1000 } })
  }
  const server = await serverOn(net, { rpc: proxy.url, relayer: false, indexFromLedger })
  expect(await history({ ...owner, client: server.client })).toEqual(await history(owner))
})

test('it catches up through a busy node that times out on all but a few ledgers at once', async () => {
  const [proxy, indexFromLedger] = [await proxyTo(net), await latestLedger(net)]
  const owner = await fundedAccount(net, { signer: testKey() })
  for (let amount = 1n; amount <= 8n; amount++) await pay(owner, { token: 'XLM', to: shop, amount })
  proxy.fault = ({ method, params, forward }) => {
    if (method !== 'getEvents') return forward()
    const { startLedger, endLedger = Number.POSITIVE_INFINITY, pagination } = params
    if (endLedger - (startLedger ?? ledgerOfEvent(pagination.cursor)) > 4) return 'drop'
    return forward({ ...params, pagination: { ...pagination, limit: 4 } })
  }
  const server = await serverOn(net, { rpc: proxy.url, relayer: false, indexFromLedger })
  const seen = await history({ ...owner, client: server.client }, { types: ['payment.made'] })
  expect(seen.map(({ units }) => Number(units))).toEqual([1, 2, 3, 4, 5, 6, 7, 8])
})

test('a page that names a transaction which never was does not hold it up for good', async () => {
  const owner = await fundedAccount(net, { signer: testKey() })
  const { hash, ledger } = await pay(owner, { token: 'XLM', to: shop, amount: 1n })
  const proxy = await proxyTo(net)
  proxy.fault = async ({ method, forward }) => {
    if (method !== 'getEvents') return forward()
    proxy.fault = undefined
    const page = await forward()
    return { ...page, events: page.events.map((event) => ({ ...event, txHash: '0'.repeat(64) })) }
  }
  const { client } = await serverOn(net, {
    rpc: proxy.url,
    relayer: false,
    indexFromLedger: ledger,
  })
  await expect
    .poll(() => listActivity({ ...owner, client }), { timeout: 20_000 })
    .toMatchObject({ items: [{ hash }] })
})

test('money that comes before an account is deployed is in its activity', async () => {
  const [server, signer] = [await serverOn(net, { relayer: { newAccountsPerDay: 1 } }), testKey()]
  const address = accountAddress({ ...net, ...net.contracts, signers: [listed(net, signer)] })
  net.fund(address)
  await caughtUp(server)
  const account = await createAccount(server.client, { signer })
  expect((await history(account)).map(({ type }) => type)).toEqual([
    'payment.received',
    'signer.added',
  ])
  await server.stop()
  expect(await (await closing(openMaintenance(server.settings))).verify({})).toEqual([])
})

test('a database is not ready on a chain that was reset, and is refused on another network', async () => {
  const old = await closing(startLocalnet())
  old.advance({ ledgers: 5000 })
  const before = await serverOn(old, { relayer: false })
  await caughtUp(before)
  expect((await http(`${before.url}/v1/ready`)).status).toBe('ready')
  await before.stop()

  const { database } = before
  const after = await serverOn(net, { relayer: false, database })
  expect(await http(`${after.url}/v1/ready`)).toMatchObject({
    code: 'NOT_READY',
    error: expect.stringContaining('reset'),
  })
  const [proxy, networkPassphrase] = [await proxyTo(net), 'Another network']
  proxy.fault = ({ method, forward }) =>
    method === 'getNetwork' ? { passphrase: networkPassphrase } : forward()
  const elsewhere = serverOn(net, { relayer: false, database, rpc: proxy.url, networkPassphrase })
  await expect(elsewhere).rejects.toThrow(/The database is on network/)
})
