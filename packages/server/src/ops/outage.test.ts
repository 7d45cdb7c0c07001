import { listActivity, signIn } from '@starlatch/client'
import { expect, test } from 'vitest'
import {
  bearer,
  caughtUp,
  codeOf,
  fundedAccount,
  fundedKey,
  http,
  keptLog,
  metric,
  proxyTo,
  serverOn,
  testKey,
  useLocalnet,
} from '#support'

const net = await useLocalnet()

test('while the node is down the server stays ready, says so, and answers what needs no node', async () => {
  const [proxy, { logged, logger }] = [await proxyTo(net), keptLog()]
  const server = await serverOn(net, { rpc: proxy.url, logger })
  const owner = { ...(await fundedAccount(net, { signer: testKey() })), client: server.client }
  const { token } = await signIn(owner, server)
  await caughtUp(server)
  const get = (path, headers?) => http(server.url + path, undefined, headers)
  const state = async () => {
    const { http, status, node } = await get('/v1/ready')
    return [http, status, node, await metric(server, 'node_up')]
  }
  expect(await state()).toEqual([200, 'ready', 'up', 1])

  proxy.fault = () => Response.json({ error: 'key hunter2 is over its quota' }, { status: 403 })
  await expect.poll(state, { timeout: 30_000 }).toEqual([200, 'ready', 'down', 0])
  const paths = [
    '/.well-known/stellar.toml',
    '/.well-known/jwks.json',
    '/v1/config',
    `/auth?account=${fundedKey(net).publicKey}`,
  ]
  for (const path of paths) expect([path, (await get(path)).http]).toEqual([path, 200])
  expect((await listActivity(owner)).items).toHaveLength(3)

  // A caller learns nothing of the node from its failure, and the log does.
  const { code, text } = await get('/v1/me', bearer(token))
  expect([code, /hunter2|localhost/.test(text)]).toEqual(['NODE_UNAVAILABLE', false])
  expect(logged.find(({ route }) => route === '/v1/me').reason).toContain(proxy.host)
  expect(await codeOf(serverOn(net, { rpc: proxy.url }))).toBe('NODE_UNAVAILABLE')

  proxy.fault = undefined
  await expect.poll(state, { timeout: 30_000 }).toEqual([200, 'ready', 'up', 1])
})

test('probes share what was last heard of the node, also with no index to hear it', async () => {
  const proxy = await proxyTo(net)
  const server = await serverOn(net, { rpc: proxy.url, relayer: false, index: false })
  proxy.calls.length = 0
  for (let i = 0; i < 20; i++) expect((await http(`${server.url}/v1/ready`)).node).toBe('up')
  expect(proxy.calls.length).toBeLessThanOrEqual(1)
})
