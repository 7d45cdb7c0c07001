// What the index asks of a node whose ledgers close on a timer, and whose provider counts the calls.
import { addAdmin, listActivity, pay, removeRule, signIn } from '@starlatch/client'
import { eventId, sc } from '@starlatch/core'
import { Operation, rpc } from '@stellar/stellar-sdk'
import { expect, test } from 'vitest'
import {
  caughtUp,
  closing,
  codeOf,
  contractWasm,
  fundedAccount,
  history,
  http,
  keptLog,
  latestLedger,
  metric,
  proxyTo,
  serverOn,
  startLocalnet,
  stockSdk,
  testKey,
  useLocalnet,
} from '#support'
import { openMaintenance } from '../index.ts'

const net = await useLocalnet({ ledgerMs: 300, server: { relayer: { channels: 12 } } })
const payment = { token: 'XLM', to: net.contracts.factory, amount: 1n }
const MADE = { types: ['payment.made'] }
const patiently = { timeout: 60_000, interval: 100 }

const newAccounts = (on, length) =>
  Promise.all(Array.from({ length }, () => fundedAccount(on, { signer: testKey() })))

/** From the index as it stands, with no call to the node. */
const paymentsAt = async ({ client }, { address }) =>
  (await listActivity({ client, address }, { ...MADE, order: 'asc' })).items

const countOf = (calls, method) => calls.filter((one) => one === method).length

test('an idle server polls once a ledger, however it is probed, scraped and asked for activity', async () => {
  const slow = await closing(startLocalnet({ ledgerMs: 2000 }))
  const proxy = await proxyTo(slow)
  const server = await serverOn(slow, { rpc: proxy.url, relayer: false })
  const owner = { ...(await fundedAccount(slow, { signer: testKey() })), client: server.client }
  const loginToken = (await signIn(owner, server)).token
  const visit = () =>
    Promise.all([
      http(`${server.url}/v1/ready`),
      metric(server, 'node_up'),
      listActivity(owner, { loginToken }),
      http(`${server.url}/v1/accounts?credentialId=a`),
    ])
  await expect.poll(async () => (await visit())[2].items.length, patiently).toBe(3)

  const first = await latestLedger(slow)
  proxy.calls.length = 0
  const ledgersGone = async () => (await slow.rpc.request('getHealth')).latestLedger - first
  await expect.poll(() => visit().then(ledgersGone), patiently).toBeGreaterThanOrEqual(4)
  const polls = countOf(proxy.calls, 'getEvents')
  expect(polls).toBeGreaterThan(0)
  expect(polls).toBeLessThanOrEqual((await ledgersGone()) + 1)
  // The gauges may have fallen due.
  expect(proxy.calls.length - polls).toBeLessThanOrEqual(1)
})

test("a token stops showing refusals as soon as the index sees its key's removal", async () => {
  const [owner] = await newAccounts(net, 1)
  const loginToken = (await signIn(owner, net)).token
  const backup = testKey()
  await addAdmin(owner, { key: backup })
  await caughtUp(net)
  expect(await codeOf(listActivity(owner, { loginToken }))).toBe('OK')
  await removeRule({ ...owner, signers: [backup] }, { ruleId: 0 })
  await caughtUp(net)
  expect(await codeOf(listActivity(owner, { loginToken }))).toBe('TOKEN_REVOKED')
})

test("a known account's payment costs the index its transaction, and a new recipient one lookup", async () => {
  const proxy = await proxyTo(net)
  const server = await serverOn(net, { rpc: proxy.url, relayer: false })
  const [owner] = await newAccounts(net, 1)
  await caughtUp(server)
  const callsFor = async (count) => {
    proxy.calls.length = 0
    await pay(owner, payment)
    await expect.poll(() => paymentsAt(server, owner), patiently).toHaveLength(count)
    return proxy.calls.filter((method) => method !== 'getEvents')
  }
  expect(await callsFor(1)).toEqual(['getLedgerEntries', 'getTransaction'])
  expect(await callsFor(2)).toEqual(['getTransaction'])
})

/** A provider that takes five requests a second. */
function fiveASecond() {
  const times = []
  return ({ forward }) => {
    if (times.length >= 5 && performance.now() - times.at(-5) < 1000)
      return Response.json({ error: 'Slow down' }, { status: 429, headers: { 'retry-after': '1' } })
    times.push(performance.now())
    return forward()
  }
}

