// What it costs to get into each ledger. The rivals who drive the price up are only imagined.
import { StarlatchError } from '@starlatch/core'
import * as z from 'zod/mini'
import type { Store } from './store.ts'

export const BASE_FEE = 100

/** The prices of one ledger, in stroops for each operation. */
export interface Price {
  /** The least bid that gets into the ledger. All who get in pay this much. */
  readonly fee: number
  /** The least bid that may wait in the queue. */
  readonly queueFee: number
}

export const CALM: Price = { fee: BASE_FEE, queueFee: BASE_FEE }

/** A surge that a test asks for. */
export interface Surge {
  /** The inclusion fee for each operation, in stroops. 100 holds all surges off. */
  readonly fee: number
  /** How long it lasts, from the next ledger on. By default, until you ask for another. */
  readonly ledgers?: number
  /** A lower bid is `'refused'` at once, which is the default, or `'held'` until it is dropped. */
  readonly lowBids?: 'refused' | 'held'
}

const surgeShape = z.strictObject({
  fee: z.int32().check(z.minimum(BASE_FEE)),
  ledgers: z.optional(z.int32().check(z.minimum(0))),
  lowBids: z.optional(z.enum(['refused', 'held'])),
})

type Span = Price & { readonly first: number; readonly last: number }

/** More than the fee statistics of a lagging node look back. */
const KEPT_LEDGERS = 100

/** `usual` gives the price of a ledger for which no surge was asked. */
export function createMarket(store: Store, usual: (ledger: number) => Price) {
  // In the store, so that a revert takes them back.
  const spans = () => store.setting<Span[]>('surges') ?? []
  return {
    priceOf: (ledger: number): Price =>
      spans().find(({ first, last }) => first <= ledger && ledger <= last) ?? usual(ledger),

    /** Starts a surge in the next ledger, and ends the one asked for before. */
    force(surge: unknown): void {
      const { data } = surgeShape.safeParse(surge)
      if (!data) {
        throw new StarlatchError(
          'INVALID_INPUT',
          `A surge has a whole \`fee\` of at least ${BASE_FEE} stroops. It may have a whole number of \`ledgers\`, and \`lowBids\` of "refused" or "held".`,
        )
      }
      const { fee, ledgers = 2 ** 32, lowBids } = data
      const latest = store.latestLedger()?.sequence ?? 0
      const past = spans()
        .map((span) => ({ ...span, last: Math.min(span.last, latest) }))
        .filter(({ first, last }) => first <= last && last > latest - KEPT_LEDGERS)
      const queueFee = lowBids === 'held' ? BASE_FEE : fee
      const next: Span = { first: latest + 1, last: latest + ledgers, fee, queueFee }
      store.setSetting('surges', [...past, next])
    },
  }
}
