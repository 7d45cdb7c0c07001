// x402's own packages, pointed at a localnet. They know only two networks, so it goes by testnet's name.
// A benchmark uses this too, so it imports none of our packages.
import { once } from 'node:events'
import { createServer } from 'node:http'
import { createRequire } from 'node:module'
import { x402Facilitator } from '@x402/core/facilitator'
import { HTTPFacilitatorClient } from '@x402/core/server'
import { paymentMiddleware, x402ResourceServer } from '@x402/express'
import { createEd25519Signer, getHorizonClient, STELLAR_NETWORK_TO_PASSPHRASE } from '@x402/stellar'
import { ExactStellarScheme as PayerScheme } from '@x402/stellar/exact/client'
import { ExactStellarScheme as FacilitatorScheme } from '@x402/stellar/exact/facilitator'
import { ExactStellarScheme as SellerScheme } from '@x402/stellar/exact/server'
import express from 'express'

export const STOCK_NETWORK = 'stellar:testnet'

/** Has the stock code take the localnet for testnet, and keeps it from asking a public Horizon for the ledgers' pace. */
function pointStockAt({ networkPassphrase }, secondsApart = 5) {
  STELLAR_NETWORK_TO_PASSPHRASE.set(STOCK_NETWORK, networkPassphrase)
  const records = [1, 0].map((i) => ({
    closed_at: new Date(i * secondsApart * 1000).toISOString(),
  }))
  const page = { limit: () => page, order: () => page, call: async () => ({ records }) }
  Object.getPrototypeOf(getHorizonClient(STOCK_NETWORK)).ledgers = () => page
}

/** The stock facilitator with all its defaults, in the form that a seller takes. `key` must be funded. */
export function stockFacilitator(net, key) {
  pointStockAt(net)
  const signer = createEd25519Signer(key.secret, STOCK_NETWORK)
  const scheme = new FacilitatorScheme([signer], { rpcConfig: { url: net.rpcUrl } })
  const facilitator = new x402Facilitator().register(STOCK_NETWORK, scheme)
  return {
    verify: (payment, offer) => facilitator.verify(payment, offer),
    settle: (payment, offer) => facilitator.settle(payment, offer),
    getSupported: async () => facilitator.getSupported(),
  }
}

/** Serves on a free port of the loopback address. */
export async function serving(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1')
  await once(server, 'listening')
  const close = () => {
    server.closeAllConnections()
    return once(server.close(), 'close')
  }
  return { url: `http://127.0.0.1:${server.address().port}`, close }
}

/**
 * The stock seller. `/paid` answers with what it was sent, and `offer` can be changed at any time.
 * `facilitator` is a URL, or what `stockFacilitator` returns.
 */
export async function stockSeller(facilitator, { network = STOCK_NETWORK, ...given }) {
  const offer = { ...given }
  const client =
    typeof facilitator === 'string' ? new HTTPFacilitatorClient({ url: facilitator }) : facilitator
  // This release of the scheme is older than the fields that the seller's core asks of it.
  const scheme = Object.assign(new SellerScheme(), {
    defaultAssetTransferMethod: 'default',
    paymentFlows: {
      default: { supported: ['authorization', 'upfront'], default: 'authorization' },
    },
  })
  const accepts = {
    scheme: 'exact',
    network,
    payTo: () => offer.payTo,
    price: () => ({ asset: offer.asset, amount: String(offer.amount) }),
  }
  const seller = new x402ResourceServer(client).register(network, scheme)
  const app = express()
    .use(paymentMiddleware({ '/paid': { accepts } }, seller))
    .all('/paid', express.raw({ type: () => true }), (request, response) => {
      response.json({ goods: true, body: request.body?.toString('hex') ?? '' })
    })
  const { url, close } = await serving(app)
  return { url: `${url}/paid`, offer, close }
}

/** A `G…` account's scheme for the stock client, on the localnet's node. */
export function stockPayer(net, key) {
  pointStockAt(net)
  // It makes a second client of the node, and does not tell that one to allow HTTP.
  const stockSdk = createRequire(createRequire(import.meta.url).resolve('@x402/stellar'))
  const { AssembledTransaction } = stockSdk('@stellar/stellar-sdk').contract
  const { build } = AssembledTransaction
  AssembledTransaction.build = (options) =>
    build.call(AssembledTransaction, { ...options, allowHttp: true })
  return new PayerScheme(createEd25519Signer(key.secret, STOCK_NETWORK), { url: net.rpcUrl })
}
