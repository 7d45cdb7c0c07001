import { join } from 'node:path'
import { build } from 'vite'
import { expect, inject, test } from 'vitest'
import { newApp, npmInstall, testInstall } from './installed.ts'
import { attempt } from './run.ts'

const app = testInstall('from-tarball', () => inject('tarball'))

test('a Vite app builds with no configuration, no polyfill and no server code', async () => {
  const warnings = []
  const { output } = await build({
    root: app,
    configFile: false,
    logLevel: 'error',
    build: { write: false, rolldownOptions: { onwarn: ({ message }) => warnings.push(message) } },
  })
  expect(warnings).toEqual([])
  const modules = output.flatMap((chunk) => chunk.moduleIds ?? [])
  const parts = modules.flatMap(
    (id) => /starlatch\/dist\/(?:packages|apps)\/(\w+)\//.exec(id)?.[1] ?? [],
  )
  expect(new Set(parts)).toEqual(new Set(['core', 'client', 'passkey', 'webauth', 'react']))
  // Vite puts an empty module in the place of each of Node's own.
  const forServers =
    /browser-external|node_modules\/(express|kysely|pg|pino|prom-client|jose|buffer)\//
  expect(modules.filter((id) => forServers.test(id))).toEqual([])
})

test('on too old a Node, the command says which it needs and how to get it', async () => {
  const old = newApp('old-node', { allowScripts: { node: true } })
  await npmInstall(old, ['--ignore-scripts=false', 'node@20'])
  const node = join(old, 'node_modules/node/bin/node')
  expect(await attempt(app, node, ['node_modules/.bin/starlatch', 'dev'])).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(/^Starlatch needs Node 24 .* this is 20\..*nodejs\.org.*\n$/),
  })
})
