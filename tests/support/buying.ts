// A granted key and the stock seller, for the command and the MCP tool that buy.
import { setTimeout } from 'node:timers/promises'
import { testKey } from '@starlatch/testing'
import { balanceOf, closing, fundedAccount, fundedKey, grantedKey, proxyTo, XLM } from './index.ts'
import { serving, stockFacilitator, stockSeller } from './x402.ts'

/** The stock facilitator gives up on a node that throttles or lags, so it gets one that does neither. */
export async function calmNodeOf(net) {
  const proxy = await proxyTo(net)
  proxy.fault = async function insist(call) {
    net.catchUp()
    return call.forward().catch(() => setTimeout(100).then(() => insist(call)))
  }
  return { ...net, rpcUrl: proxy.url }
}

/**
 * The seller asks 1 XLM. `front` is a server before it, which keeps its `requests` and passes each on.
 * A test can set `front.act` to answer in its place: `pass()` resolves to the seller's answer, and `relay` sends that.
 */
export async function market(net, limit = '3') {
  const adminKey = testKey()
  const owner = await fundedAccount(net, { signer: adminKey })
  const options = await grantedKey(net, owner, { spend: [{ token: 'XLM', limit, per: '1d' }] })
  const shop = fundedKey(net).publicKey
  const facilitator = stockFacilitator(await calmNodeOf(net), fundedKey(net))
  const offer = { asset: net.contracts.nativeToken, amount: XLM, payTo: shop }
  const seller = await closing(stockSeller(facilitator, offer))

  const front = { requests: [], act: undefined }
  const { url } = await closing(
    serving(async (request, response) => {
      const { method, headers } = request
      const bytes = Buffer.concat(await Array.fromAsync(request))
      front.requests.push({ method, headers })
      const pass = () => fetch(seller.url, { method, headers, body: bytes.length ? bytes : null })
      const relay = async (answer) =>
        response
          .writeHead(answer.status, Object.fromEntries(answer.headers))
          .end(Buffer.from(await answer.arrayBuffer()))
      if (front.act && 'payment-signature' in headers) await front.act({ pass, relay, response })
      else if (!front.before?.(response)) await relay(await pass())
    }),
  )
  const received = async () => (await balanceOf(net, shop)) / XLM - 10_000n
  return { owner, adminKey, options, shop, seller, front, url: `${url}/`, received }
}

/** An `act` that has the payment settled, and then answers as `answer` does. */
export const settledThen =
  (answer) =>
  async ({ pass, response }) => {
    await pass()
    await answer(response)
  }
