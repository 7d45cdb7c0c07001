import {
  createServer as createHttpServer,
  type Server as HttpServer,
  type RequestListener,
} from 'node:http'
import type { AddressInfo } from 'node:net'
import { createClient } from '@starlatch/client'
import { StarlatchError } from '@starlatch/core'
import { checkDatabase, createServer, notFound, send } from '@starlatch/server'
import { pino } from 'pino'
import { exitSoon, onShutdown } from '../shutdown.ts'
import { walletSite } from '../wallet-site.ts'
import { chainFaults, unfundedKeys } from './chain-checks.ts'
import { assertNoFaults, loadServerConfig } from './config.ts'

/** Under the 30 s that orchestrators wait before they kill. Jobs that are left are settled by the next start. */
const DRAIN_MS = 25_000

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

interface ServeFlags {
  readonly config?: string
  readonly check?: boolean
}

/** Starts the server, or with `check` only sees whether it could. */
export async function serve(flags: ServeFlags): Promise<void> {
  try {
    await start(flags)
  } catch (error) {
    exitSoon()
    throw error
  }
  if (flags.check) exitSoon()
}

async function start({ config, check }: ServeFlags): Promise<void> {
  const logger = pino({
    base: undefined,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (label) => ({ level: label }) },
  })
  const { settings, options, warnings } = await loadServerConfig(config, logger)
  const { host = '127.0.0.1', port = 8080, log_level = 'info' } = settings
  logger.level = log_level
  const { rpc, networkPassphrase, contracts, tokens } = options
  const client = await createClient({ rpc, networkPassphrase, contracts, tokens })
  const [faults, unfunded] = await Promise.all([chainFaults(client), unfundedKeys(client, options)])
  assertNoFaults(check ? [...faults, ...unfunded] : faults)
  if (check) {
    await checkDatabase(options.database, networkPassphrase)
    for (const msg of warnings) console.log(JSON.stringify({ level: 'warn', msg }))
    return void console.log(JSON.stringify({ msg: 'the configuration is good' }))
  }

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
  onShutdown(async () => {
    isStopping = true
    logger.info({}, 'shutting down')
    setTimeout(() => http.closeAllConnections(), DRAIN_MS)
    await new Promise((closed) => http.close(closed))
    await server.close()
  })
  logger.info(
    {
      url: options.url,
      host,
      port: bound,
      sponsoring: Boolean(options.relayer),
      approving: Boolean(options.relayer?.approve),
      x402: Boolean(options.x402),
    },
    'listening',
  )
  for (const warning of [...warnings, ...unfunded]) logger.warn({}, warning)
}
