// An event, decoded as far as it can be. Anyone's contract, or a newer protocol, can publish a value
// that we cannot decode. That must neither stop the index nor hide the rest of the event.
import { read, readXdr, sc } from '@starlatch/core'
import * as xdr from '@stellar/stellar-sdk/xdr'
import * as z from 'zod/mini'

export const eventIdShape = z.string().check(z.regex(/^\d{19}-\d{10}$/))

/** An event as a node lists it. */
export const listedEvent = z.object({
  id: eventIdShape,
  ledger: z.int(),
  ledgerClosedAt: z.string(),
  txHash: z.string(),
  contractId: z.string(),
  topic: z.array(z.string()),
  value: z.string(),
  inSuccessfulContractCall: z.optional(z.boolean()),
})

export interface ChainEvent {
  readonly id: string
  readonly ledger: number
  readonly time: string
  readonly hash: string
  readonly contract: string
  readonly name: string
  /** Those after the name. */
  readonly topics: readonly (xdr.ScVal | undefined)[]
  /** The addresses with which the topics begin. One of a kind that we cannot read is empty. */
  readonly parties: readonly string[]
  readonly value: xdr.ScVal | undefined
}

const decode = (value: string | Uint8Array) =>
  read.attempt(() => readXdr(xdr.ScVal, value, 'An event'))

/** A value's first four bytes are its type. */
const SCV_ADDRESS = Buffer.of(0, 0, 0, 18)
const isAddress = (text: string) => Buffer.from(text, 'base64').subarray(0, 4).equals(SCV_ADDRESS)

/** A map's type, presence and length come before its first key. */
const MAP_HEAD_BYTES = 12
const I128_BYTES = 20
const AMOUNT_KEY = sc.symbol('amount').toXdr()

/** A token's map (CAP-67) begins with its amount, which can be read whatever follows it. */
function amountAlone(text: string): xdr.ScVal | undefined {
  const entry = Buffer.from(text, 'base64').subarray(MAP_HEAD_BYTES)
  if (!entry.subarray(0, AMOUNT_KEY.length).equals(AMOUNT_KEY)) return undefined
  return decode(entry.subarray(AMOUNT_KEY.length, AMOUNT_KEY.length + I128_BYTES))
}

/** `undefined` for an event with no name, or of a call that failed. */
export function chainEvent(listed: z.infer<typeof listedEvent>): ChainEvent | undefined {
  const [first = '', ...rest] = listed.topic
  const name = read.attempt(() => read.symbol(decode(first)))
  if (!name || listed.inSuccessfulContractCall === false) return undefined
  const topics = rest.map(decode)
  const firstOther = rest.findIndex((text) => !isAddress(text))
  return {
    id: listed.id,
    ledger: listed.ledger,
    time: new Date(Date.parse(listed.ledgerClosedAt) || 0).toISOString(),
    hash: listed.txHash,
    contract: listed.contractId,
    name,
    topics,
    parties: topics
      .slice(0, firstOther < 0 ? undefined : firstOther)
      .map((topic) => read.attempt(() => read.address(topic)) ?? ''),
    value: decode(listed.value) ?? amountAlone(listed.value),
  }
}

const LAST_INDEX = 2 ** 32 - 1

/**
 * An id for the `nth` thing that has no event of its own. It sorts just before the event's, and is the
 * same whenever the event is read.
 */
export function idBefore({ id }: ChainEvent, nth: number): string {
  const operation = BigInt(id.slice(0, 19))
  const index = Number(id.slice(20))
  const previous = index > 0 ? [operation, index - 1] : [operation - 1n, LAST_INDEX]
  const widths = [19, 10, 4]
  return [...previous, nth].map((part, i) => String(part).padStart(widths[i] ?? 0, '0')).join('-')
}
