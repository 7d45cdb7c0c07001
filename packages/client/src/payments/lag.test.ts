// Another process has just made something, and this one's node has not seen it.
import { muxedAddress } from '@starlatch/core'
import { expect, test } from 'vitest'
import { codeOf, fundedAccount, fundedKey, testKey, testPasskey, useLocalnet } from '#support'
import {
  addAdmin,
  connectPasskey,
  createAccount,
  createClient,
  findAccounts,
  pay,
} from '../index.ts'

const net = await useLocalnet({ ledgerMs: 150, rough: { lag: 2 }, seed: 3 })
const { networkPassphrase, contracts } = net
const owner = await fundedAccount(net, { signer: testKey() })
const feePayer = fundedKey(net)

/** It has a transport of its own, and so has seen nothing. */
const newClient = (options = { url: net.url }) =>
  createClient({
    rpc: { request: (...call) => net.rpc.request(...call) },
    networkPassphrase,
    contracts,
    ...options,
  })

test('a recipient that was made a moment ago is not called missing', async () => {
  const [account, { publicKey }] = [{ ...owner, client: await newClient() }, testKey()]
  net.fund(publicKey)
  expect(
    await codeOf(pay(account, { token: 'XLM', to: muxedAddress(publicKey, 1n), amount: '0.5' })),
  ).toBe('OK')
  const other = { ...owner, client: await newClient() }
  const { address } = await createAccount(net.client, { signer: testKey() })
  expect(await codeOf(pay(other, { token: 'XLM', to: address, amount: '1' }))).toBe('OK')
})

test('a passkey finds the account that it made a moment ago, with one prompt', async () => {
  const [client, signer] = [await newClient({ feePayer }), await testPasskey()]
  const { address } = await createAccount(net.client, { signer })
  const { authenticator } = signer
  expect([
    (await connectPasskey(client, { authenticator })).address,
    authenticator.prompts,
  ]).toEqual([address, 2])
})

test('a backup that was added a moment ago, and has no user handle, is given no new account', async () => {
  const [client, backup] = [await newClient(), await testPasskey({ account: owner.address })]
  backup.authenticator.returnsUserHandle = false
  await addAdmin(owner, { key: backup })
  const connecting = () => connectPasskey(client, { authenticator: backup.authenticator })
  expect(await codeOf(connecting)).toBe('ACCOUNT_NOT_FOUND')
  // The message can name the account only once the server's index has seen the new key.
  await expect.poll(() => findAccounts(client, backup), { timeout: 20_000 }).toHaveLength(1)
  await expect(connecting()).rejects.toThrow(owner.address)
})

test('two tabs that create one account at once both get it', async () => {
  const signer = testKey()
  const clients = [await newClient(), await newClient({ feePayer })]
  const [one, other] = await Promise.all(clients.map((client) => createAccount(client, { signer })))
  expect(one.address).toBe(other.address)
})
