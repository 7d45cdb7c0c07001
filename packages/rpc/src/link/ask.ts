// The one way in which anything asks a node.
import * as z from 'zod/mini'
import { type Network, nodeFault } from '../transport/rpc.ts'
import { ChainView } from './chain-view.ts'
import { type Link, linkOf } from './link.ts'
import { Behind } from './pool.ts'

/** A node calls itself unhealthy when it is 30 s behind, which is this many ledgers of 5 s. */
export const CATCH_UP_LEDGERS = 6
const MIN_CATCH_UP_MS = 3000
/** How far apart the nodes behind one URL are taken to be. */
export const USUAL_LAG_LEDGERS = 2

/** Answers about the state of one ledger. Only those can be too old to act on. */
const STATE_METHODS = ['getLedgerEntries', 'simulateTransaction']

/** A number of seconds, which some methods write as text. */
export const seconds = z.pipe(
  z.union([z.int(), z.string().check(z.regex(/^\d{1,15}$/))]),
  z.transform(Number),
)

/** A field that a newer node may give another form, without which the answer still serves. */
export const lenient = <T>(shape: z.ZodMiniType<T>) => z.catch(z.optional(shape), undefined)

const place = z.object({
  latestLedger: z.int(),
  latestLedgerCloseTime: lenient(seconds),
  localnet: lenient(z.object({ epoch: z.string(), ledgerMs: z.number(), isLatest: z.boolean() })),
})

/** How long a node that is behind is waited for. */
export const catchUpMs = ({ intervalMs }: ChainView): number =>
  Math.max(CATCH_UP_LEDGERS * intervalMs, MIN_CATCH_UP_MS)

export interface AskOptions<T> {
  /** Refuses an answer from before this ledger. For state it is the newest ledger seen. */
  readonly minLedger?: number
  /** Picks out answers that are true whichever ledger they come from. */
  isTimeless?(answer: T): boolean
  /** Called each time that the request goes out. */
  onTry?(): void
}

/**
 * Calls a method and checks the shape of its result. It tries again, on any of the network's nodes,
 * while that may help. Every fault is `NODE_UNAVAILABLE`.
 */
export function ask<T>(
  network: Network,
  method: string,
  params: object | undefined,
  shape: z.ZodMiniType<T>,
  options: AskOptions<T> = {},
): Promise<T> {
  const link = linkOf(network)
  const { chain } = link
  const isState = STATE_METHODS.includes(method)
  // The floor as it is now. Requests that are out together would else keep outdating each other.
  const { minLedger = isState ? chain.floor : 0 } = options
  return link.pool({
    method,
    catchUp: { withinMs: catchUpMs(chain), everyMs: Math.max(chain.intervalMs / 5, 50) },
    async run(rpc) {
      options.onTry?.()
      const result = await rpc.request(method, params)
      const parsed = shape.safeParse(result)
      if (!parsed.success)
        throw nodeFault(`gave ${method} an answer of the wrong shape.`, parsed.error)
      const { data: at } = place.safeParse(result)
      if (!at) return parsed.data
      learn(link, at)
      const isOld = link.chain === chain && at.latestLedger < minLedger
      if (isOld && !options.isTimeless?.(parsed.data)) {
        const what = `is at ledger ${at.latestLedger}, and did not catch up with ledger ${minLedger} in time.`
        throw new Behind(nodeFault(what), at.latestLedger < chain.floor - USUAL_LAG_LEDGERS)
      }
      if (isState || method === 'getHealth') link.chain.raise(at.latestLedger)
      return parsed.data
    },
  })
}

function learn(link: Link, at: z.infer<typeof place>): void {
  const { latestLedger, latestLedgerCloseTime: closeTime, localnet } = at
  const epoch = link.chain.localnet?.epoch
  const isOtherChain =
    epoch && localnet
      ? epoch !== localnet.epoch
      : closeTime !== undefined && link.chain.isContradictedBy(latestLedger, closeTime)
  if (isOtherChain) link.chain = new ChainView()
  link.chain.localnet = localnet ?? link.chain.localnet
  if (closeTime !== undefined) link.chain.date(latestLedger, closeTime)
}
