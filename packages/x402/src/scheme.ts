// The same buyer, in the form that `x402Client` from `@x402/core` registers. The types are written
// out here, so that nobody has to install that package to use this one.
import type { Account } from '@starlatch/client'
import { ASSET_DECIMALS } from '@starlatch/rpc'
import { type Payment, startPurchase } from './buy.ts'
import { type BuyOptions, buyerOf } from './buyer.ts'
import { assertVersion, wordIn } from './wire.ts'

/** A scheme for the stock `x402Client`. */
export interface X402Scheme {
  readonly scheme: 'exact'
  /** The name to register it under. */
  readonly network: `stellar:${string}`
  /** Signs a payment for one offer, or throws what `payingFetch` would. */
  createPaymentPayload(
    x402Version: number,
    requirements: object,
  ): Promise<{ x402Version: number; payload: { transaction: string } }>
  /** The stock client refuses a token that this does not know. It knows those of `maxPrice`. */
  findDefaultAsset(asset: string): { asset: string; decimals: number; symbol: string } | undefined
  /** Through these the stock client tells a purchase's URL and the seller's answer. */
  readonly schemeHooks: {
    onBeforePaymentCreation(context: {
      readonly paymentRequired: { readonly resource?: { readonly url?: string } }
      readonly selectedRequirements: object
    }): Promise<void>
    onPaymentResponse(context: {
      readonly paymentPayload: { readonly payload: Readonly<Record<string, unknown>> }
      readonly settleResponse?: unknown
      readonly paymentRequired?: unknown
    }): Promise<void>
  }
}

/** Payments whose answer may still come. One whose answer is lost stays until it is pushed out. */
const MAX_AWAITED = 1000

/**
 * Lets the stock `x402Client` pay from a Starlatch account, under the same checks as `payingFetch`.
 * A scheme sees no request, so `Idempotency-Key` and redirects are left to whatever makes the requests.
 *
 * @example
 * const scheme = x402Scheme(agent, { maxPrice: { USDC: '0.50' } })
 * const client = new x402Client().register(scheme.network, scheme)
 */
export function x402Scheme(agent: Account, options: BuyOptions): X402Scheme {
  const buyer = buyerOf(agent, options)
  const urls = new WeakMap<object, string | undefined>()
  const awaited = new Map<unknown, Payment>()
  return {
    scheme: 'exact',
    network: buyer.network,

    async createPaymentPayload(x402Version, requirements) {
      assertVersion(x402Version)
      const payment = await startPurchase(buyer, {
        url: urls.get(requirements),
        accepts: [requirements],
      })
      const { transaction } = payment
      awaited.set(transaction, payment)
      if (awaited.size > MAX_AWAITED) awaited.delete(awaited.keys().next().value)
      return { x402Version, payload: { transaction } }
    },

    findDefaultAsset(asset) {
      const cap = buyer.caps.find(({ address }) => address === asset)
      // A token that is given by its address alone is paid only if it proves to be a Stellar asset.
      const { decimals = ASSET_DECIMALS, symbol = asset } = cap?.token ?? {}
      return cap && { asset, decimals, symbol }
    },

    schemeHooks: {
      async onBeforePaymentCreation({ paymentRequired, selectedRequirements }) {
        const url = paymentRequired.resource?.url
        urls.set(selectedRequirements, typeof url === 'string' ? url : undefined)
      },
      async onPaymentResponse({ paymentPayload, settleResponse, paymentRequired }) {
        const { transaction } = paymentPayload.payload
        const payment = awaited.get(transaction)
        awaited.delete(transaction)
        await payment?.conclude(wordIn(settleResponse, paymentRequired))
      },
    },
  }
}
