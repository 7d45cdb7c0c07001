// What the two login servers of the benchmark have in common.
import { once } from 'node:events'
import type { AddressInfo } from 'node:net'
import express from 'express'

export const settings: {
  signingKey: string
  rpc: string
  networkPassphrase: string
  database: string
} = JSON.parse(process.env.BENCH_SETTINGS ?? '')

export async function host(mount: (app: express.Express, url: string) => unknown): Promise<void> {
  const app = express()
  const server = app.listen(0, '127.0.0.1')
  await once(server, 'listening')
  server.keepAliveTimeout = 0
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`
  await mount(app, url)
  process.on('disconnect', () => process.exit())
  console.log(JSON.stringify({ url }))
}
