// Pays the shared contracts' rent from the sponsor's account, so that no user's call has to restore them.
import { ledgersIn } from '@starlatch/core'
import {
  extension,
  networkSettings,
  quoteUpkeep,
  restoration,
  sendUpkeep,
  type Upkeep,
  xlm,
} from '@starlatch/rpc'
import type { ServerContext } from '../context.ts'
import { readSharedEntries } from '../ops/shared-entries.ts'
import { startWorker } from '../ops/worker.ts'
import { locked } from '../store/lock.ts'
import { addToCounter, dayOf, usedOn } from './budgets.ts'
import type { RelayerSettings } from './options.ts'

const DAY_SECONDS = 86_400
/** Long enough for an outage, or for an operator to notice a warning. */
const KEEP_SECONDS = 14 * DAY_SECONDS
/** Rent is paid a little at a time, so that a daily budget can bear it. */
const STEP_SECONDS = 2 * DAY_SECONDS
const LOOK_EVERY_MS = 6 * 3_600_000
/** How soon a read that failed is tried again. */
const RETRY_MS = 60_000

/** It does nothing without a `rentBudget`. `onPaid` is called when some life has grown. */
export function keepAlive(context: ServerContext, settings: RelayerSettings, onPaid: () => void) {
  const { client, db, logger, now } = context
  const { sponsor: payer, rentBudget, maxFee } = settings
  let nextLookAt = Number.NEGATIVE_INFINITY
  let isStopping = false

  /** What is due, the most urgent first. */
  async function due(): Promise<Upkeep[]> {
    const pace = await networkSettings(client)
    const { instanceKeys, instances, codeKeys, code } = await readSharedEntries(client)
    const lives = [
      ...codeKeys.map((key) => ({ key, entries: code })),
      ...instanceKeys.map((key) => ({ key, entries: instances })),
    ].map(({ key, entries }) => {
      // One that was never deployed is not ours to make.
      const liveUntil = entries.get(key)?.liveUntil ?? Number.POSITIVE_INFINITY
      return { key, left: liveUntil - entries.ledger }
    })
    // What is archived comes last. It costs months of rent at once, and must not take the others' days.
    const urgency = ({ left }: { left: number }) => (left > 0 ? left : Number.MAX_SAFE_INTEGER)
    return lives
      .filter(({ left }) => left < ledgersIn(KEEP_SECONDS, pace))
      .sort((a, b) => urgency(a) - urgency(b))
      .map(({ key, left }) =>
        left > 0 ? extension(key, left + ledgersIn(STEP_SECONDS, pace)) : restoration(key),
      )
  }

  /** Holds a quote and room for a surge against the budget, which all instances share. Resolves to 0 if it does not fit. */
  const hold = (day: number, quote: number) =>
    locked(db, 'relay', async (transaction) => {
      const left = rentBudget - (await usedOn(transaction, day)).rent
      const held = left < quote ? 0 : Math.min(left, quote + maxFee)
      await addToCounter(transaction, day, 'rent', held)
      return held
    })

  /** Says whether the budget had room. If the sending fails, all that was held stays spent, since it may be. */
  async function pay(upkeep: Upkeep): Promise<boolean> {
    const day = dayOf(now())
    const held = await hold(day, await quoteUpkeep(client, payer.publicKey, upkeep))
    if (held === 0) return false
    const fee = await sendUpkeep(client, upkeep, { payer, maxFee: BigInt(held) })
    await locked(db, 'relay', (transaction) => addToCounter(transaction, day, 'rent', fee - held))
    return true
  }

  const worker = startWorker('rent', RETRY_MS, logger, async () => {
    if (rentBudget === 0 || now() < nextLookAt) return false
    const all = await due()
    nextLookAt = now() + LOOK_EVERY_MS
    let paid = 0
    for (const upkeep of all) {
      if (isStopping) return false
      if (await pay(upkeep)) paid++
    }
    if (paid > 0) onPaid()
    const fields = { paid, unpaid: all.length - paid }
    if (fields.unpaid > 0) {
      const message = `The rent budget of ${xlm(rentBudget)} a day has no room for ${fields.unpaid} of the contracts' entries, which have under 14 days left.`
      logger.warn({ notice: 'budget', budget: 'rent', ...fields }, message)
    } else if (paid > 0) logger.info(fields, "paid the contracts' rent")
    return false
  })

  return {
    stop(): Promise<void> {
      isStopping = true
      return worker.stop()
    },
  }
}
