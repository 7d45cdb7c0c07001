import { existsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { signCall } from '@starlatch/client'
import { Networks } from '@stellar/stellar-sdk'
import { expect, test } from 'vitest'
import {
  cli,
  freePort,
  fundedAccount,
  fundedKey,
  http,
  relay,
  serveEnv,
  startServe,
  tempFolder,
  testKey,
  transfer,
  useLocalnet,
} from '#support'
import { writeKeyFile } from '../files/key-file.ts'
import { readSettings } from './read-settings.ts'

const net = await useLocalnet()
const owner = await fundedAccount(net, { signer: testKey() })
const closedPort = await freePort()

test('a configuration has every fault named at once, and no secret repeated', async () => {
  const [file, { secret }] = [join(tempFolder(), 'starlatch.toml'), testKey()]
  writeFileSync(
    file,
    `url = "example.com"\nmax_fee = "1,5"\ndaily_budgt = 5\nsigning_key = "${secret}"\nsponsor_contracts = ["self"]`,
  )
  const { code, stderr } = await cli(['serve', '--config', file], {
    env: { STARLATCH_PORT: 'eighty', STARLATCH_TOKEN_KEYS: secret.slice(1) },
  })
  const named = stderr
    .split('\n')
    .slice(1, -1)
    .map((line) => /\w+/.exec(line)[0])
  expect([code, stderr.includes(secret.slice(1))]).toEqual([2, false])
  expect(stderr).toContain('Did you mean daily_budget?')
  expect(named.sort()).toEqual(
    'daily_budgt database max_fee network port rpc_url signing_key sponsor_key token_keys url'.split(
      ' ',
    ),
  )
})

test('x402 is off until it is turned on, and then has its name and its rate limit', async () => {
  const [off, on] = await Promise.all([
    startServe(serveEnv(net)),
    startServe(
      serveEnv(net, {
        STARLATCH_X402: 'on',
        STARLATCH_X402_NETWORK: 'Stellar:Testnet',
        STARLATCH_X402_REQUESTS_PER_MINUTE: '1',
      }),
    ),
  ])
  expect((await http(`${off.url}/v1/x402/supported`)).http).toBe(404)
  expect((await http(`${on.url}/v1/x402/supported`)).kinds[0].network).toBe('stellar:testnet')
  const verify = async () => (await http(`${on.url}/v1/x402/verify`, {})).code
  expect([await verify(), await verify()]).toEqual(['INVALID_INPUT', 'RATE_LIMITED'])

  const env = serveEnv(net, {
    STARLATCH_X402: 'on',
    STARLATCH_X402_NETWORK: 'stellar:pubnet',
    STARLATCH_SPONSOR_KEY: undefined,
    STARLATCH_SPONSOR_CONTRACTS: undefined,
  })
  const { stderr } = await cli(['serve', '--check'], { env })
  expect(stderr).toMatch(/x402_network: .*public network's name.*sponsor_key is missing/s)
})

test('it is refused for a misspelled variable, and not for one that is of no concern to it', async () => {
  const check = (more) => cli(['serve', '--check'], { env: serveEnv(net, more) })
  const others = { STARLATCH_ACCOUNT: owner.address, STARLATCH_PORT: 'tcp://10.0.0.7:5432' }
  expect((await check(others)).code).toBe(0)
  const { code, stderr } = await check({ STARLATCH_DAILY_BUGDET: '1', starlatch_max_fee: '1' })
  expect([code, stderr.match(/(?<=Did you mean )\w+/g)]).toEqual([
    2,
    ['STARLATCH_DAILY_BUDGET', 'STARLATCH_MAX_FEE'],
  ])
})

test.each([
  [{ STARLATCH_NETWORK: Networks.PUBLIC }, /^WRONG_NETWORK/],
  [
    { STARLATCH_TOKENS: `USDC=${net.contracts.usdcToken}:8 NONE=${net.contracts.factory}` },
    /"USDC" has 7 decimals, and not 8.\n.*"NONE" is not a token/,
  ],
  [
    { STARLATCH_CONTRACTS: JSON.stringify({ permissionsPolicy: net.contracts.factory }) },
    /permissionsPolicy.* does not run the code/,
  ],
  [
    { STARLATCH_DATABASE: `postgres://user:hunter2@127.0.0.1:${closedPort}/db` },
    /^STORE_UNAVAILABLE(?!.*hunter2)/,
  ],
])('it is refused with %o', async (change, cause) => {
  const env = serveEnv(net, change)
  for (const args of [['serve'], ['serve', '--check']])
    expect((await cli(args, { env })).stderr).toMatch(cause)
})

test('it can be a file as Windows saves it, with a secret in a file and a signer in a KMS', async () => {
  const [folder, sponsor] = [tempFolder(), fundedKey(net)]
  const files = {
    'starlatch.toml': [
      'URL = "http://localhost:8080"',
      `rpcUrl = " ${net.rpcUrl} "`,
      `network = "${net.networkPassphrase}"`,
      'port = 0',
      'max-fee = 0.5',
      'database = "state/db.sqlite"',
      'contracts = "contracts.json"',
      'signing_key_file = "signing.key"',
      'signer_module = "kms.mjs"',
      `sponsor_contracts = ["xlm", "${net.contracts.usdcToken.toLowerCase()}"]`,
    ].join('\r\n'),
    'contracts.json': JSON.stringify({ version: 1, contracts: net.contracts }),
    'signing.key': `${testKey().secret}\r\n`,
  }
  for (const [name, text] of Object.entries(files))
    writeFileSync(join(folder, name), Buffer.from(`\ufeff${text}`, 'utf16le'))
  const kms = `import { Keypair } from '${import.meta.resolve('@stellar/stellar-sdk')}'
      const key = Keypair.fromSecret('${sponsor.secret}')
      export default { sponsorKey: { scheme: 'ed25519', keyData: key.rawPublicKey(), sign: async (digest) => key.sign(digest) } }`
  writeFileSync(join(folder, 'kms.mjs'), kms)
  expect(
    (
      await relay(
        await startServe({}, '--config', join(folder, 'starlatch.toml')),
        await signCall(owner, transfer(net, owner.address, net.contracts.factory, 1n)),
      )
    ).status,
  ).toBe('SUCCESS')
})

test('a check passes with true decimals on the network by name, and makes no database', async () => {
  const env = serveEnv(net, {
    STARLATCH_NETWORK: 'Localnet',
    STARLATCH_TOKENS: `USDC=${net.contracts.usdcToken}`,
  })
  const { code } = await cli(['serve', '--check'], { env })
  expect([code, existsSync(env.STARLATCH_DATABASE)]).toEqual([0, false])
})

test('the index can be turned off, or narrowed to what a node can filter', async () => {
  const activity = async (changes, address) => {
    const { url } = await startServe(serveEnv(net, changes))
    return (await http(`${url}/v1/accounts/${address}/activity`)).code
  }
  const narrowed = { STARLATCH_INDEX_ACCOUNTS: owner.address, STARLATCH_INDEX_TOKENS: 'none' }
  expect([
    await activity({ STARLATCH_INDEX: 'off' }, owner.address),
    await activity(narrowed, owner.address),
    await activity(narrowed, net.contracts.factory),
  ]).toEqual(['NOT_INDEXED', undefined, 'NOT_INDEXED'])
  const env = serveEnv(net, { STARLATCH_INDEX_TOKENS: 'XLM,EUR', STARLATCH_INDEX_ACCOUNTS: 'me' })
  expect((await cli(['serve', '--check'], { env })).stderr).toMatch(
    /index_accounts: .*\n.*index_tokens: .*"EUR" is none/,
  )
})

test('keys that are not funded fail a check, and are a warning at start', async () => {
  const env = serveEnv(net, {
    STARLATCH_SIGNING_KEY: testKey().secret,
    STARLATCH_SPONSOR_KEY: testKey().secret,
  })
  const both = /signing_key: G\w+ is not an account.*sponsor_key: G\w+ is not an account/s
  expect(await cli(['serve', '--check'], { env })).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(both),
  })
  expect((await (await startServe(env)).kill('SIGTERM')).stdout).toMatch(both)
})

test('token keys can be in the files that `keys new` writes, in their order', async () => {
  const [folder, keys] = [tempFolder(), [testKey(), testKey(), testKey()]]
  writeKeyFile(join(folder, 'new.key'), keys[0].secret)
  writeFileSync(join(folder, 'older.txt'), `${keys[1].secret}\r\n${keys[2].secret}`)
  writeFileSync(join(folder, 'starlatch.toml'), 'token_keys_file = ["new.key", "older.txt"]')
  const { settings, faults } = await readSettings(join(folder, 'starlatch.toml'), {})
  expect([faults, settings.token_keys.map(({ publicKey }) => publicKey)]).toEqual([
    [],
    keys.map(({ publicKey }) => publicKey),
  ])
})
