// `npm run samples` writes one of each stored format, as this release writes it, to
// `samples/<version>`. A released folder never changes: it stands for what users have on their disks.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { gzipSync } from 'node:zlib'
import {
  addAdmin,
  createRequest,
  encodeSignedCall,
  grantSession,
  pairingLink,
  signCall,
  signRequest,
} from '@starlatch/client'
import { openMaintenance } from '@starlatch/server'
import { login } from '@starlatch/webauth'
import { expect, test, vi } from 'vitest'
import {
  bearer,
  cli,
  closing,
  createLocalnet,
  fundedAccount,
  fundedKey,
  http,
  OPERATOR_TOKEN,
  startLocalnet,
  tempFolder,
  transfer,
  webhookReceiver,
  XLM,
} from '#support'
import { version } from '../../package.json'
import { newUserHandle } from '../../packages/passkey/src/user-handle.ts'
import { remember } from '../../packages/react/src/remembered.ts'
import { inDatabase, rowCounts } from './databases.ts'
import { keyOf, passkey, secretOf, withSecrets } from './sample-keys.ts'

const folder = fileURLToPath(new URL(`samples/${version}`, import.meta.url))
const json = (value) => `${JSON.stringify(value, null, 2)}\n`

/** Moving past the retention window drops the transactions that uploaded the code, most of the bytes. */
function newDataFolder() {
  const data = tempFolder()
  const chain = createLocalnet({ data })
  chain.advance({ ledgers: 121_000 })
  chain.close()
  return data
}

async function keyFiles(data) {
  const path = join(tempFolder(), 'owner.key')
  await cli(['keys', 'import', path], { input: secretOf('owner') })
  await (await startLocalnet({ data: join(data, 'keys') })).close()
  const written = readFileSync(join(data, 'keys/keys.json'), 'utf8')
  return {
    'owner.key': readFileSync(path, 'utf8').replace(secretOf('owner'), '{{owner}}'),
    'keys.json': written.replace(/"(\w+)Key": "S\w+"/g, '"$1Key": "{{$1}}"'),
  }
}

function grantFiles({ factory, webAuth }) {
  const key = keyOf('helper').publicKey
  return {
    'grant.toml': `version = 1
name = "helper"
key = "${key}"
expiresIn = "24h"
login = ["shop.example"]

[[spend]]
token = "USDC"
limit = 12.5
per = "1d"
maxPerCall = "5"
to = ["${factory}"]

[[calls]]
contract = "${webAuth}"
functions = ["ping"]
`,
    'grant.json': json({
      ...{ name: 'helper', key, expiresIn: '24h', login: ['shop.example'] },
      spend: [{ token: 'USDC', limit: 12.5, per: '1d', maxPerCall: '5', to: [factory] }],
      calls: [{ contract: webAuth, functions: ['ping'] }],
    }),
  }
}

async function serverFiles(net) {
  const out = join(tempFolder(), 'contracts.json')
  await cli(['deploy', '--rpc', net.rpcUrl, '--network', net.networkPassphrase, '--out', out], {
    env: { STARLATCH_SECRET: fundedKey(net).secret },
  })
  return {
    'starlatch.contracts.json': readFileSync(out),
    'starlatch.toml': `version = 1
url = "https://auth.example"
network = "${net.networkPassphrase}"
rpc_url = "https://rpc.example"
database = "data/server.sqlite"
contracts = "starlatch.contracts.json"
signing_key_file = "owner.key"
home_domains = ["shop.example"]
tokens = ["USDC=${net.contracts.usdcToken}:7"]
sponsor_contracts = ["self", "USDC"]
max_fee = 0.5
daily_budget = 25
new_accounts_per_day = 100
`,
  }
}

function rememberedRecord(net, address) {
  const stored = {}
  vi.stubGlobal('localStorage', { setItem: (name, value) => (stored[name] = value) })
  remember(net, address, passkey)
  return json(stored)
}

async function auditExport(database) {
  const { auditLines } = await closing(openMaintenance({ database }))
  return `${(await Array.fromAsync(auditLines())).join('\n')}\n`
}

function dump(path) {
  const copy = join(tempFolder(), 'copy')
  inDatabase(path, (db) => db.prepare('VACUUM INTO ?').run(copy))
  return gzipSync(readFileSync(copy), { level: 9 })
}

test(`writes samples/${version}`, async () => {
  expect(existsSync(folder), 'This release has its samples already.').toBe(false)
  const data = newDataFolder()
  const keys = await keyFiles(data)
  writeFileSync(join(data, 'keys.json'), withSecrets(keys['keys.json']))
  const server = {
    operatorToken: OPERATOR_TOKEN,
    webhooks: { allowPrivate: true, retrySeconds: [600] },
    relayer: { channels: 1, dailyBudget: '1000' },
  }
  const net = await startLocalnet({ data, server })
  const shop = net.contracts.factory

  const owner = await fundedAccount(net, { signer: passkey })
  await addAdmin(owner, { name: 'owner key', key: keyOf('owner') })
  await addAdmin(owner, { name: 'board', keys: [keyOf('ann'), keyOf('ben')], threshold: 2 })
  const terms = { expiresIn: '30d', spend: [{ token: 'XLM', limit: '50', per: '1d' }] }
  await grantSession(owner, { name: 'shopper', key: keyOf('agent'), ...terms })
  await login({ ...net, account: owner.address, signers: [passkey] })

  const receiver = Object.assign(await webhookReceiver(), { status: 500 })
  const hook = { url: receiver.url, account: owner.address, types: ['payment.made'] }
  await http(`${net.url}/v1/webhooks`, hook, bearer(OPERATOR_TOKEN))
  const by = (role) => ({ ...owner, signers: [keyOf(role)] })
  const call = await signCall(by('agent'), transfer(net, owner.address, shop, 65_000_000n))
  const { hash } = await net.client.submit(call)
  await expect.poll(() => receiver.received.length).toBe(1)
  const request = await createRequest(by('ann'), transfer(net, owner.address, shop, 2n * XLM))
  const signedOnce = await signRequest(by('ann'), request)
  await net.close()

  const database = join(data, 'server.sqlite')
  inDatabase(database, (db) => db.exec("UPDATE webhooks SET secret = '{{webhook}}', url = ''"))
  const counts = rowCounts(database)
  expect(Object.keys(counts).filter((table) => counts[table] === 0)).toEqual([])
  const files = {
    ...keys,
    ...grantFiles(net.contracts),
    ...(await serverFiles(await closing(startLocalnet()))),
    'facts.json': json({
      writtenAt: Date.now(),
      account: owner.address,
      contracts: net.contracts,
      payment: { hash, call: encodeSignedCall(call) },
    }),
    'localnet.sqlite.gz': dump(join(data, 'localnet.sqlite')),
    'server.sqlite.gz': dump(database),
    'audit.jsonl': await auditExport(database),
    'signing-request.json': json(signedOnce),
    'pairing-link.txt': `${pairingLink('https://wallet.example', { name: 'scout', key: keyOf('scout'), ...terms })}\n`,
    'user-handle.txt': `${Buffer.from(newUserHandle(owner.address)).toString('base64url')}\n`,
    'local-storage.json': rememberedRecord(net, owner.address),
  }
  mkdirSync(folder, { recursive: true })
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content)
})
