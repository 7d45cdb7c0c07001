// What a transaction offers to pay. Both parts are ceilings: a ledger charges the lowest bid that it
// took, and gives back the rent that did not fall due. So headroom costs nothing unless it is needed.
import { formatAmount, StarlatchError } from '@starlatch/core'
import * as xdr from '@stellar/stellar-sdk/xdr'
import * as z from 'zod/mini'
import { ask, lenient } from '../link/ask.ts'
import { cached } from '../link/cached.ts'
import { ledgerIntervalMs } from '../link/link.ts'
import { networkSettings } from '../read/settings.ts'
import { isNodeFault, type Network } from '../transport/rpc.ts'

/** In stroops: the least that a ledger takes for one operation. */
export const BASE_FEE = 100
/** A surge can begin in the very ledger that a transaction is sent for. */
const MIN_FIRST_BID = 10 * BASE_FEE
const HEADROOM = 2
/** The network replaces a waiting transaction only for ten times its bid. */
const RAISE_FACTOR = 10

/** OpenZeppelin's code and the asset contract extend an entry by a day at a time. Some time to land is added. */
const RENT_STEP_LEDGERS = 18_000
/** More than an account's rule, signer or balance takes. Entries that are written count at their real size too. */
const USUAL_ENTRY_BYTES = 512

/** In stroops. */
export interface Price {
  /** The most that the resources may cost, rent included. */
  readonly resourceFee: number
  /** What it bids for a place in a ledger, for each operation. */
  readonly bid: number
  /** 1 if absent. */
  readonly operations?: number
}

/** A fee bump counts as one more operation, and any transaction may need one. */
const bidsIn = ({ operations = 1 }: Pick<Price, 'operations'>) => operations + 1

/** The most that it can cost. The resource fee is in it once. */
export const feeOf = (price: Price): number => price.resourceFee + bidsIn(price) * price.bid

const highestBid = (price: Price, maxFee: number) =>
  Math.floor((maxFee - price.resourceFee) / bidsIn(price))

export const xlm = (stroops: number | bigint): string => `${formatAmount(BigInt(stroops), 7)} XLM`

export function assertFeeWithin(fee: number, maxFee: number): void {
  if (fee > maxFee) {
    throw new StarlatchError(
      'FEE_TOO_HIGH',
      `The fee would be up to ${xlm(fee)}, and the cap is ${xlm(maxFee)}.`,
    )
  }
}

const fee = lenient(z.pipe(z.string().check(z.regex(/^\d{1,15}$/)), z.transform(Number)))
const window = z.object({ p90: fee, p95: fee, p99: fee, max: fee })
const reply = z.object({ sorobanInclusionFee: window, inclusionFee: window })

const feeStats = cached((network) => ask(network, 'getFeeStats', undefined, reply))

/**
 * The statistics cover 50 ledgers, so a surge that has just begun shows only at their top. Classic
 * operations and contract operations compete for separate parts of a ledger.
 */
export async function wantedBid(network: Network, { isClassic = false } = {}): Promise<number> {
  // Without them a low bid is raised later, which is better than not to pay.
  const stats = await feeStats(network, ledgerIntervalMs(network)).catch((error) =>
    isNodeFault(error) ? undefined : Promise.reject(error),
  )
  const recent = Object.values((isClassic ? stats?.inclusionFee : stats?.sorobanInclusionFee) ?? {})
  return Math.max(MIN_FIRST_BID, ...recent.map((paid = 0) => HEADROOM * paid))
}

/**
 * A node simulates in its latest ledger. By the time that the transaction lands, any entry that it
 * touches may have come due for its next day of rent.
 */
export async function rentAllowance(
  network: Network,
  { resources }: xdr.SorobanTransactionData,
): Promise<number> {
  const { rentPerByteLedger, extensionFee } = await networkSettings(network)
  const { readOnly, readWrite } = resources.footprint
  const entries = [...readOnly, ...readWrite].filter(
    (key) => key.type === 'contractData' && key.contractData.durability.name === 'persistent',
  ).length
  const bytes = entries > 0 ? entries * USUAL_ENTRY_BYTES + resources.writeBytes : 0
  return Math.ceil(bytes * rentPerByteLedger * RENT_STEP_LEDGERS + entries * extensionFee)
}

/** The least that a transaction can be sent for. */
export const leastPrice = (
  data: xdr.SorobanTransactionData | undefined,
  operations = 1,
): Price => ({
  resourceFee: Number(data?.resourceFee ?? 0),
  bid: BASE_FEE,
  operations,
})

/** Adds to the least price as much of the headroom as the cap allows. It throws if even that least is too much. */
export function priceWithin(
  least: Price,
  headroom: { readonly bid: number; readonly rent: number },
  maxFee: number,
): Price {
  assertFeeWithin(feeOf(least), maxFee)
  const bid = Math.min(headroom.bid, highestBid(least, maxFee))
  // The rent is signed into the transaction for good. Half of the room stays free for higher bids.
  const room = Math.floor((maxFee - feeOf({ ...least, bid })) / 2)
  return { ...least, bid, resourceFee: least.resourceFee + Math.min(headroom.rent, room) }
}

/** The next bid, or `undefined` if the cap allows none. `neededFee` is the whole fee that a node asked for. */
export function raisedBid(price: Price, maxFee: number, neededFee = 0): number | undefined {
  const wanted = Math.max(RAISE_FACTOR * price.bid, HEADROOM * highestBid(price, neededFee))
  const bid = Math.min(wanted, highestBid(price, maxFee))
  return bid > price.bid ? bid : undefined
}

/** The same resources, with another ceiling on their fee. */
export const withResourceFee = (data: xdr.SorobanTransactionData, resourceFee: number) =>
  new xdr.SorobanTransactionData({ ...data, resourceFee: BigInt(resourceFee) })
