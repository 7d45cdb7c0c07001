import { lastEventId, ledgerOfEvent } from '@starlatch/core'
import { StrKey } from '@stellar/stellar-sdk/base'
import * as xdr from '@stellar/stellar-sdk/xdr'
import * as z from 'zod/mini'
import type { EventRecord } from '../chain/events.ts'
import { decoded, ledgerRange, method, RpcError } from './method.ts'

/** One request looks at no more ledgers than this, and its cursor says where to go on. */
const LEDGER_SCAN_LIMIT = 10_000

const list = <T>(item: z.ZodMiniType<T>) => z.nullish(z.array(item).check(z.maxLength(5)))

const topicFilter = z.array(z.string()).check(
  z.refine((segments) => {
    const fixed = segments.at(-1) === '**' ? segments.slice(0, -1) : segments
    return (
      segments.length > 0 &&
      fixed.length <= 4 &&
      fixed.every((text) => text === '*' || decoded(xdr.ScVal, text))
    )
  }),
)

const eventFilter = z.object({
  type: z.nullish(z.string().check(z.regex(/^((contract|system)(,(contract|system))*)?$/))),
  contractIds: list(z.string().check(z.refine(StrKey.isValidContract))),
  topics: list(topicFilter),
})

const shape = z.object({
  startLedger: z.nullish(z.uint32()),
  endLedger: z.nullish(z.uint32()),
  filters: list(eventFilter),
  pagination: z.nullish(
    z.object({
      cursor: z.nullish(z.string().check(z.regex(/^\d{1,19}-\d{1,10}$/))),
      limit: z.nullish(z.uint32().check(z.maximum(10_000))),
    }),
  ),
})

/** A real node reads a cursor's two parts as numbers, with or without their leading zeros. */
const padded = (_: string, toid: string, index: string) =>
  `${toid.padStart(19, '0')}-${index.padStart(10, '0')}`

export const getEvents = method(shape, (node, { startLedger, endLedger, filters, pagination }) => {
  const cursor = pagination?.cursor?.replace(/(\d+)-(\d+)/, padded)
  if (cursor && (startLedger || endLedger))
    throw new RpcError('invalidParams', 'ledger ranges and cursor cannot both be set')
  const start = cursor ? ledgerOfEvent(cursor) : startLedger
  if (!start) throw new RpcError('invalidParams', 'startLedger must be positive')
  const range = ledgerRange(node)
  if (start < range.oldestLedger || start > range.latestLedger) {
    throw new RpcError(
      'invalidRequest',
      `startLedger must be within the ledger range: ${range.oldestLedger} - ${range.latestLedger}`,
    )
  }

  const end = Math.min(start + LEDGER_SCAN_LIMIT, range.latestLedger + 1, endLedger || Infinity)
  const limit = pagination?.limit || 100
  const events: EventRecord[] = []
  for (const event of node.store.events(cursor ?? lastEventId(start - 1), end)) {
    if (!filters?.length || filters.some((filter) => matches(filter, event))) events.push(event)
    if (events.length === limit) return { events, cursor: event.id, ...range }
  }
  return { events, cursor: lastEventId(end - 1), ...range }
})

const matches = ({ type, contractIds, topics }: z.infer<typeof eventFilter>, event: EventRecord) =>
  (!type || type.split(',').includes(event.type)) &&
  (!contractIds?.length || contractIds.includes(event.contractId)) &&
  (!topics?.length || topics.some((segments) => matchesTopic(segments, event.topic)))

/** `*` stands for one segment, and a final `**` for any number. */
function matchesTopic(segments: string[], topic: string[]): boolean {
  const isOpen = segments.at(-1) === '**'
  const fixed = isOpen ? segments.slice(0, -1) : segments
  return (
    (isOpen ? topic.length >= fixed.length : topic.length === fixed.length) &&
    fixed.every((segment, i) => segment === '*' || segment === topic[i])
  )
}
