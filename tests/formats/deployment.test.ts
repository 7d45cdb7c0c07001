// `deploy` and `serve` go on with a deployment of 0.1.0. That release wrote `deployed-by-0.1.0.json`,
// with the samples' deployer key.
import { lstatSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { createAccount, createClient, grantSession, pay } from '@starlatch/client'
import { codeKey, instanceKey, instanceOf, readEntries } from '@starlatch/rpc'
import { describe, expect, test } from 'vitest'
import {
  cli,
  closing,
  codeOf,
  http,
  latestLedger,
  serveEnv,
  startLocalnet,
  startServe,
  tempFolder,
  testKey,
  useLocalnet,
} from '#support'
import { readEarlierFile } from '../../apps/cli/src/files/deployment-file.ts'
import { chooseGeneration } from '../../apps/cli/src/server/choose-generation.ts'
import { deploymentOf } from '../../apps/cli/src/server/deployment.ts'
import { withoutOurCode } from '../support/bare-chain.ts'
import released from './deployed-by-0.1.0.json'
import { keyOf, passkey, secretOf } from './sample-keys.ts'

const DAY = 17_280
const NEW_FIELDS = ['permissionsPolicyV2', 'batch']
const deployer = keyOf('deployer').publicKey
const { networkPassphrase } = released
const second = deploymentOf({ networkPassphrase, deployer }, 2).contracts
const upgraded = {
  ...released.contracts,
  permissionsPolicyV2: second.permissionsPolicyV2,
  batch: second.batch,
}

const newPath = () => join(tempFolder(), 'contracts.json')
const dataIn = (path) => JSON.parse(readFileSync(path, 'utf8'))
const withContracts = (changes) => ({
  ...released,
  contracts: { ...released.contracts, ...changes },
})

function saved(content) {
  const path = newPath()
  const isData = typeof content === 'object' && !Buffer.isBuffer(content)
  writeFileSync(path, isData ? JSON.stringify(content) : content, { mode: 0o640 })
  return path
}

/** What `deploy --json` prints, with its standard error as `notes`. */
async function deploy({ rpcUrl }, out, ...flags) {
  const args = ['deploy', '--rpc', rpcUrl, '--network', 'localnet', '--out', out, '--json']
  const env = { STARLATCH_SECRET: secretOf('deployer') }
  const { stdout, stderr } = await cli([...args, ...flags], { env })
  return { ...JSON.parse(stdout), notes: stderr }
}

/** A network with none of the code, as testnet is after a reset. */
async function emptyNetwork() {
  const net = await closing(startLocalnet({ data: withoutOurCode(tempFolder(), 'mainnet') }))
  net.fund(deployer)
  return net
}

const clientOn = (net, contracts) =>
  createClient({ ...net, url: undefined, contracts, feePayer: keyOf('deployer') })

/** The days left of each contract and of its code, by field. */
async function daysLeft(net, { accountWasmHash, nativeToken: _, ...addresses }) {
  async function read(key) {
    const entries = await readEntries(net, [key])
    const entry = entries.get(key)
    return { entry, days: Math.round(Math.max(0, entry.liveUntil - entries.ledger) / DAY) }
  }
  const days = { accountWasmHash: (await read(codeKey(accountWasmHash))).days }
  for (const [name, address] of Object.entries(addresses)) {
    const instance = await read(instanceKey(address))
    days[name] = instance.days
    days[`${name}'s code`] = (await read(codeKey(instanceOf(instance.entry).wasmHash))).days
  }
  return days
}

const distinct = (days) => [...new Set(Object.values(days))]

test('the file gains the two new contracts, and the passkey keeps its account', async () => {
  const net = await emptyNetwork()
  const out = newPath()
  await deploy(net, out, '--generation', '1', '--without', String(NEW_FIELDS))
  expect(dataIn(out)).toEqual({ ...released, without: NEW_FIELDS })
  const before = await createAccount(await clientOn(net, released.contracts), { signer: passkey })
  net.fund(before.address)

  writeFileSync(out, JSON.stringify(released))
  const plan = await deploy(net, out, '--dry-run')
  expect([plan.generation, plan.contracts, dataIn(out)]).toEqual([1, upgraded, released])
  const { steps } = await deploy(net, out)
  expect(steps).toEqual(plan.costs.map(({ step }) => step))
  expect(steps).toEqual([
    'Creating the code of permissions-policy-v2',
    'Creating permissions-policy-v2',
    'Creating the code of batch',
    'Creating batch',
  ])
  expect(dataIn(out)).toEqual({ ...released, contracts: upgraded })

  const owner = await createAccount(await clientOn(net, upgraded), { signer: passkey })
  expect(owner.address).toBe(before.address)
  const key = testKey()
  await grantSession(owner, { key, expiresIn: '1h', spend: [{ token: 'XLM', limit: '1' }] })
  const payment = { token: 'XLM', to: deployer, amount: '1' }
  expect(await codeOf(pay({ ...owner, signers: [key] }, payment))).toBe('OK')

  const written = statSync(out).mtimeMs
  expect([(await deploy(net, out)).steps, statSync(out).mtimeMs]).toEqual([[], written])
})

test('after a reset the file gives the same addresses, whose rent deploy and serve both pay', async () => {
  const net = await emptyNetwork()
  const out = saved(released)
  expect((await deploy(net, out)).contracts).toEqual(upgraded)
  expect(distinct(await daysLeft(net, upgraded))).toEqual([120])

  /** Runs `serve` until its keeper has paid, and gives the contracts that it told clients of. */
  async function keep(contracts) {
    const env = serveEnv(net, { STARLATCH_CONTRACTS: contracts, STARLATCH_RENT_BUDGET: '100' })
    const server = await startServe(env)
    await expect.poll(() => server.output.stdout, { timeout: 60_000 }).toContain('"unpaid":0')
    const config = await http(`${server.url}/v1/config`)
    await server.kill('SIGTERM')
    return config.contracts
  }
  net.advance({ ledgers: 115 * DAY })
  expect(await keep(saved(released))).toEqual(released.contracts)
  expect(distinct(await daysLeft(net, released.contracts))).toEqual([7])
  expect(await daysLeft(net, upgraded)).toMatchObject({ batch: 5, "batch's code": 5 })
  expect(await keep(out)).toEqual(upgraded)
  expect(await daysLeft(net, upgraded)).toMatchObject({
    ...{ accountWasmHash: 9, factory: 9, "factory's code": 9, batch: 7, "batch's code": 7 },
    ...{ permissionsPolicyV2: 7, "permissionsPolicyV2's code": 7 },
  })

  await deploy(net, out)
  expect(distinct(await daysLeft(net, upgraded))).toEqual([30])
})

test('with no file the chain tells the generation, also when all is archived', async () => {
  const net = await emptyNetwork()
  const fresh = await deploy(net, newPath(), '--dry-run')
  expect([fresh.generation, fresh.contracts]).toEqual([2, second])
  expect(fresh.notes).toMatch(/new deployment.*--generation 1/)

  const allBut = (kept) =>
    Object.keys(second).filter((name) => ![kept, 'nativeToken', 'accountWasmHash'].includes(name))
  await deploy(net, newPath(), '--generation', '1', '--without', String(allBut('webAuth')))
  net.advance({ ledgers: 130 * DAY })
  // The one contract that tells is left out of this run.
  const found = await deploy(net, newPath(), '--dry-run', '--without', 'webAuth')
  expect([found.generation, found.contracts.factory]).toEqual([1, released.contracts.factory])
  expect(found.notes).toContain('has deployed generation 1')

  await deploy(net, newPath(), '--generation', '2', '--without', String(allBut('p256Verifier')))
  const ledger = await latestLedger(net)
  expect((await deploy(net, newPath())).error).toMatch(/more than one generation.*--generation/)
  expect(await latestLedger(net)).toBe(ledger)
  expect((await deploy(net, saved(released), '--dry-run')).generation).toBe(1)
})

describe('a contracts file', async () => {
  const net = await useLocalnet({ prices: 'mainnet' })
  net.fund(deployer)
  const choose = async (content, changes = {}) =>
    chooseGeneration(net, { deployer, earlier: await readEarlierFile(saved(content)), ...changes })
  const other = net.contracts.factory

  test.each([
    ['of another key', released, { deployer: keyOf('ann').publicKey }, /made none of its/],
    ['of another network', { ...released, networkPassphrase: 'Mine' }, {}, /on network "Mine"/],
    ['with a changed address', withContracts({ factory: other }), {}, /but another factory\./],
    ['with a changed new address', withContracts({ batch: other }), {}, /but another batch\./],
    [
      'that mixes generations',
      withContracts({ accountWasmHash: second.accountWasmHash }),
      {},
      /but another accountWasmHash\./,
    ],
    ['of generation 1, under --generation 2', released, { asked: 2 }, /is of generation 1,/],
    ['of generation 2, under --generation 1', { contracts: second }, { asked: 1 }, /generation 2,/],
    ['with a broken address', withContracts({ webAuth: 'C123' }), {}, /webAuth/],
    ['that names no contract', { name: 'my-app' }, {}, /names none/],
    ['that is empty', '', {}, /is empty/],
  ])('%s is refused', async (_, content, changes, message) => {
    await expect(choose(content, changes)).rejects.toThrow(message)
  })

  test('with one field of a generation is of that generation, and with none asks the chain', async () => {
    const { accountWasmHash, nativeToken } = released.contracts
    expect(await choose({ contracts: { accountWasmHash } })).toEqual({ generation: 1 })
    expect(await choose({ contracts: { webAuth: second.webAuth } })).toEqual({ generation: 2 })
    expect(await choose({ contracts: { nativeToken, batch: second.batch } })).toMatchObject({
      notice: expect.stringContaining('new deployment'),
    })
  })

  test('keeps all that was added by hand, and its link and mode, and regains what was taken out', async () => {
    const factory = ` ${released.contracts.factory.toLowerCase()}`
    const changes = { factory, usdcToken: net.contracts.usdcToken, p256Verifier: undefined }
    const edited = { ...withContracts(changes), notes: { ticket: 0, by: ['ada'] } }
    const text = JSON.stringify(edited, null, 1).replace(
      '"ticket": 0',
      '"ticket": 9007199254740993',
    )
    const target = saved(Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'))
    const out = newPath()
    symlinkSync(target, out)

    expect((await deploy(net, out)).notes).toContain('does not know "usdcToken"')
    expect(dataIn(target)).toEqual({
      ...JSON.parse(text),
      contracts: { ...upgraded, factory, usdcToken: net.contracts.usdcToken },
    })
    expect(readFileSync(target, 'utf8')).toContain('"ticket": 9007199254740993')
    expect([lstatSync(out).isSymbolicLink(), statSync(target).mode & 0o777]).toEqual([true, 0o640])
  })

  test('can leave out the new contracts, but not one that it has', async () => {
    const out = saved(released)
    const { error } = await deploy(net, out, '--without', 'permissionsPolicy')
    expect([error, dataIn(out)]).toEqual([expect.stringContaining('may rest on it'), released])
    await deploy(net, out, '--without', 'batch,permissions-policy-v2')
    expect(dataIn(out)).toEqual({ ...released, without: NEW_FIELDS })
    await deploy(net, out, '--without', 'none')
    expect(dataIn(out)).toEqual({ ...released, contracts: upgraded })
  })

  test('with its addresses at the top gains the new ones there', async () => {
    const out = saved(released.contracts)
    await deploy(net, out)
    expect(dataIn(out)).toEqual(upgraded)
  })

  test('in TOML is left as it is, and the message has what to add', async () => {
    const lines = Object.entries(released.contracts).map(([name, value]) => `${name} = "${value}"`)
    const text = `# Ours\n[contracts]\n${lines.join('\n')}\n`
    const out = saved(text)
    expect((await deploy(net, out)).error).toContain(`"batch":"${second.batch}"`)
    expect(readFileSync(out, 'utf8')).toBe(text)
  })

  test('whose new fields have the wrong code stops serve', async () => {
    const { permissionsPolicy, factory } = net.contracts
    const contracts = { ...net.contracts, permissionsPolicyV2: permissionsPolicy, batch: factory }
    const env = serveEnv(net, { STARLATCH_CONTRACTS: saved({ contracts }) })
    const { code, stderr } = await cli(['serve', '--check'], { env })
    const named = [...stderr.matchAll(/`contracts\.(\w+)`.*does not run the code/g)]
    expect([code, named.map(([, name]) => name)]).toEqual([2, NEW_FIELDS])
  })
})
