// What the tests of x402 share.
import { createClient } from '@starlatch/client'
import { buildTransaction, envelopeOf, invokeOperation, NOBODY } from '@starlatch/rpc'
import { xdr } from '@stellar/stellar-sdk'
import { HTTPFacilitatorClient } from '@x402/core/server'

export { STOCK_NETWORK, serving, stockFacilitator, stockPayer, stockSeller } from './stock-x402.ts'

/** A client as a new process would have it. Clients of one node's URL share what they know, so it has a transport of its own. */
export const freshClient = (net) =>
  createClient({ url: net.url, rpc: { request: (...call) => net.rpc.request(...call) } })

/** A signed call as a buyer sends it: an unsigned envelope. `changes` are fields of its transaction. */
export function envelopeWith({ func, auth }, changes = {}) {
  const operations = [invokeOperation(func, auth)]
  const tx = buildTransaction({ source: NOBODY, sequence: 1n, fee: 100, operations })
  return envelopeOf(new xdr.Transaction({ ...tx, ...changes })).toXdr('base64')
}

/** The body that a seller sends to `/verify` and `/settle`. */
export function facilitatorRequest(transaction, { amount, ...offer }) {
  const terms = {
    scheme: 'exact',
    network: 'stellar:localnet',
    maxTimeoutSeconds: 300,
    extra: { areFeesSponsored: true },
    amount: String(amount),
    ...offer,
  }
  const paymentPayload = { x402Version: 2, accepted: terms, payload: { transaction } }
  return { x402Version: 2, paymentPayload, paymentRequirements: terms }
}

/** A server's facilitator, through the stock seller's client. Each function takes a request's body. */
export function facilitatorAt({ url }) {
  const client = new HTTPFacilitatorClient({ url: `${url}/v1/x402` })
  return {
    verify: (body) => client.verify(body.paymentPayload, body.paymentRequirements),
    settle: (body) => client.settle(body.paymentPayload, body.paymentRequirements),
  }
}
