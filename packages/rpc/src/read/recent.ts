// Evidence that state is recent, for when another tab or process may have changed it a moment ago.
// What this process has seen is no help there, so it waits for a ledger that closes after now.
import { type ErrorCode, formatDuration, StarlatchError } from '@starlatch/core'
import { CATCH_UP_LEDGERS, catchUpMs, USUAL_LAG_LEDGERS } from '../link/ask.ts'
import { linkOf, noteLedger, seenLedger } from '../link/link.ts'
import { elapsedMs, pause } from '../link/waiting.ts'
import { isNodeFault, type Network, nodeFault } from '../transport/rpc.ts'
import { type Health, healthOf } from './health.ts'
import { networkSettings } from './settings.ts'

/** A node is healthy for 30 s after its latest ledger closed. The rest is for clocks that differ. */
const MAX_HEALTHY_AGE_SECONDS = 45

/** How long ago a node's latest ledger closed, by this device's clock. */
const ageOf = ({ latestLedgerCloseTime: closeTime = Infinity }: Health) =>
  Date.now() / 1000 - closeTime

/** How many ledgers may have closed since a node's latest, if the clock can be believed. */
function ledgersSince(network: Network, health: Health): number | undefined {
  const age = ageOf(health)
  if (age < 0 || age > MAX_HEALTHY_AGE_SECONDS) return undefined
  return Math.floor((age * 1000) / linkOf(network).chain.intervalMs)
}

/** Waits until a ledger has been seen. All who wait share their calls to the node. */
async function reach(network: Network, target: number): Promise<void> {
  const { chain } = linkOf(network)
  const dueInMs = (target - chain.floor) * chain.intervalMs
  const deadline = elapsedMs() + dueInMs + catchUpMs(chain)
  const everyMs = chain.intervalMs / 3
  while (chain.floor < target && linkOf(network).chain === chain) {
    if (elapsedMs() > deadline)
      throw nodeFault(`stays at ledger ${chain.floor}, so its state is not known to be recent.`)
    await pause(everyMs)
    await healthOf(network, everyMs)
  }
}

/**
 * Once this resolves, reads show all that had landed when it was called. It takes about two ledgers,
 * and throws if the node does not get there. Use it before a decision that cannot be taken back.
 */
export async function awaitRecentState(network: Network): Promise<void> {
  const [health] = await Promise.all([healthOf(network, 0), networkSettings(network)])
  if (linkOf(network).chain.localnet?.isLatest) return
  const age = ageOf(health)
  // A localnet may have been given a clock of its own.
  if (age > MAX_HEALTHY_AGE_SECONDS && health.nextLedgerCloseTime === undefined) {
    throw nodeFault(
      `has no ledger newer than ${formatDuration(Math.round(age))}, by this device's clock. Either the node is behind, or the clock is fast.`,
    )
  }
  // The clock may be slow by a little, so it can add to the usual lag and never take from it.
  const byClock = ledgersSince(network, health) ?? CATCH_UP_LEDGERS
  await reach(network, health.latestLedger + Math.max(byClock, USUAL_LAG_LEDGERS))
}

/** Refusals that a node would cause by not having seen something yet. */
const ABSENCES: readonly ErrorCode[] = [
  'ACCOUNT_NOT_FOUND',
  'RULE_NOT_FOUND',
  'SIGNER_NOT_IN_RULE',
  'INSUFFICIENT_BALANCE',
  'PAYER_UNFUNDED',
  'SIGNING_KEY_UNFUNDED',
  'UNKNOWN_CODE',
  'UNSAFE_CHANGE',
]

/** Whether a refusal says that something is not there, which a moment later it may be. */
export const isAbsence = ({ code, failure }: Pick<StarlatchError, 'code' | 'failure'>): boolean =>
  ABSENCES.includes(code) || failure?.error === 'Error(Storage, MissingValue)'

/**
 * Waits for the ledger that is probably the network's newest, and says whether another look could
 * help. A wrong guess costs a refusal and no money, so it waits less than `awaitRecentState`.
 */
async function caughtUp(network: Network, sinceMs: number): Promise<boolean> {
  const { localnet } = linkOf(network).chain
  if (localnet?.isLatest) return false
  try {
    const health = await healthOf(network, elapsedMs() - sinceMs)
    const byClock = ledgersSince(network, health) ?? USUAL_LAG_LEDGERS
    // The localnet's friendbot closes ledgers out of turn, which no clock shows.
    const least = localnet && health.nextLedgerCloseTime === undefined ? USUAL_LAG_LEDGERS : 0
    await reach(network, health.latestLedger + Math.max(byClock, least))
    return true
  } catch (error) {
    if (isNodeFault(error)) return false
    throw error
  }
}

export interface ConfirmOptions {
  /** Which refusals lag could have caused. By default, those that say that something is not there. */
  isDoubtful?(refusal: StarlatchError): boolean
  /** For where a false refusal would leave a key alive: it stands only on state that is proven recent. */
  readonly needsProof?: boolean
}

/**
 * Runs `attempt`, which must change nothing. If it is refused because something is not there, such
 * as an account, a rule or money, it runs once more on state that has caught up.
 */
export async function confirmingAbsence<T>(
  network: Network,
  attempt: () => Promise<T>,
  { isDoubtful = isAbsence, needsProof = false }: ConfirmOptions = {},
): Promise<T> {
  const seen = seenLedger(network)
  const startMs = elapsedMs()
  try {
    return await attempt()
  } catch (refusal) {
    if (!(refusal instanceof StarlatchError) || isNodeFault(refusal) || !isDoubtful(refusal))
      throw refusal
    if (needsProof) await awaitRecentState(network)
    else if (!(await caughtUp(network, startMs))) throw refusal
    if (seenLedger(network) === seen) throw refusal
    return attempt()
  }
}

/**
 * Has reads wait for a ledger that a server says it has seen. The server may lie, and must not be able
 * to stall us, so a ledger that is further ahead of our node than the usual lag is ignored.
 */
export async function followHint(network: Network, sequence: number | undefined): Promise<void> {
  if (sequence === undefined || sequence <= seenLedger(network)) return
  const health = await healthOf(network, 0).catch(() => undefined)
  const isNear = health && sequence <= health.latestLedger + USUAL_LAG_LEDGERS
  if (isNear && !linkOf(network).chain.localnet?.isLatest) noteLedger(network, sequence)
}
