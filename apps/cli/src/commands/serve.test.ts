import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { createClient, pay, signCall } from '@starlatch/client'
import { expect, test } from 'vitest'
import {
  balanceOf,
  bearer,
  cli,
  closing,
  codeOf,
  fundedAccount,
  fundedKey,
  http,
  latestLedger,
  OPERATOR_TOKEN,
  proxyTo,
  relay,
  serveEnv,
  startLocalnet,
  startServe,
  tempFolder,
  testKey,
  transfer,
  useLocalnet,
  XLM,
} from '#support'

const net = await useLocalnet({ ledgerMs: 200 })
const owner = await fundedAccount(net, { signer: testKey() })
const payment = () =>
  signCall(owner, {
    ...transfer(net, owner.address, net.contracts.factory, 1n),
    validForLedgers: 2000,
  })

test('it serves with health, metrics, security headers and a JSON log that holds no secret', async () => {
  const env = serveEnv(net, { STARLATCH_RPC_URL: `${net.rpcUrl}?apikey=hush` })
  const server = await startServe(env)
  const { headers, status } = await http(`${server.url}/v1/ready`, undefined, {
    'x-request-id': 'request-1234',
  })
  expect([status, headers.get('x-request-id'), headers.get('x-content-type-options')]).toEqual([
    'ready',
    'request-1234',
    'nosniff',
  ])
  expect((await relay(server, await payment())).status).toBe('SUCCESS')
  const closed = await Promise.all(
    ['/v1/metrics', '/rpc', '/friendbot', '/'].map(
      async (path) => (await http(server.url + path)).http,
    ),
  )
  expect(closed).toEqual([401, 404, 404, 404])
  expect((await http(`${server.url}/v1/metrics`, undefined, bearer(OPERATOR_TOKEN))).text).toMatch(
    /^starlatch_relays_total\{status="confirmed"\} 1$/m,
  )
  const config = (await http(`${server.url}/v1/config`)).text

  const { code, stdout, stderr } = await server.kill('SIGTERM')
  expect([code, stderr]).toEqual([0, ''])
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toContainEqual(
    expect.objectContaining({ requestId: 'request-1234', route: '/v1/ready', status: 200 }),
  )
  for (const secret of [
    env.STARLATCH_SIGNING_KEY,
    env.STARLATCH_SPONSOR_KEY,
    OPERATOR_TOKEN,
    'hush',
  ])
    expect(stdout + config).not.toContain(secret)

  const [log, checkpoint] = [
    join(tempFolder(), 'audit.jsonl'),
    join(tempFolder(), 'checkpoint.json'),
  ]
  expect((await cli(['verify'], { env })).code).toBe(0)
  expect((await cli(['audit-log', 'export', log], { env })).stdout).toMatch(/^2 records/)
  writeFileSync(
    checkpoint,
    Buffer.from(`\ufeff${(await cli(['audit-log', 'checkpoint'], { env })).stdout}`, 'utf16le'),
  )
  const verify = () =>
    cli([
      'audit-log',
      'verify',
      log,
      '--checkpoint',
      checkpoint,
      '--public-key',
      JSON.parse(readFileSync(log, 'utf8').split('\n')[0]).key,
    ])
  expect((await verify()).code).toBe(0)
  writeFileSync(log, readFileSync(log, 'utf8').split('\n')[0])
  expect(await verify()).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/tail was cut off/),
  })
})

test('on SIGTERM it finishes the relay that it has begun', async () => {
  const proxy = await proxyTo(net)
  const server = await startServe(serveEnv(net, { STARLATCH_RPC_URL: proxy.url }))
  const sending = Promise.withResolvers()
  proxy.fault = ({ method, forward }) =>
    method === 'sendTransaction' ? sending.resolve() || forward() : forward()
  const reply = relay(server, await payment())
  await sending.promise
  expect([(await server.kill('SIGTERM')).code, (await reply).status]).toEqual([0, 'SUCCESS'])
})

test('deploy puts working contracts on a network, changes nothing the second time, and revives them later', async () => {
  const own = await closing(startLocalnet())
  const [out, deployer] = [join(tempFolder(), 'contracts.json'), fundedKey(own)]
  const deploy = async (key = deployer) =>
    cli(
      ['deploy', '--rpc', own.rpcUrl, '--network', own.networkPassphrase, '--out', out, '--json'],
      { env: { STARLATCH_SECRET: key.secret } },
    )
  const first = JSON.parse((await deploy()).stdout)
  expect([
    first.contracts.factory === own.contracts.factory,
    JSON.parse(readFileSync(out, 'utf8')).contracts,
  ]).toEqual([false, first.contracts])
  const client = await createClient({
    url: own.url,
    contracts: first.contracts,
    feePayer: deployer,
  })
  const account = await fundedAccount({ ...own, client })
  expect(await codeOf(pay(account, { token: 'XLM', to: deployer.publicKey, amount: '1' }))).toBe(
    'OK',
  )

  const ledger = await latestLedger(own)
  expect([JSON.parse((await deploy()).stdout), await latestLedger(own)]).toEqual([
    { ...first, steps: [] },
    ledger,
  ])
  own.advance({ ledgers: 600_000 })
  expect(JSON.parse((await deploy()).stdout).steps).toEqual(
    expect.arrayContaining(['Restoring factory', 'Extending factory']),
  )
  const other = fundedKey(own)
  expect((await deploy(other)).stderr).toMatch(/names another deployment/)
  expect(await balanceOf(own, other.publicKey)).toBe(10_000n * XLM)
})
