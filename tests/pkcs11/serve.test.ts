import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { createAccount, createClient, getBalance, pay, signIn } from '@starlatch/client'
import { expect, onTestFinished, test, vi } from 'vitest'
import {
  bearer,
  cli,
  freePort,
  fundedKey,
  http,
  serveEnv,
  startServe,
  tempFolder,
  testKey,
  useLocalnet,
} from '#support'
import { loadServerConfig } from '../../apps/cli/src/server/config.ts'
import { PIN, TOKEN, useSofthsm } from './softhsm.ts'

const net = await useLocalnet({ rough: true, prices: 'mainnet', seed: 1, ledgerMs: 300 })
const signingKey = testKey()
const newDevice = useSofthsm(signingKey)

/** The arguments and variables for a server with both of its keys in the device. */
function settingsFor(device, changes = {}) {
  const folder = tempFolder()
  const settings = [
    `pkcs11_module = "${device.module}"`,
    `pkcs11_token = "${TOKEN}"`,
    'pkcs11_pin_file = "pin.txt"',
    'signing_key_label = "signing"',
    'sponsor_key_label = "sponsor"',
  ]
  writeFileSync(join(folder, 'starlatch.toml'), settings.join('\n'))
  writeFileSync(join(folder, 'pin.txt'), Buffer.from(`\ufeff${PIN}\r\n`, 'utf16le'))
  return serveEnv(net, {
    ...device.env,
    STARLATCH_CONFIG: join(folder, 'starlatch.toml'),
    STARLATCH_SIGNING_KEY: '',
    STARLATCH_SPONSOR_KEY: '',
    ...changes,
  })
}

test('with both keys in the device, it signs in and relays on the rough localnet, also after an outage', async () => {
  const device = newDevice()
  const port = await freePort()
  const homeDomain = `localhost:${port}`
  const env = settingsFor(device, {
    STARLATCH_URL: `http://${homeDomain}`,
    STARLATCH_PORT: port,
    STARLATCH_NEW_ACCOUNTS_PER_DAY: '1',
    STARLATCH_CHANNELS: '2',
  })
  const sponsor = (await cli(['keys', 'device', 'sponsor'], { env })).stdout.trim()
  for (const address of [signingKey.publicKey, sponsor]) net.fund(address)
  const shop = fundedKey(net).publicKey
  expect(await cli(['serve', '--check'], { env })).toMatchObject({ code: 0, stderr: '' })

  const server = await startServe(env)
  expect((await http(`${server.url}/.well-known/stellar.toml`)).text).toContain(
    signingKey.publicKey,
  )
  const client = await createClient({ url: server.url, rpc: net.rpcUrl })
  const owner = await createAccount(client, { signer: testKey() })
  net.fund(owner.address)

  device.unplug()
  const refused = await http(`${server.url}/auth?account=${shop}`)
  expect(refused).toMatchObject({ http: 503, code: 'SIGNER_UNAVAILABLE' })
  expect(refused.text).not.toContain(TOKEN)
  device.plugIn()

  const { token } = await signIn(owner, { homeDomain })
  expect((await http(`${server.url}/v1/me`, undefined, bearer(token))).sub).toBe(owner.address)
  device.turnOn('close-sessions')
  await pay(owner, { token: 'XLM', to: shop, amount: '6.5' })
  const xlmOf = async (address) => (await getBalance({ client, address }, 'XLM')).amount
  expect([await xlmOf(owner.address), await xlmOf(shop)]).toEqual(['9993.5', '10006.5'])
  expect(Number(await xlmOf(sponsor))).toBeLessThan(10_000)

  // A signal to the whole process group must leave the server its keys while it drains.
  const logins = device.logins()
  process.kill(logins.at(-1), 'SIGTERM')
  expect((await http(`${server.url}/auth?account=${shop}`)).http).toBe(200)
  expect(device.logins()).toEqual(logins)

  const { code, stdout, stderr } = await server.kill('SIGTERM')
  expect([code, stderr, stdout.includes(PIN)]).toEqual([0, '', false])
  expect(stdout).toMatch(/device was lost.*no token .*cannot be opened.*is open again/s)
})

test('a check with a wrong PIN tries it once, and does not repeat it', async () => {
  const device = newDevice()
  const env = settingsFor(device, { STARLATCH_PKCS11_PIN: 'not-the-pin' })
  const { stdout, stderr } = await cli(['serve', '--check'], { env })
  expect(stderr).toMatch(/^KEY_LOCKED: The PIN .* is wrong/)
  expect(stdout + stderr).not.toContain('not-the-pin')
  expect(device.logins()).toHaveLength(1)
})

test.each([
  [{ STARLATCH_SPONSOR_KEY_LABEL: 'signing' }, /sponsor_key: It must not be the signing key/, 1],
  [{ STARLATCH_PORT: 'eighty' }, /port: It must be a whole number/, 0],
])('%o is refused, with no more logins than it takes to know', async (changes, cause, logins) => {
  const device = newDevice()
  const env = settingsFor(device, changes)
  onTestFinished(() => void vi.unstubAllEnvs())
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value)
  await expect(loadServerConfig(env.STARLATCH_CONFIG)).rejects.toThrow(cause)
  expect(device.logins()).toHaveLength(logins)
})
