// Buying from x402's own seller, facilitator and client, with all their defaults.
import { grantSession, sendUnchecked, signUnchecked } from '@starlatch/client'
import { x402Client } from '@x402/core/client'
import { wrapFetchWithPayment } from '@x402/fetch'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import {
  balanceOf,
  closing,
  codeOf,
  fundedAccount,
  fundedKey,
  testKey,
  transfer,
  useLocalnet,
  XLM,
} from '#support'
import { calmNodeOf } from '../../../tests/support/buying.ts'
import {
  freshClient,
  STOCK_NETWORK as network,
  stockFacilitator,
  stockSeller,
} from '../../../tests/support/x402.ts'
import { payingFetch, purchaseOf, x402Scheme } from './index.ts'

const maxPrice = { XLM: '1' }

async function marketOn(net, limit = '3') {
  const [owner, key, shop] = [
    await fundedAccount(net, { signer: testKey() }),
    testKey(),
    fundedKey(net),
  ]
  const spend = [{ token: 'XLM', limit, per: '1d' }]
  const { ruleId } = await grantSession(owner, { key, expiresIn: '7d', spend })
  const facilitator = stockFacilitator(await calmNodeOf(net), fundedKey(net))
  const offer = { asset: net.contracts.nativeToken, amount: XLM, payTo: shop.publicKey }
  const seller = await closing(stockSeller(facilitator, offer))
  const client = await freshClient(net)
  const sent = []
  const submit = (signed) => sent.push(signed) && client.submit(signed)
  const agent = { client: { ...client, submit }, address: owner.address, signers: [key] }
  return { owner, agent, ruleId, seller, facilitator, shop: shop.publicKey, rentCalls: sent }
}

describe.each(['testnet', 'mainnet'])("at %s's prices", async (prices) => {
  // The stock facilitator bounds its transaction by the wall clock, so the chain starts days behind it.
  const net = await useLocalnet({ prices, now: () => Date.now() - 3 * 86_400_000 })

  test('the first payment and the first of a day settle, and rent is paid only where it is due', async () => {
    const { agent, seller, shop, rentCalls } = await marketOn(net)
    const before = await balanceOf(net, shop)
    const buy = payingFetch(agent, { maxPrice, network })
    const counts = []
    for (const seconds of [0, 0, 90_000]) {
      net.advance({ seconds })
      const response = await buy(seller.url)
      expect([response.status, purchaseOf(response).result]).toEqual([200, 'paid'])
      counts.push(rentCalls.length)
    }
    expect(counts).toEqual(prices === 'testnet' ? [1, 1, 2] : [0, 0, 0])
    expect(await balanceOf(net, shop)).toBe(before + 3n * XLM)
  })
})

describe('on the rough localnet', async () => {
  const net = await useLocalnet({ rough: true, ledgerMs: 250, seed: 15 })
  // A seeded surge can ask for more than the stock facilitator ever bids, so this one stays under that.
  net.surge({ fee: 5000 })

  test('an agent buys up to its cap, and one more is refused by us, by the facilitator and by the chain', async () => {
    const { agent, ruleId, seller, shop, facilitator } = await marketOn(net, '2')
    const buy = payingFetch(agent, { maxPrice, network })
    // The stock facilitator prints each of the node's refusals.
    const logged = vi.spyOn(console, 'error').mockImplementation(() => {})
    onTestFinished(() => logged.mockRestore())
    // A thief of the key would sign a third payment while there is still room, and keep it for later.
    const thief = { ...agent, client: await freshClient(net) }
    const offer = {
      scheme: 'exact',
      network,
      maxTimeoutSeconds: 3000,
      ...seller.offer,
      amount: String(XLM),
    }
    const extra = await x402Scheme(thief, { maxPrice, network }).createPaymentPayload(2, offer)
    const kept = { ...extra, accepted: offer }
    expect(await facilitator.verify(kept, offer)).toMatchObject({ isValid: true })

    const body = new Uint8Array([0, 255, 13, 10])
    for (const _ of ['first', 'second']) {
      const response = await buy(seller.url, { method: 'POST', body })
      const { result, untrustedReason } = purchaseOf(response)
      expect([result, untrustedReason], logged.mock.calls.join()).toEqual(['paid', undefined])
      expect(await response.json()).toEqual({ goods: true, body: '00ff0d0a' })
    }
    expect(await codeOf(buy(seller.url))).toBe('LIMIT_EXCEEDED')
    expect((await facilitator.settle(kept, offer)).errorReason).toMatch(/simulation_failed/)
    const forced = await signUnchecked(agent, transfer(net, agent.address, shop, XLM), [ruleId])
    expect(await codeOf(sendUnchecked(net, fundedKey(net), forced))).toBe('LIMIT_EXCEEDED')
  })
})

describe('the stock client', async () => {
  const net = await useLocalnet()

  test('pays with our scheme, which records the purchase and keeps its refusals', async () => {
    const { agent, seller, shop } = await marketOn(net, '1')
    const purchases = []
    const scheme = x402Scheme(agent, {
      maxPrice,
      network,
      onPurchase: (one) => purchases.push(one),
    })
    const client = new x402Client().register(scheme.network, scheme)
    const buy = wrapFetchWithPayment(fetch, client)
    expect((await buy(seller.url)).status).toBe(200)
    await expect(buy(seller.url)).rejects.toThrow(/has 0 XLM left of 1 a day/)
    const bought = { url: seller.url, price: '1', token: 'XLM', payee: shop }
    expect(purchases).toMatchObject([
      { ...bought, result: 'unsettled' },
      { ...bought, result: 'paid', id: purchases[0].id, hash: expect.stringMatching(/^\w{64}$/) },
      { ...bought, result: 'refused', code: 'LIMIT_EXCEEDED' },
    ])
  })
})
