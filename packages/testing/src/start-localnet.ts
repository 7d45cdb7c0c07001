import type { RequestListener } from 'node:http'
import { join } from 'node:path'
import { type Client, createClient } from '@starlatch/client'
import { ed25519Signer, readClassicAccount } from '@starlatch/core'
import { createLocalnet, type Localnet, type LocalnetOptions } from '@starlatch/localnet'
import { localnetRouter } from '@starlatch/localnet/http'
import { createServer, notFound, type Server, type ServerOptions, send } from '@starlatch/server'
import express from 'express'
import { devKeys } from './dev-keys.ts'
import { listen } from './listen.ts'

export interface StartOptions extends LocalnetOptions {
  /** By default, any free one. */
  readonly port?: number
  /** Changes to the server's options. Rate limits are off unless you set them. */
  readonly server?: Partial<ServerOptions>
  /** Answers the paths that are not Starlatch's, such as your frontend's. */
  readonly fallback?: RequestListener
}

/** A localnet and a Starlatch server on one loopback port. */
export interface RunningLocalnet extends Omit<Localnet, 'close'> {
  readonly url: string
  readonly rpcUrl: string
  readonly friendbotUrl: string
  readonly homeDomain: string
  readonly server: Server
  /** A client whose fees the server pays. */
  readonly client: Client
  close(): Promise<void>
}

export async function startLocalnet(options: StartOptions = {}): Promise<RunningLocalnet> {
  const { data, fallback = (_request, response) => send(response, notFound()) } = options
  const app = express().disable('x-powered-by')
  const ready = Promise.withResolvers<void>()
  const http = await listen(
    (request, response) => void ready.promise.then(() => app(request, response)),
    options.port,
  )
  const closers: (() => unknown)[] = []
  const close = async () => {
    await http.close()
    for (const closer of closers.splice(0).reverse()) await closer()
  }
  try {
    const localnet = createLocalnet(options)
    closers.push(localnet.close)
    const { url, host } = http
    const { rpc, networkPassphrase, contracts } = localnet
    const keys = devKeys(data)
    for (const { publicKey } of Object.values(keys).map(ed25519Signer)) {
      if (!(await readClassicAccount(localnet, publicKey))) localnet.fund(publicKey)
    }
    const tokens = { USDC: { address: contracts.usdcToken, decimals: 7 } }
    const server = await createServer({
      url,
      rpc,
      networkPassphrase,
      contracts,
      tokens,
      publicRpcUrl: `${url}/rpc`,
      signingKey: keys.signingKey,
      database: data === undefined ? ':memory:' : join(data, 'server.sqlite'),
      rateLimits: false,
      relayer: { sponsorKey: keys.sponsorKey },
      ...options.server,
    })
    closers.push(server.close)
    app.use(server.router, localnetRouter(localnet), fallback)
    ready.resolve()
    const client = await createClient({ url, rpc })
    return {
      ...localnet,
      url,
      rpcUrl: `${url}/rpc`,
      friendbotUrl: `${url}/friendbot`,
      homeDomain: host,
      server,
      client,
      close,
    }
  } catch (error) {
    await close()
    throw error
  }
}
