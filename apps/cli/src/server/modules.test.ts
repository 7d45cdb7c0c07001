import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { encodeSignedCall, signCall } from '@starlatch/client'
import { expect, test } from 'vitest'
import {
  cli,
  fundedAccount,
  http,
  serveEnv,
  startServe,
  tempFolder,
  transfer,
  useLocalnet,
} from '#support'
import { approveOf } from './modules.ts'

const net = await useLocalnet()
const owner = await fundedAccount(net)

function moduleOf(text, name = 'approve.mjs') {
  const path = join(tempFolder(), name)
  writeFileSync(path, text)
  return path
}

/** It stands for a pool of connections, which a real one would hold. */
const HOLDS_ON = 'setInterval(() => {}, 1000)\n'

test('`serve` pays only for what the module beside its settings approves', async () => {
  const module = moduleOf("export default ({ headers }) => headers['x-app-token'] === 'good'")
  const config = join(module, '../starlatch.toml')
  writeFileSync(config, 'approve_module = "approve.mjs"')
  const { url } = await startServe(serveEnv(net), '--config', config)
  const signed = await signCall(owner, transfer(net, owner.address, net.contracts.factory, 1n))
  const send = (token) =>
    http(`${url}/v1/relay`, encodeSignedCall(signed), { 'x-app-token': token })
  expect([(await send('bad')).code, (await send('good')).status]).toEqual([
    'NOT_SPONSORED',
    'SUCCESS',
  ])
})

test.each([
  ['export const approve = () => 7', 'approve.mjs'],
  ['export default { approve: () => 7 }', 'approve.mjs'],
  ['module.exports = () => 7', 'approve.cjs'],
])('%s is found too', async (text, name) => {
  expect((await approveOf({ approve_module: moduleOf(text, name) }))()).toBe(7)
})

test.each([
  [() => moduleOf(`${HOLDS_ON}export default true`), 'It must export a function'],
  [() => join(tempFolder(), 'missing.mjs'), 'It could not be loaded'],
])('a module that gives no function stops the start', async (path, why) => {
  const { code, stderr } = await cli(['serve'], {
    env: serveEnv(net, { STARLATCH_APPROVE_MODULE: path() }),
  })
  expect([code, stderr]).toEqual([2, expect.stringContaining(`approve_module: ${why}`)])
})

test('an empty `approve_module` is a fault, in the environment and in a file', async () => {
  const config = moduleOf('{"approve_module": null}', 'starlatch.json')
  const refusals = await Promise.all([
    cli(['serve'], { env: serveEnv(net, { STARLATCH_APPROVE_MODULE: '' }) }),
    cli(['serve', '--config', config], { env: serveEnv(net) }),
  ])
  const refused = { code: 2, stderr: expect.stringContaining('approve_module is empty') }
  expect(refusals).toMatchObject([refused, refused])
})

test('a check names the settings that nothing reads, and ends though a module holds on', async () => {
  const env = serveEnv(net, {
    STARLATCH_APPROVE_MODULE: moduleOf(`${HOLDS_ON}export default () => true`),
    STARLATCH_SPONSOR_KEY: '',
    STARLATCH_SPONSOR_CONTRACTS: '',
    STARLATCH_INDEX: 'off',
    STARLATCH_INDEX_TOKENS: 'XLM',
    STARLATCH_OPERATOR_TOKEN_FILE: 'token.txt',
    STARLATCH_BUDGET: 'hunter2',
    STARLATCH_ACCOUNT: owner.address,
    STARLATCH_DB_SERVICE_HOST: '10.0.0.7',
    STARLATCH_PORT_8080_TCP_PROTO: 'tcp',
  })
  const { code, stdout } = await cli(['serve', '--check'], { env })
  const messages = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line).msg)
  expect([code, ...messages]).toEqual([
    0,
    '"STARLATCH_BUDGET" is not read, since it is not a setting.',
    'operator_token_file is not read, since operator_token is given too.',
    'approve_module is not read, since there is no sponsor key.',
    'index_tokens is not read, since the index is off.',
    'the configuration is good',
  ])
})
