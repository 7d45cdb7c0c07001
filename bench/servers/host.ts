// What the two login servers of the benchmark have in common.
import { once } from 'node:events'
import type { AddressInfo } from 'node:net'
import express from 'express'

export interface Settings {
  readonly signingKey: string
  readonly rpc: string
  readonly networkPassphrase: string
  readonly webAuthContract: string
  readonly database: string
  readonly homeDomains?: readonly string[]
  /** The folder of another build of Starlatch, to serve in place of this one. */
  readonly build?: string
}

export const settings: Settings = JSON.parse(process.env.BENCH_SETTINGS ?? '')

export async function host(mount: (app: express.Express, url: string) => unknown): Promise<void> {
  const app = express()
  const server = app.listen(0, '127.0.0.1')
  await once(server, 'listening')
  server.keepAliveTimeout = 0
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`
  await mount(app, url)
  process.on('disconnect', () => process.exit())
  process.on('message', () => process.send?.(process.cpuUsage()))
  console.log(JSON.stringify({ url }))
}
