// An agent, with what its operator allows it to buy.
import type { Account } from '@starlatch/client'
import { caip2Name, quote, StarlatchError } from '@starlatch/core'
import { recallHolds } from './kept-holds.ts'
import { capsOf, type MaxPrice, type Terms } from './offer.ts'
import type { Purchase } from './purchase.ts'
import { memoryStore, type PurchaseStore } from './store.ts'

/** What `payingFetch` and `x402Scheme` both take. */
export interface BuyOptions {
  /** The most to pay for one request, such as `{ USDC: '0.50' }`. A token that is not listed is never paid. */
  readonly maxPrice: MaxPrice
  /** The CAIP-2 name that the agent's network goes by. By default `stellar:pubnet`, `stellar:testnet` or `stellar:localnet`. */
  readonly network?: string
  /** Keeps what has been paid, what sellers hold, and the count of rent calls past a restart. By default, memory. */
  readonly store?: PurchaseStore
  /**
   * Is told of each purchase: once before a payment is handed over, and again with its result, under
   * the same `id`. If it throws the first time, the payment is not handed over.
   */
  onPurchase?(purchase: Purchase): unknown
  /** The most transactions in a day that pay an account's rent before a purchase. 10 by default, and 0 turns them off. */
  readonly rentCallsPerDay?: number
}

export interface Buyer extends Terms, Pick<BuyOptions, 'onPurchase'> {
  readonly agent: Account
  readonly store: PurchaseStore
  readonly rentCallsPerDay: number
}

const OPTIONS = ['maxPrice', 'network', 'store', 'onPurchase', 'rentCallsPerDay']

const invalid = (why: string) => new StarlatchError('INVALID_INPUT', why)

/** Checks the options, without asking a node. */
export function buyerOf(agent: Account, options: BuyOptions): Buyer {
  if (!agent?.client || !agent.signers?.length)
    throw invalid('Give the agent first, as `connectAgent` returns it.')
  const { client } = agent
  const caps = capsOf(client, options?.maxPrice)
  // An option that is misspelt could be a limit that the caller believes in.
  const stray = Object.keys(options).find((name) => !OPTIONS.includes(name))
  if (stray !== undefined) throw invalid(`There is no option ${quote(stray)} for buying.`)
  const { store, onPurchase, rentCallsPerDay = 10 } = options
  if (!Number.isInteger(rentCallsPerDay) || rentCallsPerDay < 0 || rentCallsPerDay > 1000)
    throw invalid('`rentCallsPerDay` is a whole number from 0 to 1,000.')
  const network = caip2Name(client.networkPassphrase, options.network)
  // So that `getGrants` is right before the first purchase too. That purchase reports a store that fails.
  if (store) recallHolds(agent, store).catch(() => undefined)
  return {
    agent,
    caps,
    network,
    // The default belongs to the chain, which can be reset while a buyer lives.
    get store() {
      return store ?? memoryStore(client)
    },
    onPurchase,
    rentCallsPerDay,
  }
}
