// 64 x402 payments at once, each verified and then settled as a seller would, on ledgers of 5 s.
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { HTTPFacilitatorClient } from '@x402/core/server'
import express from 'express'
import { grantSession } from 'starlatch'
import { createServer } from 'starlatch/server'
import { fundedAccount, fundedKey, startLocalnet, testKey } from 'starlatch/testing'
import { x402Scheme } from 'starlatch/x402'
import { STOCK_NETWORK as network, serving, stockFacilitator } from '../tests/support/stock-x402.ts'
import { type Result, times } from './measure.ts'

const PAYMENTS = 64
const LEDGER_MS = 5000

type Net = Awaited<ReturnType<typeof startLocalnet>>
type Agent = Awaited<ReturnType<typeof fundedAccount>>
type Facilitator = Pick<HTTPFacilitatorClient, 'verify' | 'settle'>

async function agentOf(owner: Agent): Promise<Agent> {
  const key = testKey()
  const spend = [{ token: 'XLM', limit: '1000', per: '1d' }]
  await grantSession(owner, { key, expiresIn: '7d', spend })
  return { ...owner, signers: [key] }
}

/** A server with its default limits and budgets, behind the stock seller's client. */
async function starlatchOn(net: Net, channels?: number) {
  const folder = mkdtempSync(join(tmpdir(), 'starlatch-'))
  const app = express()
  const http = await serving(app)
  const server = await createServer({
    url: http.url,
    rpc: net.rpcUrl,
    networkPassphrase: net.networkPassphrase,
    contracts: net.contracts,
    database: join(folder, 'server.sqlite'),
    signingKey: fundedKey(net),
    relayer: { sponsorKey: fundedKey(net), contracts: ['XLM'], channels },
    x402: { network },
  })
  app.use(server.router)
  return {
    facilitator: new HTTPFacilitatorClient({ url: `${http.url}/v1/x402` }),
    async close() {
      await http.close()
      await server.close()
      rmSync(folder, { recursive: true })
    },
  }
}

/** Has each payer pay once. `ledgers` are those from the first that holds a payment to the last. */
async function settleAll(net: Net, facilitator: Facilitator, payers: readonly Agent[]) {
  const offer = {
    scheme: 'exact',
    network,
    asset: net.contracts.nativeToken,
    amount: '100000',
    payTo: fundedKey(net).publicKey,
    maxTimeoutSeconds: 300,
    extra: { areFeesSponsored: true },
  } as const
  const signed = await Array.fromAsync(payers, (agent) =>
    x402Scheme(agent, { maxPrice: { XLM: '1' }, network }).createPaymentPayload(2, offer),
  )
  async function ledgerOf(payload: (typeof signed)[number]): Promise<number[]> {
    const payment = { ...payload, accepted: offer }
    if (!(await facilitator.verify(payment, offer)).isValid) return []
    const { success, transaction: hash } = await facilitator.settle(payment, offer)
    if (!success) return []
    return [((await net.rpc.request('getTransaction', { hash })) as { ledger: number }).ledger]
  }
  const started = performance.now()
  const landed = (await Promise.all(signed.map(ledgerOf))).flat()
  const seconds = (performance.now() - started) / 1000
  const ledgers = Math.max(...landed) - Math.min(...landed) + 1
  const rate = landed.length > 0 ? landed.length / ledgers : 0
  const text = `${landed.length} settled in ${seconds.toFixed(0)} s, ${rate.toFixed(1)} a ledger`
  return { settled: landed.length, rate, text }
}

export async function run(): Promise<Result[]> {
  // Its own server only sets up the agents.
  const server = { index: false, relayer: { channels: PAYMENTS } }
  const net = await startLocalnet({ prices: 'mainnet', ledgerMs: LEDGER_MS, server })
  // Funding closes ledgers out of turn, which would expire the grants' signatures, so it comes first.
  const owners = await Promise.all(
    Array.from({ length: PAYMENTS }, () => fundedAccount(net, { signer: testKey() })),
  )
  const agents = await Promise.all(owners.map(agentOf))
  const one = await times(PAYMENTS, () => agents[0] as Agent)
  const cases = [
    { work: `x402: ${PAYMENTS} payers at once`, payers: agents },
    { work: `x402: ${PAYMENTS} payments of one agent at once`, payers: one },
    { work: `x402: ${PAYMENTS} payers, with as many channels`, payers: agents, channels: PAYMENTS },
  ]
  const results: Result[] = []
  for (const { work, payers, channels } of cases) {
    const { facilitator, close } = await starlatchOn(net, channels)
    const ours = await settleAll(net, facilitator, payers)
    await close()
    const peer = await settleAll(net, stockFacilitator(net, fundedKey(net)), payers)
    results.push({
      work,
      ours: ours.text,
      peer: peer.text,
      result: `${(ours.rate / peer.rate).toFixed(1)}× as many a ledger`,
      target: { text: 'All settle', met: ours.settled === PAYMENTS },
    })
  }
  await net.close()
  return results
}