test('under five requests a second it follows a busy network, and the relayer still pays', async () => {
  const [accounts, sdk, proxy] = [await newAccounts(net, 12), stockSdk(net), await proxyTo(net)]
  const stranger = await sdk.fundedKeypair()
  const destination = (await sdk.fundedKeypair()).publicKey()
  const noise = Operation.invokeContractFunction({
    contract: net.deploy(contractWasm('splitter')),
    function: 'split',
    args: [
      sc.address(stranger.publicKey()),
      sc.address(net.contracts.nativeToken),
      sc.vec(Array(50).fill(sc.address(destination))),
      sc.i128(1n),
    ],
  })
  async function sendNoise() {
    const transaction = await sdk.build(stranger, noise)
    const simulation = await sdk.server.simulateTransaction(transaction, { cpuInstructions: 20e6 })
    const { status } = await sdk.send(
      rpc.assembleTransaction(transaction, simulation).build(),
      stranger,
    )
    expect(status).toBe('SUCCESS')
  }
  const server = await serverOn(net, { rpc: proxy.url })
  proxy.calls.length = 0
  proxy.fault = fiveASecond()

  const relayed = pay({ ...accounts[0], client: server.client }, payment)
  for (let round = 0; round < 5; round++) {
    await Promise.all([sendNoise(), ...accounts.slice(1).map((account) => pay(account, payment))])
  }
  await relayed
  const signers = async () =>
    (await Promise.all(accounts.map((account) => paymentsAt(server, account)))).map((items) =>
      items.map(({ keys }) => keys.join()),
    )
  await expect
    .poll(signers, patiently)
    .toEqual(accounts.map(({ signers: [key] }, i) => Array(i ? 5 : 1).fill(key.publicKey)))
  // One call for each of the 56 payments would not fit in the limit.
  const fetches = proxy.calls.filter((method) => method.startsWith('getTransaction'))
  expect(fetches.length).toBeLessThan(40)
})

test('what was fetched is kept and stored when a later call fails, also with no getTransactions', async () => {
  const [[owner], proxy] = [await newAccounts(net, 1), await proxyTo(net)]
  const indexFromLedger = (await latestLedger(net)) + 1
  const hashes = []
  for (let i = 0; i < 4; i++) hashes.push((await pay(owner, payment)).hash)
  const [asked, pages] = [[], []]
  let isMended = false
  proxy.fault = async ({ method, params, forward }) => {
    const refusal = () => Response.json({ error: 'Not on your plan' }, { status: 400 })
    if (method === 'getTransactions') return refusal()
    if (method === 'getTransaction') asked.push(params.hash)
    if (params?.hash === hashes[2] && !isMended) return refusal()
    const result = await forward()
    if (result.events?.length) pages.push(...result.events.map(({ id }) => id))
    return result
  }
  const server = await serverOn(net, { rpc: proxy.url, relayer: false, indexFromLedger })
  const stored = async () => (await paymentsAt(server, owner)).map(({ hash }) => hash)
  await expect.poll(() => countOf(asked, hashes[2]), patiently).toBeGreaterThan(1)
  expect(await stored()).toEqual(hashes.slice(0, 2))
  isMended = true
  await expect.poll(stored, patiently).toEqual(hashes)
  expect(asked.filter((hash) => hash !== hashes[2])).toEqual(hashes.toSpliced(2, 1))
  expect(pages).toEqual([...new Set(pages)])
})

test('a node that refuses because it lags is no fault and no gap', async () => {
  const [proxy, { logged, logger }] = [await proxyTo(net), keptLog()]
  const server = await serverOn(net, { rpc: proxy.url, relayer: false, logger })
  const [owner] = await newAccounts(net, 1)
  let refusals = 0
  proxy.fault = async ({ method, forward }) => {
    if (method !== 'getEvents' || refusals++ % 2 === 1) return forward()
    // The node's own refusal, of a ledger that it does not have yet.
    const cursor = eventId(10 ** 9, 0, 0, 0)
    const { message } = await forward({ pagination: { cursor } }).catch((error) => error)
    const lagging = message.replace(/- (\d+)/, (_, latest) => `- ${latest - 30}`)
    return new Response(lagging)
  }
  await pay(owner, payment)
  await expect.poll(() => refusals, patiently).toBeGreaterThan(2)
  await expect.poll(() => paymentsAt(server, owner), patiently).toHaveLength(1)
  expect([logged, (await http(`${server.url}/v1/index`)).gaps]).toEqual([[], []])
})

test('on the rough localnet it misses and doubles nothing, and verify agrees', async () => {
  const rough = await closing(startLocalnet({ rough: true, seed: 7, ledgerMs: 300 }))
  const server = await serverOn(rough, { relayer: false })
  const accounts = await newAccounts(rough, 4)
  const amounts = [1n, 2n, 3n, 4n]
  await Promise.all(
    accounts.map(async (account, i) => {
      for (const amount of amounts)
        await pay(account, { token: 'XLM', to: accounts.at(i - 1).address, amount })
    }),
  )
  for (const account of accounts) {
    const units = async (type) =>
      (await history({ ...account, client: server.client }, { types: [type], token: 'XLM' }))
        .filter(({ counterparty }) => counterparty?.startsWith('C'))
        .map((item) => BigInt(item.units))
    await expect.poll(() => units('payment.made'), patiently).toEqual(amounts)
    await expect.poll(() => units('payment.received'), patiently).toEqual(amounts)
  }
  expect((await http(`${server.url}/v1/index`)).gaps).toEqual([])
  await server.stop()
  expect(await (await closing(openMaintenance(server.settings))).verify({})).toEqual([])
})
