import { passkeySigner, registerPasskey } from '@starlatch/passkey'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import {
  codeOf,
  fundedAccount,
  fundedKey,
  http,
  latestLedger,
  softwareAuthenticator,
  useLocalnet,
} from '#support'
import { recall, remember } from '../../../react/src/remembered.ts'
import {
  addAdmin,
  connectPasskey,
  createAccount,
  createClient,
  findAccounts,
  pay,
} from '../index.ts'

const net = await useLocalnet()
const { client, rpc, networkPassphrase, contracts } = net
const serverless = await createClient({
  rpc,
  networkPassphrase,
  contracts,
  feePayer: fundedKey(net),
})
const payment = { token: 'XLM', to: fundedKey(net).publicKey, amount: '1' }

describe.each([300, 1023])('a passkey with a credential id of %i bytes', (credentialIdBytes) => {
  async function register(account?) {
    const authenticator = softwareAuthenticator({ credentialIdBytes })
    return {
      authenticator,
      signer: await registerPasskey({ userName: 'a', authenticator, account }),
    }
  }

  test('creates an account, pays, and finds it again with nothing stored', async () => {
    const { authenticator, signer } = await register()
    const account = await fundedAccount(net, { signer })
    await pay(account, payment)
    const found = await connectPasskey(serverless, { authenticator })
    expect([found.address, await codeOf(pay(found, payment))]).toEqual([account.address, 'OK'])
  })

  test('is asked for by its id after a reload, though the device has a newer passkey', async () => {
    const stored = new Map()
    vi.stubGlobal('localStorage', {
      getItem: (name) => stored.get(name),
      setItem: (...item) => stored.set(...item),
    })
    onTestFinished(() => vi.unstubAllGlobals())
    const { authenticator, signer } = await register()
    const account = await fundedAccount(net, { signer })
    remember(client, account.address, signer)
    await registerPasskey({ userName: 'newer', authenticator })
    const signers = [passkeySigner({ ...recall(client), authenticator })]
    expect(await codeOf(pay({ ...account, signers }, payment))).toBe('OK')
  })

  test('serves as a backup, which the index finds by its key and by its id', async () => {
    const account = await fundedAccount(net)
    const { authenticator, signer } = await register(account.address)
    await addAdmin(account, { key: signer })
    expect(await codeOf(pay(await connectPasskey(client, { authenticator }), payment))).toBe('OK')
    expect(await findAccounts(client, signer)).toEqual([account.address])
    const { accounts } = await http(`${net.url}/v1/accounts?credentialId=${signer.credentialId}`)
    expect(accounts).toMatchObject([{ address: account.address }])
  })
})

describe('a passkey whose assertion has no user handle', () => {
  async function register(account?) {
    const authenticator = Object.assign(softwareAuthenticator(), { returnsUserHandle: false })
    return {
      authenticator,
      signer: await registerPasskey({ userName: 'a', authenticator, account }),
    }
  }

  test.each([
    ['no server', serverless],
    ['a server', client],
  ])('is given no new account if it is a backup, on a client with %s', async (_, through) => {
    const account = await fundedAccount(net)
    const { authenticator, signer } = await register(account.address)
    await addAdmin(account, { key: signer })
    const ledger = await latestLedger(net)
    await expect(connectPasskey(through, { authenticator })).rejects.toMatchObject({
      code: 'ACCOUNT_NOT_FOUND',
      message: expect.stringMatching(/connect with .*address/),
    })
    expect(await latestLedger(net)).toBe(ledger)
    const found = await connectPasskey(through, { authenticator, address: account.address })
    expect(await codeOf(pay(found, payment))).toBe('OK')
  })

  test('opens the account that it created', async () => {
    const { authenticator, signer } = await register()
    const { address } = await createAccount(client, { signer })
    expect((await connectPasskey(serverless, { authenticator })).address).toBe(address)
  })

  test.each([
    ['a server', client],
    ['none', serverless],
  ])('gets an account made only if the caller asks for that, with %s', async (_, through) => {
    const { authenticator, signer } = await register()
    await expect(connectPasskey(through, { authenticator })).rejects.toThrow(/If it is a backup/)
    const { address } = await connectPasskey(through, { authenticator, create: true })
    expect(address).toBe((await createAccount(client, { signer })).address)
  })
})
