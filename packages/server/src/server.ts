import { createClient, type TokenSpec } from '@starlatch/client'
import type { Contracts } from '@starlatch/core'
import { within } from '@starlatch/rpc'
import { withApiRoutes } from './api-routes.ts'
import { auditLog } from './audit/log.ts'
import { createAccess } from './auth/access.ts'
import type { WebAuthOptions } from './auth/options.ts'
import { authService } from './auth/service.ts'
import { mountable, type WebAuth, withParts } from './auth/web-auth.ts'
import { createDispatch, errorsToConsole } from './http/dispatch.ts'
import { createIndexer } from './indexer/indexer.ts'
import { indexRoutes } from './indexer/routes.ts'
import { createMetrics } from './ops/metrics.ts'
import { opsRoutes } from './ops/routes.ts'
import { startWorker } from './ops/worker.ts'
import { type RelayerOptions, relayerSettings } from './relay/options.ts'
import { createRelayer } from './relay/relayer.ts'
import { relayRoutes } from './relay/routes.ts'
import { assertOwnNetwork } from './store/own-network.ts'
import { type WebhookOptions, webhookSender } from './webhooks/deliver.ts'
import { webhookRoutes } from './webhooks/routes.ts'

export interface ServerOptions extends WebAuthOptions {
  readonly contracts: Partial<Contracts>
  /** Names for tokens. Payments that an account receives are indexed for these and XLM. */
  readonly tokens?: Readonly<Record<string, TokenSpec>>
  /** The RPC URL that clients are told to use. `rpc` is never shown, since it may hold an API key. */
  readonly publicRpcUrl?: string
  /** Without it the server gives verdicts, and pays for nothing. */
  readonly relayer?: RelayerOptions
  /** Where an empty index begins. By default, at the latest ledger. */
  readonly indexFromLedger?: number
  readonly webhooks?: WebhookOptions
  /** A bearer token of 32 characters or more, for metrics, checkpoints and every account's webhooks. */
  readonly operatorToken?: string
}

export type Server = WebAuth

/** How long to wait for the relayer's channels at start, and for the index before a query. */
const PREPARE_MS = 15_000
const FRESHEN_MS = 500
/** The least time between index passes that relayed calls ask for. */
const ACTIVITY_DELAY_MS = 50

/** Login, verdicts, the relayer, the index, webhooks and the audit log. It works in the background until it is closed. */
export const createServer = (given: ServerOptions): Promise<Server> => {
  const options = { webAuthContract: given.contracts.webAuth, ...given }
  return withParts(options, async (settings, db) => {
    const { contracts, tokens, logger = errorsToConsole, operatorToken, webhooks = {} } = options
    const [client, metrics] = [
      await createClient({ ...settings.network, contracts, tokens }),
      createMetrics(),
    ]
    await assertOwnNetwork(db, client.networkPassphrase)
    const context = {
      client,
      db,
      logger,
      metrics,
      now: settings.now,
      audit: auditLog(db, settings.signingKey, settings.now),
    }
    const auth = await authService(options, settings, db, (claims) =>
      context.audit.append('login', claims),
    )
    const access = createAccess(auth.authenticate, operatorToken)
    const relaying = options.relayer && relayerSettings(options.relayer, client)

    let soon: NodeJS.Timeout | undefined
    const relayer = await createRelayer(context, relaying, () => {
      if (soon) return
      soon = setTimeout(() => {
        soon = undefined
        void indexing.nudge()
      }, ACTIVITY_DELAY_MS).unref()
    })
    const sender = webhookSender(context, webhooks, () => void sending.nudge())
    const sending = startWorker('webhooks', 1000, logger, sender.pass)
    const indexer = createIndexer(context, options.indexFromLedger)
    const indexing = startWorker('indexer', 1000, logger, () =>
      indexer.pass().finally(() => void sending.nudge()),
    )
    await within(PREPARE_MS, relayer.prepare())

    let closed: Promise<void> | undefined
    async function close() {
      await Promise.all([relayer.stop(), indexing.stop(), sending.stop()])
      await Promise.allSettled([sender.drain(), indexer.release()])
      await db.destroy()
    }
    const routes = withApiRoutes(
      [
        ...auth.routes,
        ...relayRoutes(relayer),
        ...indexRoutes(context, indexer, access, () => within(FRESHEN_MS, indexing.nudge())),
        ...webhookRoutes(context, access, webhooks),
        ...opsRoutes(context, {
          access,
          indexer,
          sponsor: relaying?.sponsor.publicKey,
          channels: relayer.channels,
          hasOperator: Boolean(operatorToken),
          isStopping: () => Boolean(closed),
        }),
      ],
      { client, settings, authenticate: auth.authenticate, rpcUrl: options.publicRpcUrl },
    )
    const dispatch = createDispatch(routes, settings.prefix, {
      ...options,
      observe: ({ method, path }, status, seconds) =>
        metrics.requests.observe({ method, route: path, status }, seconds),
    })
    return mountable(auth, dispatch, () => {
      closed ??= close()
      return closed
    })
  })
}
