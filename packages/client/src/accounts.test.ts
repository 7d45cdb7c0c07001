import { registerPasskey } from '@starlatch/passkey'
import { Networks } from '@stellar/stellar-sdk'
import { describe, expect, test } from 'vitest'
import {
  codeOf,
  contractWasm,
  fundedAccount,
  fundedKey,
  latestLedger,
  serverOn,
  softwareAuthenticator,
  testKey,
  testPasskey,
  unknownBuild,
  useLocalnet,
} from '#support'
import {
  addAdmin,
  connectAccount,
  connectPasskey,
  createAccount,
  createClient,
  getBalances,
  pay,
  removeRule,
} from './index.ts'

const net = await useLocalnet()
const { client } = net
const payment = { token: 'XLM', to: net.contracts.factory, amount: '1' }

describe('creating an account', () => {
  test('needs no XLM and no prompt, and a second time returns the same one', async () => {
    const signer = await testPasskey()
    const account = await createAccount(await createClient({ url: `${net.url}/` }), { signer })
    const ledger = await latestLedger(net)
    expect((await createAccount(client, { signer })).address).toBe(account.address)
    expect([signer.authenticator.prompts, await latestLedger(net)]).toEqual([1, ledger])
    expect(
      (await getBalances(account)).map(({ token, amount }) => `${amount} ${token.symbol}`),
    ).toEqual(['0 XLM', '0 USDC'])
  })

  test('works without a server, given a fee payer', async () => {
    const { rpcUrl: rpc, networkPassphrase, contracts } = net
    const own = await createClient({
      rpc,
      networkPassphrase,
      contracts,
      feePayer: fundedKey(net).secret,
    })
    expect(
      await codeOf(
        pay(await fundedAccount({ ...net, client: own }, { signer: testKey() }), payment),
      ),
    ).toBe('OK')
  })

  test.each([
    ['webauthnVerifier', () => net.deploy(unknownBuild('webauthn-verifier'))],
    ['webauthnVerifier', () => net.contracts.ed25519Verifier],
    ['factory', () => net.deploy(unknownBuild('factory'))],
    ['accountWasmHash', () => net.upload(unknownBuild('account'))],
  ])('refuses a %s that is not the known code', async (name, make) => {
    const misled = await createClient({ url: net.url, contracts: { [name]: make() } })
    expect(await codeOf(createAccount(misled, { signer: await testPasskey() }))).toBe(
      'UNKNOWN_CODE',
    )
  })
})

describe('a passkey alone', () => {
  test('leads to its account, with one prompt', async () => {
    const signer = await testPasskey()
    const { address } = await fundedAccount(net, { signer })
    const found = await connectPasskey(client, { authenticator: signer.authenticator })
    expect([found.address, signer.authenticator.prompts]).toEqual([address, 2])
    expect(await codeOf(pay(found, payment))).toBe('OK')
  })

  test('leads to its account though the tab closed before deployment', async () => {
    const authenticator = softwareAuthenticator()
    const signer = await registerPasskey({ userName: 'a', authenticator })
    const found = await connectPasskey(client, { authenticator })
    expect(found.address).toBe((await createAccount(client, { signer })).address)
  })

  test('is not given a second, empty account after the factory has changed', async () => {
    const signer = await testPasskey()
    const { authenticator } = signer
    const { address } = await fundedAccount(net, { signer })
    const contracts = { factory: net.deploy(contractWasm('factory')) }
    const moved = await createClient({ url: net.url, contracts })
    await expect(connectPasskey(moved, { authenticator })).rejects.toMatchObject({
      code: 'ACCOUNT_NOT_FOUND',
      message: expect.stringContaining(address),
    })
    expect((await connectPasskey(moved, { authenticator, address })).address).toBe(address)
  })

  test("does not open someone else's account", async () => {
    const { address } = await fundedAccount(net)
    const { authenticator } = await testPasskey()
    expect(await codeOf(connectPasskey(client, { authenticator, address }))).toBe(
      'SIGNER_NOT_IN_RULE',
    )
  })
})

test('connecting by address refuses a key, an address or code that does not fit', async () => {
  const { address, signers } = await fundedAccount(net)
  const connect = (options) => codeOf(connectAccount(client, options))
  expect(await connect({ address: address.toLowerCase(), signers })).toBe('OK')
  expect(await connect({ address, signers: [...signers, testKey()] })).toBe('SIGNER_NOT_IN_RULE')
  expect(
    await connect({ address: 'CA3D5KRYM6CB7OWQ6TWYRR3Z4T7GNZLKERYNZGGA5SOAOPIFY6YQGAXE' }),
  ).toBe('ACCOUNT_NOT_FOUND')
  expect(await connect({ address: net.contracts.factory })).toBe('UNKNOWN_CODE')
})

test.each([
  [
    'a server on another network',
    { url: net.url, networkPassphrase: Networks.PUBLIC },
    'WRONG_NETWORK',
  ],
  [
    'a node on another network',
    { rpc: net.rpcUrl, networkPassphrase: Networks.PUBLIC },
    'WRONG_NETWORK',
  ],
  ['a server that is not ours', { url: `${net.url}/elsewhere` }, 'NOT_FOUND'],
  ['plain HTTP to another machine', { url: 'http://example.com' }, 'INVALID_INPUT'],
  ['a URL without a scheme', { url: net.homeDomain }, 'INVALID_INPUT'],
  ['no network at all', {}, 'INVALID_INPUT'],
])('a client refuses %s', async (_, options, code) => {
  expect(await codeOf(createClient(options))).toBe(code)
})

test('a server that names no public node needs `rpc`, and the error says so', async () => {
  const { url } = await serverOn(net)
  await expect(createClient({ url })).rejects.toThrow(/names no public RPC node/)
  expect(await codeOf(createClient({ url, rpc: net.rpcUrl }))).toBe('OK')
})

test('a payment with a memo, or any other field that it would drop, is refused', async () => {
  const account = await fundedAccount(net)
  await expect(pay(account, { ...payment, memo: '123' })).rejects.toThrow(/cannot carry a memo/)
  expect(await codeOf(pay(account, { ...payment, ruleID: 0 }))).toBe('INVALID_INPUT')
  expect(await codeOf(pay(account, { ...payment, ruleId: 0 }))).toBe('OK')
})

test('a secret key serves as a signer, and the hooks hold from the first call', async () => {
  const { secret } = testKey()
  const account = await createAccount(client, { signer: secret, review: () => false })
  net.fund(account.address)
  const again = await connectAccount(client, { address: account.address, signers: [secret] })
  expect([await codeOf(pay(account, payment)), await codeOf(pay(again, payment))]).toEqual([
    'REVIEW_DECLINED',
    'OK',
  ])
})

test('creating again does not hand a removed key the address of its old account', async () => {
  const [first, second] = [testKey(), testKey()]
  const account = await createAccount(client, { signer: first })
  await addAdmin(account, { key: second })
  expect(await codeOf(createAccount(client, { signer: first }))).toBe('OK')
  await removeRule({ ...account, signers: [second] }, { ruleId: 0 })
  expect(await codeOf(createAccount(client, { signer: first }))).toBe('SIGNER_NOT_IN_RULE')
})
