// Which ledger the network is at, and what time it is there.

import type { LedgerMoment } from '@starlatch/core'
import type * as xdr from '@stellar/stellar-sdk/xdr'
import * as z from 'zod/mini'
import { ask, lenient, seconds, USUAL_LAG_LEDGERS } from '../link/ask.ts'
import { cached } from '../link/cached.ts'
import { linkOf, perChain, seenLedger } from '../link/link.ts'
import { elapsedMs, endOfTurn } from '../link/waiting.ts'
import type { Network } from '../transport/rpc.ts'
import { type Entries, readEntries } from './ledger.ts'
import { networkSettings } from './settings.ts'

/** While ledgers keep their pace, one answer to `getHealth` dates this many of them. */
const DATED_LEDGERS = 4

const reply = z.object({
  oldestLedger: z.optional(z.int()),
  latestLedger: z.int(),
  latestLedgerCloseTime: lenient(seconds),
  /** Only the localnet says this, because it may close no ledger while it is idle. */
  nextLedgerCloseTime: lenient(seconds),
})

export type Health = z.infer<typeof reply> & { readonly askedAtMs: number }

async function askHealth(network: Network): Promise<Health> {
  const askedAtMs = elapsedMs()
  const minLedger = seenLedger(network) - USUAL_LAG_LEDGERS
  return { ...(await ask(network, 'getHealth', undefined, reply, { minLedger })), askedAtMs }
}

const unsent = perChain((): { health?: Promise<Health> } => ({}))

/** A node that has fallen 30 s behind fails `getHealth`, so its old state is never judged as current. */
export const healthOf = cached((network): Promise<Health> => {
  const slot = unsent(network)
  // Those who ask before the request goes out share it, however new an answer they need.
  slot.health ??= endOfTurn().then(() => {
    slot.health = undefined
    return askHealth(network)
  })
  return slot.health
})

/** Counts on from a health answer to the ledger after the newest that has been seen. */
function momentAfter(network: Network, health: Health): LedgerMoment {
  const { floor, intervalMs, ledgerSeconds } = linkOf(network).chain
  const ahead = Math.max(0, floor - health.latestLedger)
  const latestTime = health.latestLedgerCloseTime ?? Date.now() / 1000
  const nextTime = health.nextLedgerCloseTime ?? latestTime + intervalMs / 1000
  return {
    sequence: health.latestLedger + ahead + 1,
    time: Math.ceil(nextTime + (ahead * intervalMs) / 1000),
    ledgerSeconds,
  }
}

/** The ledger that a transaction sent now would land in. */
export async function nextLedger(network: Network): Promise<LedgerMoment> {
  const [health] = await Promise.all([healthOf(network, 0), networkSettings(network)])
  return momentAfter(network, health)
}

/** Whether about as many ledgers have been seen since a health answer as should have closed. */
function keepsPace(network: Network, { latestLedger, askedAtMs }: Health): boolean {
  const { floor, intervalMs, localnet } = linkOf(network).chain
  const seen = floor - latestLedger
  if (localnet?.isLatest) return seen === 0
  const due = (elapsedMs() - askedAtMs) / intervalMs
  return seen >= 0 && Math.abs(seen - due) <= USUAL_LAG_LEDGERS + 1
}

/**
 * Reads state, and gives the ledger to judge it in. The state is at most two ledgers older than a
 * healthy node's. `ledgerOf` says which ledger it is of.
 */
export async function withNextLedger<T>(
  network: Network,
  read: () => Promise<T>,
  ledgerOf: (state: T) => number,
): Promise<[T, LedgerMoment]> {
  const { intervalMs, localnet } = linkOf(network).chain
  // Its clock can be moved at any time, and asking costs nothing there.
  const maxAgeMs = localnet?.isLatest ? 0 : DATED_LEDGERS * intervalMs
  let [state, health] = await Promise.all([
    read(),
    healthOf(network, maxAgeMs),
    networkSettings(network),
  ])
  if (!keepsPace(network, health)) health = await healthOf(network, 0)
  // The two requests may have gone to different nodes. The second read waits for the newer one.
  if (ledgerOf(state) < health.latestLedger - USUAL_LAG_LEDGERS) state = await read()
  return [state, momentAfter(network, health)]
}

/** The ledgers whose transactions and events the node holds. */
export async function ledgerRange(network: Network): Promise<{ oldest: number; latest: number }> {
  const { oldestLedger = 1, latestLedger } = await healthOf(network, 0)
  return { oldest: oldestLedger, latest: latestLedger }
}

/** Reads entries that must be as current as `withNextLedger` has them, where no ledger's time is needed. */
export async function readCurrentEntries(
  network: Network,
  keys: readonly xdr.LedgerKey[],
): Promise<Entries> {
  const read = () => readEntries(network, keys)
  if (linkOf(network).chain.localnet?.isLatest) return read()
  const [entries] = await withNextLedger(network, read, ({ ledger }) => ledger)
  return entries
}
