// A whole server that knows a localnet only by its RPC URL.
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { createClient, listActivity } from '@starlatch/client'
import { createServer, notFound, send } from '@starlatch/server'
import { fundedKey, listen } from '@starlatch/testing'
import { expect } from 'vitest'
import { closing, tempFolder } from './chain.ts'
import { startCli } from './cli.ts'
import { bearer, http } from './http.ts'

export const OPERATOR_TOKEN = 'operator-token-of-the-tests-0123456789'

export async function serverOn(net, { relayer, ...options } = {}) {
  let server = null
  const { url, host } = await closing(
    listen((request, response) =>
      server.router(request, response, () => send(response, notFound())),
    ),
  )
  const settings = {
    url,
    rpc: net.rpcUrl,
    networkPassphrase: net.networkPassphrase,
    contracts: net.contracts,
    tokens: { USDC: { address: net.contracts.usdcToken, decimals: 7 } },
    database: join(tempFolder(), 'server.sqlite'),
    signingKey: fundedKey(net),
    operatorToken: OPERATOR_TOKEN,
    rateLimits: false,
    relayer:
      relayer === false
        ? undefined
        : { sponsorKey: fundedKey(net), contracts: 'any', channels: 3, ...relayer },
    ...options,
  }
  const start = async () => {
    server = await closing(createServer(settings))
  }
  await start()
  const client = await createClient({ url, rpc: net.rpc })
  return {
    ...net,
    ...settings,
    rpc: net.rpc,
    settings,
    homeDomain: host,
    client,
    start,
    stop: () => server.close(),
  }
}

/** An endpoint for webhooks. `status` says what it answers. */
export async function webhookReceiver() {
  const receiver = { status: 200, received: [] }
  const { url } = await closing(
    listen(async (request, response) => {
      const body = await text(request).catch(() => undefined)
      if (body) receiver.received.push({ headers: request.headers, body, ...JSON.parse(body) })
      response.writeHead(receiver.status).end()
    }),
  )
  return Object.assign(receiver, { url })
}

/** The settings of `starlatch serve` for a localnet. */
export const serveEnv = (net, changes = {}) => ({
  STARLATCH_URL: 'http://localhost:8080',
  STARLATCH_PORT: '0',
  STARLATCH_RPC_URL: net.rpcUrl,
  STARLATCH_NETWORK: net.networkPassphrase,
  STARLATCH_DATABASE: join(tempFolder(), 'server.sqlite'),
  STARLATCH_CONTRACTS: JSON.stringify(net.contracts),
  STARLATCH_SIGNING_KEY: fundedKey(net).secret,
  STARLATCH_SPONSOR_KEY: fundedKey(net).secret,
  STARLATCH_SPONSOR_CONTRACTS: 'any',
  STARLATCH_OPERATOR_TOKEN: OPERATOR_TOKEN,
  ...changes,
})

export async function startServe(env, ...args) {
  const running = await startCli(['serve', ...args], { env })
  return { ...running, url: `http://localhost:${running.port}` }
}

export const caughtUp = ({ url }) =>
  expect
    .poll(
      async () =>
        (({ ledger, latestLedger }) => ledger >= latestLedger)(await http(`${url}/v1/index`)),
      { timeout: 30_000 },
    )
    .toBe(true)

export async function history(account, filter?) {
  await caughtUp(account.client)
  return (await listActivity(account, { order: 'asc', ...filter })).items
}

/** A metric's value, as the operator scrapes it. */
export async function metric({ url }, name) {
  const { text } = await http(`${url}/v1/metrics`, undefined, bearer(OPERATOR_TOKEN))
  return Number(text.split(`\nstarlatch_${name} `)[1].split('\n')[0])
}

/** A logger that keeps what is worse than `info`, in `logged`. */
export function keptLog() {
  const logged = []
  const keep = (fields, message) => logged.push({ ...fields, message })
  return { logged, logger: { info() {}, warn: keep, error: keep } }
}
