import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'vite'
import { expect, inject, test } from 'vitest'
import { engines } from '../../package.json'
import { newApp, npmInstall, startDev, testInstall } from './installed.ts'
import { attempt, run } from './run.ts'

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
  const forBrowsers = ['core', 'rpc', 'client', 'passkey', 'webauth', 'react']
  expect(new Set(parts)).toEqual(new Set(forBrowsers))
  // Vite puts an empty module in the place of each of Node's own.
  const forServers =
    /browser-external|node_modules\/(express|kysely|pg|pino|prom-client|jose|buffer)\//
  expect(modules.filter((id) => forServers.test(id))).toEqual([])
})

async function nodeOf(version) {
  const folder = newApp(`node-${version}`, { allowScripts: { node: true } })
  await npmInstall(folder, ['--ignore-scripts=false', `node@${version}`])
  return join(folder, 'node_modules/node/bin/node')
}

const BIN = 'node_modules/.bin/starlatch'

test('a PKCS#11 device is refused with the way to get its binding, when that is missing or unbuilt', async () => {
  const settings = ['MODULE=hsm.so', 'TOKEN=starlatch', 'PIN=1234']
  writeFileSync(join(app, 'device.env'), settings.map((line) => `PKCS11_${line}\n`).join(''))
  const args = [BIN, 'keys', 'device', 'signing', '--config', 'device.env']
  const refusal = async () => (await attempt(app, 'node', args)).stderr
  expect(await refusal()).toMatch(/^INVALID_CONFIG: .*"npm install pkcs11js"/)
  await npmInstall(app, ['--ignore-scripts', 'pkcs11js'])
  expect(await refusal()).toMatch(/^INVALID_CONFIG: .*not built.*"npm rebuild pkcs11js/)
})

test('on the oldest Node that it claims, it runs and takes a payment', async () => {
  const node = await nodeOf(/\d[\d.]+/.exec(engines.node)[0])
  const { url } = await startDev(app, [node, BIN])
  expect(await run(app, node, ['pay.js', url])).toBe('9993.5\n')
})

test('on too old a Node, the command says which it needs and how to get it', async () => {
  expect(await attempt(app, await nodeOf('20'), [BIN, 'dev'])).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(/^Starlatch needs Node 24 .* this is 20\..*nodejs\.org.*\n$/),
  })
})
