// Pages through the node's events.

import { lastEventId, ledgerOfEvent, read, readXdr, sc } from '@starlatch/core'
import { ask, type Network, nodeFault } from '@starlatch/rpc'
import * as xdr from '@stellar/stellar-sdk/xdr'
import * as z from 'zod/mini'

export const ACCOUNT_EVENTS = [
  'context_rule_added',
  'context_rule_meta_updated',
  'context_rule_removed',
  'signer_registered',
  'signer_added',
  'signer_removed',
  'executable_update',
]
export const POLICY_EVENTS = [
  'permissions_granted',
  'permissions_changed',
  'permissions_revoked',
  'allowance_spent',
  'spending_limit_installed',
  'spending_limit_changed',
  'spending_limit_uninstalled',
  'spending_limit_enforced',
]
const TOKEN_EVENTS = ['transfer', 'mint', 'burn', 'clawback']

/** A node takes five filters of five topics each. */
const topics = [...ACCOUNT_EVENTS, ...POLICY_EVENTS, ...TOKEN_EVENTS].map((name) => [
  sc.symbol(name).toXdr('base64'),
  '**',
])
const filters = Array.from({ length: Math.ceil(topics.length / 5) }, (_, i) => ({
  topics: topics.slice(5 * i, 5 * i + 5),
}))

const PAGE_SIZE = 1000
/** The most that a node gives, unless its operator has changed that. */
const MAX_PAGE_SIZE = 10_000
/** In ledgers. The most is what a node looks at in one request. */
const [FIRST_SPAN, MAX_SPAN] = [16, 10_000]

export interface ChainEvent {
  readonly id: string
  readonly ledger: number
  readonly time: string
  readonly hash: string
  readonly contract: string
  readonly name: string
  /** Those after the name. */
  readonly topics: readonly xdr.ScVal[]
  readonly value: xdr.ScVal
}

const eventId = z.string().check(z.regex(/^\d{19}-\d{10}$/))

const reply = z.object({
  latestLedger: z.int(),
  cursor: eventId,
  events: z.nullish(
    z.array(
      z.object({
        id: eventId,
        ledger: z.int(),
        ledgerClosedAt: z.string(),
        txHash: z.string(),
        contractId: z.string(),
        topic: z.array(z.string()),
        value: z.string(),
        inSuccessfulContractCall: z.optional(z.boolean()),
      }),
    ),
  ),
})

/** The first ledger that can still hold events after the cursor. */
export function ledgerAfter(cursor: string): number {
  const ledger = ledgerOfEvent(cursor)
  return cursor >= lastEventId(ledger) ? ledger + 1 : ledger
}

interface Page {
  readonly events: readonly ChainEvent[]
  readonly cursor: string
}

/**
 * Returns a function that gives the events after a cursor, in order, and the cursor after them, which
 * never moves back.
 *
 * A node sorts all the events of the span that it is asked for before it cuts a page, so on a busy
 * network a wide span times out. Each request names a span that should about fill a page. A request
 * with a cursor cannot name one, so a page ends with a whole ledger where it can.
 */
export function eventPager(network: Network): (cursor: string) => Promise<Page> {
  let span = FIRST_SPAN
  return async (cursor) => {
    const start = ledgerAfter(cursor)
    const page = await eventPage(network, cursor, span).catch((error) => {
      span = Math.ceil(span / 4)
      throw error
    })
    const whole = ledgerAfter(page.cursor) - start
    const end = lastEventId(start + whole - 1)
    if (page.cursor === end) {
      if (whole === span && page.events.length < PAGE_SIZE / 2) span = Math.min(2 * span, MAX_SPAN)
      return page
    }
    span = Math.max(1, whole)
    return whole > 0 ? { events: page.events.filter(({ id }) => id <= end), cursor: end } : page
  }
}

async function replyAfter(network: Network, cursor: string, span: number) {
  const get = (from: object) => ask(network, 'getEvents', { ...from, filters }, reply)
  // A node refuses a cursor in a ledger that it has dropped, even at that ledger's very end.
  const startLedger = ledgerAfter(cursor)
  if (startLedger > ledgerOfEvent(cursor))
    return get({ startLedger, endLedger: startLedger + span, pagination: { limit: PAGE_SIZE } })
  // This ledger has more than a page. All of it at once is less work for the node than a cursor's span.
  const whole = await get({
    startLedger,
    endLedger: startLedger + 1,
    pagination: { limit: MAX_PAGE_SIZE },
  }).catch(() => undefined)
  return whole && whole.cursor > cursor
    ? { ...whole, events: whole.events?.filter(({ id }) => id > cursor) }
    : get({ pagination: { cursor, limit: PAGE_SIZE } })
}

async function eventPage(network: Network, cursor: string, span: number): Promise<Page> {
  const page = await replyAfter(network, cursor, span)
  const listed = page.events ?? []
  if (
    page.cursor < cursor ||
    listed.some(({ id }, i) => id <= (listed[i - 1]?.id ?? cursor) || id > page.cursor)
  ) {
    throw nodeFault('gave events that are out of order.')
  }
  const events = listed.flatMap(
    ({
      id,
      ledger,
      ledgerClosedAt,
      txHash,
      contractId,
      topic,
      value,
      inSuccessfulContractCall,
    }) => {
      // Anyone's contract can publish a value that we cannot decode. That must not stop the index.
      const decoded = read.attempt(() =>
        [...topic, value].map((text) => readXdr(xdr.ScVal, text, 'An event')),
      )
      const name = read.attempt(() => read.symbol(decoded?.[0]))
      if (!decoded || !name || inSuccessfulContractCall === false) return []
      const time = new Date(Date.parse(ledgerClosedAt) || 0).toISOString()
      return {
        id,
        ledger,
        time,
        hash: txHash,
        contract: contractId,
        name,
        topics: decoded.slice(1, -1),
        value: decoded.at(-1) as xdr.ScVal,
      }
    },
  )
  return { events, cursor: page.cursor }
}
