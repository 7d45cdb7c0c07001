import {
  createServer as createHttpServer,
  type Server as HttpServer,
  type RequestListener,
} from 'node:http'
import type { AddressInfo } from 'node:net'
import {
  createClient,
  type NamedContract,
  trustedAccountCode,
  trustedContract,
} from '@starlatch/client'
import { StarlatchError } from '@starlatch/core'
import { createServer, notFound, type ServerOptions, send } from '@starlatch/server'
import { pino } from 'pino'
import { CONTRACT_FILES } from '../files/contracts-file.ts'
import { onShutdown } from '../shutdown.ts'
import { walletSite } from '../wallet-site.ts'
import { assertNoFaults, loadServerConfig } from './config.ts'

/** Under the 30 s that orchestrators wait before they kill. Jobs that are left are settled by the next start. */
const DRAIN_MS = 25_000

/** It refuses a node on another network, and contracts that do not run the code that they should. */
async function assertChainFits({
  rpc,
  networkPassphrase,
  contracts,
}: ServerOptions): Promise<void> {
  const client = await createClient({ rpc, networkPassphrase, contracts })
  // Any SEP-45 contract will do: one that is not known is simulated.
  const names = (Object.keys(CONTRACT_FILES) as NamedContract[]).filter(
    (name) => contracts[name] && name !== 'webAuth',
  )
  const checks = [
    ...names.map((name) => trustedContract(client, name)),
    Promise.resolve().then(() => contracts.accountWasmHash && trustedAccountCode(client)),
  ]
  const errors = (await Promise.allSettled(checks)).flatMap((check): StarlatchError[] =>
    check.status === 'rejected' ? [check.reason] : [],
  )
  const outage = errors.find(({ code }) => code !== 'UNKNOWN_CODE')
  if (outage) throw outage
  assertNoFaults(errors.map(({ message }) => message))
}

const listening = (http: HttpServer, host: string, port: number) =>
  new Promise<number>((resolve, reject) => {
    http.once('error', ({ code }: NodeJS.ErrnoException) =>
      reject(
        new StarlatchError(
          'PORT_UNAVAILABLE',
          `Port ${port} on ${host} cannot be opened (${code}).`,
        ),
      ),
    )
    http.listen(port, host, () => resolve((http.address() as AddressInfo).port))
  })

export async function serve({
  config,
  check,
}: {
  config?: string
  check?: boolean
}): Promise<void> {
  const { settings, options } = await loadServerConfig(config)
  const { host = '127.0.0.1', port = 8080, log_level: level = 'info' } = settings
  const logger = pino({
    level,
    base: undefined,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (label) => ({ level: label }) },
  })
  await assertChainFits(options)
  if (check) return void console.log(JSON.stringify({ msg: 'the configuration is good' }))

  const server = await createServer({ ...options, logger })
  const fallback: RequestListener = settings.wallet
    ? walletSite(settings.public_rpc_url)
    : (_request, response) => send(response, notFound())
  let isStopping = false
  const http = createHttpServer(
    { headersTimeout: 10_000, requestTimeout: 30_000, keepAliveTimeout: 65_000 },
    (request, response) => {
      if (options.url.startsWith('https:'))
        response.setHeader('strict-transport-security', 'max-age=31536000')
      // A connection that is kept alive would hold up the shutdown.
      response.once('finish', () => isStopping && request.socket.end())
      server.router(request, response, () => fallback(request, response))
    },
  )
  const bound = await listening(http, host, port).catch((error) =>
    server.close().then(() => Promise.reject(error)),
  )
  logger.info(
    { url: options.url, host, port: bound, sponsoring: Boolean(options.relayer) },
    'listening',
  )
  onShutdown(async () => {
    isStopping = true
    logger.info({}, 'shutting down')
    setTimeout(() => http.closeAllConnections(), DRAIN_MS)
    await new Promise((closed) => http.close(closed))
    await server.close()
  })
}
