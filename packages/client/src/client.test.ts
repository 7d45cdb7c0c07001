import { describe, expect, onTestFinished, test } from 'vitest'
import {
  balanceOf,
  codeOf,
  fundedAccount,
  fundedKey,
  http,
  testKey,
  transfer,
  useLocalnet,
  XLM,
} from '#support'
import { createClient, encodeSignedCall, explain, listActivity, pay, signCall } from './index.ts'

const net = await useLocalnet()
const { url, rpcUrl, contracts } = net
const owner = await fundedAccount(net, { signer: testKey() })
const payment = () => signCall(owner, transfer(net, owner.address, contracts.factory, 1n))

describe('a server that lies about tokens', async () => {
  const config = JSON.parse((await http(`${url}/v1/config`)).text)
  const naming = (tokens) => (address, init) =>
    address.endsWith('/v1/config') ? Response.json({ ...config, tokens }) : fetch(address, init)

  test('cannot change the decimals of one that the client has named', async () => {
    const address = contracts.usdcToken
    const client = await createClient({
      url,
      fetch: naming({ Dollars: { address, decimals: 9 } }),
      tokens: { USDC: { address, decimals: 7 } },
    })
    net.fund(owner.address, 'USDC')
    await pay({ ...owner, client }, { token: address, to: contracts.factory, amount: '1' })
    expect(await balanceOf(net, contracts.factory, address)).toBe(10_000_000n)
  })

  test('cannot give XLM a second name, or its name to another token', async () => {
    const lumens = naming({ Lumens: { address: contracts.nativeToken, decimals: 9 } })
    await expect(createClient({ url, fetch: lumens })).rejects.toThrow(/name one token/)
    const other = naming({ xlm: { address: contracts.usdcToken, decimals: 9 } })
    const [client, { publicKey: to }] = [await createClient({ url, fetch: other }), fundedKey(net)]
    await pay({ ...owner, client }, { token: 'xlm', to, amount: '1' })
    expect(await balanceOf(net, to)).toBe(10_001n * XLM)
  })
})

test("a node that is given as `rpcUrl` is not silently replaced by the server's", async () => {
  expect(await codeOf(createClient({ url, rpcUrl: `${rpcUrl}?mine` }))).toBe('INVALID_INPUT')
  expect((await createClient({ url, rpcUrl })).homeDomain).toBe(net.homeDomain)
})

test('a signed call can be stored as base64, and sent later', async () => {
  const stored = encodeSignedCall(await payment())
  expect(await codeOf(net.client.submit({ ...stored, func: 'AAAA' }))).toBe('INVALID_XDR')
  expect(await codeOf(net.client.submit({ func: stored.func }))).toBe('INVALID_INPUT')
  expect(await codeOf(net.client.submit(stored))).toBe('OK')
})

test("activity is filtered by an item's own time, and not by one without a zone", async () => {
  const { hash } = await net.client.submit(await payment())
  const newest = async (filter?) => (await listActivity(owner, filter)).items[0]
  await expect.poll(() => newest()).toMatchObject({ hash })
  expect(await newest({ since: (await newest()).time })).toMatchObject({ hash })
  expect(await codeOf(newest({ since: '2030-01-31 18:00' }))).toBe('INVALID_INPUT')
})

test('it does without what browsers gained after 2023', async () => {
  const account = await fundedAccount(net)
  for (const [holder, name] of [
    [URL, 'parse'],
    [URL, 'canParse'],
    [Map, 'groupBy'],
    [Object, 'groupBy'],
  ]) {
    const kept = holder[name]
    holder[name] = undefined
    onTestFinished(() => {
      holder[name] = kept
    })
  }
  const { rpc, networkPassphrase } = net
  const client = await createClient({ rpc, networkPassphrase, contracts, feePayer: fundedKey(net) })
  const paid = await pay({ ...account, client }, { token: 'XLM', to: owner.address, amount: '1' })
  expect((await explain(client, paid.hash)).entries).toHaveLength(1)
  expect(await codeOf(createClient({ url: 'http://shop.example' }))).toBe('INVALID_INPUT')
})
