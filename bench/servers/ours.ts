import { createWebAuth } from 'starlatch/server'
import { host, settings } from './host.ts'

// Each request is counted against a limit, as in production, but one that is never reached.
const rateLimits = { login: 1e9 }

await host(async (app, url) =>
  app.use((await createWebAuth({ ...settings, url, rateLimits })).router),
)
