// What happens to a job between its admission and its ledger.
import { grantSession, signCall } from '@starlatch/client'
import { expect, test } from 'vitest'
import {
  fundedAccount,
  history,
  OPERATOR_TOKEN,
  proxyTo,
  relay,
  serverOn,
  testKey,
  transfer,
  useLocalnet,
  XLM,
} from '#support'
import { openDatabase } from '../store/open.ts'
import { jobDriver } from './driver.ts'
import { jobStore } from './jobs.ts'

const net = await useLocalnet()

test.each([
  ['is priced', 'getFeeStats'],
  ['is sent', 'sendTransaction'],
])('a payment that lands by another way before it %s is not called refused', async (_, held) => {
  const [owner, key, proxy] = [await fundedAccount(net), testKey(), await proxyTo(net)]
  await grantSession(owner, { key, expiresIn: '1d', spend: [{ token: 'XLM', limit: '10' }] })
  const server = await serverOn(net, { rpc: proxy.url })
  const signed = await signCall(
    { ...owner, signers: [key] },
    transfer(net, owner.address, net.contracts.factory, 6n * XLM),
  )
  let elsewhere = null
  proxy.fault = async ({ method, forward }) => {
    if (method !== held || elsewhere) return forward()
    elsewhere = owner.client.submit(signed)
    await elsewhere
    return forward()
  }
  expect((await relay(server, signed)).code).toBe('TRANSACTION_UNCONFIRMED')
  const filter = { types: ['payment.made', 'payment.refused'], loginToken: OPERATOR_TOKEN }
  expect(await history({ ...owner, client: server.client }, filter)).toMatchObject([
    { type: 'payment.made' },
  ])
})

test('after a restart, jobs that wait do not keep out the later one that they wait for', async () => {
  const db = await openDatabase(':memory:')
  const left = Array.from({ length: 201 }, (_, i) => ({
    ...{ id: String(i), status: 'queued', version: 0, account: 'a', exclusive: 0, call: '' },
    ...{ budgets: '{}', fee: 0, attempts: 0, created_at: i, busy_until: 0 },
  }))
  await db.insertInto('relay_jobs').values(left).execute()
  const [context, stepped] = [{ client: net, db, now: Date.now }, new Set()]
  const wait = async (job) => stepped.add(job.id) && job
  const driver = jobDriver(context, jobStore(context, {}), wait, () => {})
  await driver.adopt()
  expect(stepped.size).toBe(200)
  await driver.adopt()
  expect(stepped.size).toBe(201)
  await driver.stop()
  await db.destroy()
})
