// Pages through the node's events.

import { lastEventId, ledgerOfEvent } from '@starlatch/core'
import { ask, type Network, nodeFault } from '@starlatch/rpc'
import * as z from 'zod/mini'
import { type ChainEvent, chainEvent, eventIdShape, listedEvent } from './chain-event.ts'
import type { Scope } from './scope.ts'

const PAGE_SIZE = 1000
/** The most that a node gives, unless its operator has changed that. */
const MAX_PAGE_SIZE = 10_000
/** In ledgers. The most is what a node looks at in one request. */
const FIRST_SPAN = 16
const MAX_SPAN = 10_000

const reply = z.object({
  latestLedger: z.int(),
  cursor: eventIdShape,
  events: z.nullish(z.array(listedEvent)),
})

/** The first ledger that can still hold events after the cursor. */
export function ledgerAfter(cursor: string): number {
  const ledger = ledgerOfEvent(cursor)
  return cursor >= lastEventId(ledger) ? ledger + 1 : ledger
}

/** The ledgers that a node says it has, if it refused a request for being outside them. */
export function refusedRange(error: unknown): { oldest: number; latest: number } | undefined {
  if (!(error instanceof Error)) return undefined
  const found = /within the ledger range: (\d+) - (\d+)/.exec(error.message)
  return found ? { oldest: Number(found[1]), latest: Number(found[2]) } : refusedRange(error.cause)
}

export interface Page {
  readonly events: readonly ChainEvent[]
  /** Where the next page begins. It never moves back. */
  readonly cursor: string
  readonly latestLedger: number
}

/**
 * Returns a function that gives the events after a cursor, in order.
 *
 * A node sorts all the events of the span that it is asked for before it cuts a page, so on a busy
 * network a wide span times out. Each request names a span that should about fill a page. A request
 * with a cursor cannot name one, so a page ends with a whole ledger where it can.
 *
 * A node refuses a span that begins in a ledger which has not closed. So with `isAtEnd`, when no later
 * ledger is known, the request is by cursor: one call then says whether there is one, and what it holds.
 */
export function eventPager(network: Network, { filters }: Scope) {
  let span = FIRST_SPAN
  const get = (from: object) => ask(network, 'getEvents', { ...from, filters }, reply)
  const getByCursor = (cursor: string) => get({ pagination: { cursor, limit: PAGE_SIZE } })

  async function getBySpan(cursor: string) {
    const startLedger = ledgerAfter(cursor)
    if (startLedger > ledgerOfEvent(cursor))
      return get({ startLedger, endLedger: startLedger + span, pagination: { limit: PAGE_SIZE } })
    // This ledger has more than a page. All of it at once is less work for the node than a cursor's span.
    const whole = await get({
      startLedger,
      endLedger: startLedger + 1,
      pagination: { limit: MAX_PAGE_SIZE },
    }).catch(() => undefined)
    if (!whole || whole.cursor <= cursor) return getByCursor(cursor)
    const events = whole.events?.filter(({ id }) => id > cursor) ?? []
    // If even that is cut short, what is new may be only a part of one transaction.
    const isPart =
      whole.cursor < lastEventId(startLedger) && events[0]?.txHash === events.at(-1)?.txHash
    return isPart ? getByCursor(cursor) : { ...whole, events }
  }

  return async (cursor: string, { isAtEnd = false } = {}): Promise<Page> => {
    const page = await (isAtEnd ? getByCursor(cursor) : getBySpan(cursor))
      .then((answer) => pageOf(answer, cursor))
      .catch((error) => {
        if (!isAtEnd && !refusedRange(error)) span = Math.ceil(span / 4)
        throw error
      })
    const start = ledgerAfter(cursor)
    const whole = ledgerAfter(page.cursor) - start
    const end = lastEventId(start + whole - 1)
    if (page.cursor === end) {
      if (whole === span && page.events.length < PAGE_SIZE / 2) span = Math.min(2 * span, MAX_SPAN)
      return page
    }
    span = Math.max(1, whole)
    if (whole === 0) return wholeTransactions(page)
    return { ...page, events: page.events.filter(({ id }) => id <= end), cursor: end }
  }
}

/**
 * Leaves the last transaction of a page that ends inside a ledger to the next, since it may be cut
 * short. The events of a move or a batch are understood only together. No call's events fill a page.
 */
function wholeTransactions(page: Page): Page {
  const events = page.events.filter(({ hash }) => hash !== page.events.at(-1)?.hash)
  const last = events.at(-1)
  return last ? { ...page, events, cursor: last.id } : page
}

function pageOf({ events, cursor, latestLedger }: z.infer<typeof reply>, after: string): Page {
  const listed = events ?? []
  const isMisplaced = ({ id }: { id: string }, i: number) =>
    id <= (listed[i - 1]?.id ?? after) || id > cursor
  if (cursor < after || listed.some(isMisplaced))
    throw nodeFault('gave events that are out of order.')
  return { events: listed.flatMap((event) => chainEvent(event) ?? []), cursor, latestLedger }
}
