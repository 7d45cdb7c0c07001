// What the index downloads and stores when it is whole, narrowed or turned off.
import { waitForPairing } from '@starlatch/agent'
import { connectPasskey, findAccounts, grantSession, listActivity, pay } from '@starlatch/client'
import { accountAddress } from '@starlatch/core'
import { describe, expect, test } from 'vitest'
import {
  bearer,
  closing,
  codeOf,
  fundedAccount,
  fundedKey,
  history,
  http,
  latestLedger,
  listed,
  newAsset,
  OPERATOR_TOKEN,
  proxyTo,
  serverOn,
  testKey,
  testPasskey,
  useLocalnet,
} from '#support'
import { openMaintenance } from '../index.ts'

const net = await useLocalnet()
const shop = net.contracts.factory
const anAddress = () =>
  accountAddress({ ...net, ...net.contracts, signers: [listed(net, testKey())] })
const subscribe = ({ url }, account) =>
  http(`${url}/v1/webhooks`, { url: 'https://example.com/hook', account }, bearer(OPERATOR_TOKEN))

describe('a scope', async () => {
  const indexFromLedger = (await latestLedger(net)) + 1
  const owner = await fundedAccount(net, { signer: testKey() })
  const other = await fundedAccount(net, { signer: testKey() })
  const [foreign, undeployed] = [await newAsset(net, 'EUR'), anAddress()]
  await foreign.mint(owner.address, 9n)
  await grantSession(owner, {
    key: testKey(),
    expiresIn: '1h',
    spend: [{ token: 'XLM', limit: '1' }],
  })
  await pay(owner, { token: foreign.address, to: shop, amount: 1n })
  await pay(owner, { token: 'USDC', to: shop, amount: 2n })
  await pay(other, { token: 'XLM', to: owner.address, amount: 3n })
  await pay(other, { token: 'XLM', to: shop, amount: 4n })
  net.fund(undeployed)

  /** The owner's payments and grants, and the events that a server downloaded to learn of them. */
  async function indexed(options) {
    const [proxy, events] = [await proxyTo(net), []]
    proxy.fault = async ({ method, forward }) => {
      const result = await forward()
      if (method === 'getEvents') events.push(...result.events)
      return result
    }
    const server = await serverOn(net, {
      rpc: proxy.url,
      relayer: false,
      indexFromLedger,
      ...options,
    })
    const types = ['payment.made', 'payment.received', 'grant.made']
    const items = await history({ ...owner, client: server.client }, { types })
    const brief = items.map(({ type, symbol = '', units = '' }) =>
      `${type} ${units} ${symbol}`.trim(),
    )
    const countIn = (token) => events.filter(({ contractId }) => contractId === token).length
    return { server, brief, countIn }
  }
  const [xlm, usdc] = ['XLM', 'USDC'].map((name) => `payment.received 100000000000 ${name}`)
  const all = [
    xlm,
    usdc,
    'grant.made',
    'payment.made 1',
    'payment.made 2 USDC',
    'payment.received 3 XLM',
  ]

  test('is by default every payment, without the mints of tokens that are not configured', async () => {
    const { brief, countIn } = await indexed({})
    expect([brief, countIn(foreign.address)]).toEqual([all, 1])
  })

  test('is the same with more tokens than one filter holds', async () => {
    const more = Array.from({ length: 9 }, (_, i) => [
      `T${i}`,
      { address: anAddress(), decimals: 7 },
    ])
    const tokens = {
      USDC: { address: net.contracts.usdcToken, decimals: 7 },
      ...Object.fromEntries(more),
    }
    expect((await indexed({ tokens })).brief).toEqual(all)
    const indexTokens = Object.keys(tokens)
    expect((await indexed({ tokens, indexTokens })).brief).toEqual([usdc, all[2], all[4]])
    expect(await codeOf(indexed({ tokens, indexTokens: [...indexTokens, 'XLM'] }))).toBe(
      'INVALID_CONFIG',
    )
  })

  test('of tokens downloads the events of no other', async () => {
    const { brief, countIn } = await indexed({ indexTokens: ['USDC'] })
    expect(brief).toEqual([usdc, 'grant.made', 'payment.made 2 USDC'])
    expect([countIn(foreign.address), countIn(net.contracts.nativeToken)]).toEqual([0, 0])
    expect((await indexed({ indexTokens: [] })).brief).toEqual(['grant.made'])
  })

  test('of accounts has all of theirs, deployed or not, and refuses to speak for another', async () => {
    const indexAccounts = [owner.address, undeployed, ...Array.from({ length: 7 }, anAddress)]
    const { server, brief, countIn } = await indexed({ indexAccounts })
    const { client } = server
    // Two are the friendbot's, and one is the other account's payment to the owner.
    expect([brief, countIn(net.contracts.nativeToken)]).toEqual([all, 3])
    expect(await history({ client, address: undeployed })).toMatchObject([{ symbol: 'XLM' }])
    expect(await findAccounts(client, owner.signers[0])).toEqual([owner.address])
    expect(await codeOf(listActivity({ ...other, client }))).toBe('NOT_INDEXED')
    expect([
      await subscribe(server, undeployed),
      await subscribe(server, other.address),
    ]).toMatchObject([{ http: 200 }, { http: 404, code: 'NOT_INDEXED' }])
  })

  test.each([{ indexTokens: ['USDC'] }, { indexAccounts: [other.address] }, { tokens: {} }])(
    'that is narrowed to %j keeps through a repair what a wider one stored',
    async (narrower) => {
      const { server } = await indexed({})
      await server.stop()
      const { verify } = await closing(openMaintenance({ ...server.settings, ...narrower }))
      expect(await verify({ repair: true })).toEqual([])
    },
  )

  test.each([
    [{ indexTokens: ['EUR'] }, /limited to XLM, USDC/],
    [{ indexTokens: 'XLM' }, /must be a list/],
    [{ indexAccounts: [] }, /turn the index off/],
    [{ indexAccounts: Array.from({ length: 10 }, anAddress) }, /to 9 accounts/],
    [{ indexAccounts: [fundedKey(net).publicKey] }, /An account to index/],
  ])('that cannot be had is refused (%#)', async (options, cause) => {
    await expect(serverOn(net, { relayer: false, ...options })).rejects.toThrow(cause)
  })
})

test('an index that is turned off asks for no events, and what needs it says so', async () => {
  const proxy = await proxyTo(net)
  const server = await serverOn(net, {
    rpc: proxy.url,
    index: false,
    relayer: { newAccountsPerDay: 2 },
  })
  const [{ client, url }, signer] = [server, testKey()]
  const owner = await fundedAccount(server, { signer })
  await pay(owner, { token: 'XLM', to: shop, amount: '1' })
  expect([
    await codeOf(listActivity(owner)),
    await codeOf(findAccounts(client, signer)),
    await codeOf(waitForPairing(client, signer)),
    (await subscribe(server, owner.address)).code,
    (await http(`${url}/v1/index`)).code,
  ]).toEqual(Array(5).fill('NOT_INDEXED'))

  expect((await http(`${url}/v1/accounts/${owner.address}/rules`)).rules).toHaveLength(1)
  expect(await http(`${url}/v1/ready`)).toMatchObject({ status: 'ready', node: 'up' })
  const { authenticator } = await testPasskey()
  const { address } = await connectPasskey(client, { authenticator })
  expect((await connectPasskey(client, { authenticator })).address).toBe(address)
  expect(proxy.calls).not.toContain('getEvents')
})
