// What a server asks of its node, with ledgers of 5 s. It takes about a minute.
import { setTimeout as pause } from 'node:timers/promises'
import { createClient, grantSession, listActivity, pay } from 'starlatch'
import { createServer } from 'starlatch/server'
import {
  fundedAccount,
  fundedKey,
  type RunningLocalnet,
  startLocalnet,
  testKey,
} from 'starlatch/testing'
import { type Result, times } from './measure.ts'

const URL = 'http://localhost:8080'
const LEDGER_MS = 5000
const PAYMENTS = 6

/** A server with its index on, which lists the methods that it calls. It is reached without a port. */
async function countedServer(net: RunningLocalnet) {
  const calls: string[] = []
  const request = (method: string, params?: object) => {
    calls.push(method)
    return net.rpc.request(method, params)
  }
  const server = await createServer({
    url: URL,
    rpc: { request },
    networkPassphrase: net.networkPassphrase,
    contracts: net.contracts,
    database: ':memory:',
    signingKey: fundedKey(net),
    rateLimits: false,
    relayer: { sponsorKey: fundedKey(net), contracts: 'any' },
  })
  const fetch = (url: string, init?: RequestInit) => server.handle(new Request(url, init))
  return { calls, fetch, close: server.close }
}

/** It is probed every 5 s and scraped every 15 s, as an orchestrator would. */
async function idleMinute(): Promise<number> {
  const net = await startLocalnet({ ledgerMs: LEDGER_MS })
  const { calls, fetch, close } = await countedServer(net)
  calls.length = 0
  for (let second = 0; second < 60; second += 5) {
    await fetch(`${URL}/v1/ready`)
    if (second % 15 === 0) await fetch(`${URL}/v1/metrics`)
    await pause(5000)
  }
  const { length } = calls
  await close()
  await net.close()
  return length
}

/** Every call from the request until the index lists the payment, the idle ones included. */
async function relayedPayments(): Promise<number[]> {
  const net = await startLocalnet({ ledgerMs: LEDGER_MS })
  const [owner, { calls, fetch, close }] = await Promise.all([
    fundedAccount(net),
    countedServer(net),
  ])
  const key = testKey()
  await grantSession(owner, { key, expiresIn: '1d', spend: [{ token: 'XLM', limit: '10' }] })
  const client = await createClient({ url: URL, rpc: net.rpc, fetch })
  const payment = { token: 'XLM', to: fundedKey(net).publicKey, amount: '1' }
  let turn = 0
  const counts = await times(PAYMENTS, async () => {
    // Each is sent at another point between two ledgers.
    await pause((turn * LEDGER_MS) / PAYMENTS)
    const account = { ...owner, client, signers: turn++ % 2 ? owner.signers : [key] }
    calls.length = 0
    const { hash } = await pay(account, payment)
    while ((await listActivity(account)).items[0]?.hash !== hash) await pause(200)
    if (process.env.SHOW_CALLS) console.error(calls.join(' '))
    return calls.length
  })
  await close()
  await net.close()
  return counts
}

export async function run(): Promise<Result[]> {
  const [idle, payments] = await Promise.all([idleMinute(), relayedPayments()])
  const [fewest, most] = [Math.min(...payments), Math.max(...payments)]
  const row = (work: string, ours: string, count: number, limit: number): Result => ({
    work,
    ours,
    peer: '',
    result: '',
    target: { text: `≤ ${limit}`, met: count <= limit },
  })
  return [
    row('An idle server', `${idle} calls a minute`, idle, 30),
    row("The server's part in a relayed payment", `${fewest} to ${most} calls`, most, 12),
  ]
}
