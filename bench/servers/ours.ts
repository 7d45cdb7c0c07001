import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { host, settings } from './host.ts'

const { build, ...options } = settings
const { createWebAuth }: typeof import('starlatch/server') = await import(
  build ? pathToFileURL(join(build, 'dist/server.js')).href : 'starlatch/server'
)

// Each request is counted against a limit, as in production, but one that is never reached.
const rateLimits = { login: 1e9 }

await host(async (app, url) =>
  app.use((await createWebAuth({ ...options, url, rateLimits })).router),
)
