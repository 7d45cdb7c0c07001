// Our facilitator behind x402's own seller, paid by its own client and by ours.
import { grantSession } from '@starlatch/client'
import { payingFetch, purchaseOf } from '@starlatch/x402'
import { x402Client } from '@x402/core/client'
import { wrapFetchWithPayment } from '@x402/fetch'
import { describe, expect, test } from 'vitest'
import {
  balanceOf,
  bearer,
  closing,
  codeOf,
  fundedAccount,
  fundedKey,
  history,
  http,
  OPERATOR_TOKEN,
  serverOn,
  testKey,
  transfer,
  useLocalnet,
  webhookReceiver,
  XLM,
} from '#support'
import { STOCK_NETWORK, stockPayer, stockSeller } from '../support/x402.ts'

const maxPrice = { XLM: '1' }

const sellerOn = (net, network, payTo) =>
  closing(
    stockSeller(`${net.url}/v1/x402`, {
      network,
      asset: net.contracts.nativeToken,
      amount: XLM,
      payTo,
    }),
  )

async function agentOn(net, limit) {
  const [owner, key] = [await fundedAccount(net, { signer: testKey() }), testKey()]
  const spend = [{ token: 'XLM', limit, per: '1d' }]
  await grantSession(owner, { key, expiresIn: '7d', spend })
  return { ...owner, signers: [key] }
}

describe("under testnet's name", async () => {
  const net = await useLocalnet({ server: { x402: { network: STOCK_NETWORK } } })

  test('the stock client pays from a G… account, and its header buys nothing again', async () => {
    const [buyer, shop] = [fundedKey(net), fundedKey(net).publicKey]
    const seller = await sellerOn(net, STOCK_NETWORK, shop)
    const before = await balanceOf(net, shop)
    const client = new x402Client().register(STOCK_NETWORK, stockPayer(net, buyer))
    client.setSpendControls(false)
    let sent = null
    const noting = (request) => {
      sent = request.clone()
      return fetch(request)
    }
    const response = await wrapFetchWithPayment(noting, client)(seller.url)
    expect(await response.json()).toMatchObject({ goods: true })
    expect(JSON.parse(atob(response.headers.get('payment-response')))).toMatchObject({
      success: true,
      payer: buyer.publicKey,
      network: STOCK_NETWORK,
      transaction: expect.stringMatching(/^[0-9a-f]{64}$/),
    })
    const again = await fetch(sent)
    expect(again.status).toBe(402)
    expect(JSON.parse(atob(again.headers.get('payment-required'))).error).toBe(
      'duplicate_settlement',
    )
    expect(await balanceOf(net, shop)).toBe(before + XLM)
  })

  test('the transfer of 0 that pays rent is no payment in the activity or in a webhook', async () => {
    const server = await serverOn(net, { x402: true, webhooks: { allowPrivate: true } })
    const receiver = await webhookReceiver()
    const types = ['payment.made', 'payment.received', 'payment.refused']
    await http(`${server.url}/v1/webhooks`, { url: receiver.url, types }, bearer(OPERATOR_TOKEN))
    const agent = { ...(await agentOn(net, '3')), client: server.client }
    const shop = { ...(await fundedAccount(net, { signer: testKey() })), client: server.client }
    const seller = await sellerOn(server, 'stellar:localnet', shop.address)
    const sent = []
    const submit = (signed) => sent.push(signed) && server.client.submit(signed)
    const buy = payingFetch({ ...agent, client: { ...server.client, submit } }, { maxPrice })
    expect((await buy(seller.url)).status).toBe(200)
    expect(sent.map(({ func }) => func.invokeContract.args)).toEqual([
      transfer(net, agent.address, shop.address, 0n).args,
    ])

    const between = ({ type, counterparty }) =>
      type.startsWith('payment.') && [agent.address, shop.address].includes(counterparty)
    const shown = (items) => items.filter(between).map(({ type, amount }) => `${type} ${amount}`)
    expect(shown(await history(agent))).toEqual(['payment.made 1'])
    expect(shown(await history(shop))).toEqual(['payment.received 1'])
    await expect
      .poll(() => shown(receiver.received.map(({ data }) => data)).sort())
      .toEqual(['payment.made 1', 'payment.received 1'])
  })
})

describe('on the rough localnet', async () => {
  const net = await useLocalnet({ rough: true, prices: 'mainnet', ledgerMs: 250, seed: 15 })

  test('an agent buys several things at once, up to its cap', async () => {
    const [agent, shop] = [await agentOn(net, '4'), fundedKey(net).publicKey]
    const seller = await sellerOn(net, 'stellar:localnet', shop)
    const buy = payingFetch(agent, { maxPrice })
    const responses = await Promise.all(Array.from({ length: 4 }, () => buy(seller.url)))
    const results = responses.map((one) => [one.status, purchaseOf(one).untrustedReason])
    expect(results).toEqual(Array(4).fill([200, undefined]))
    expect(new Set(responses.map((one) => purchaseOf(one).hash)).size).toBe(4)
    expect(await codeOf(buy(seller.url))).toBe('LIMIT_EXCEEDED')
  })
})
