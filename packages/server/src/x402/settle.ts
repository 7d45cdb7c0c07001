// Sends a payment through the relayer. All who ask for one payment share its job, and one of them is
// told of its success: a seller gives out its goods for each.
import { isErrorCode, StarlatchError } from '@starlatch/core'
import { elapsedMs, ledgerIntervalMs, pause, within } from '@starlatch/rpc'
import type { ServerContext } from '../context.ts'
import type { Order } from '../relay/intake.ts'
import { isFinished, type Job, Overtaken, sentHash } from '../relay/jobs.ts'
import type { Sending } from '../relay/relayer.ts'
import { Refusal } from './reasons.ts'

/** The stock seller hangs up after 90 s, and would then learn nothing. */
const MAX_WAIT_MS = 80_000
/** More than another instance takes to see that a job has ended. */
const MIN_HEAD_START_MS = 1000
const LOOK_EVERY_MS = 25

/** The error for a payment that has a job already. */
export const repeated = (job: Job): StarlatchError =>
  new StarlatchError(
    'NONCE_USED',
    `This payment ${job.status === 'confirmed' ? 'has been settled' : 'has been sent'} already, and buys nothing more.`,
    { hash: sentHash(job) },
  )

const unknown = (what: string, hash?: string) =>
  new StarlatchError('TRANSACTION_UNCONFIRMED', `${what} Settle it again to learn its outcome.`, {
    hash,
  })

/** Why a job that is not confirmed gives no success. */
function errorOf(job: Job): StarlatchError {
  const { status, code } = job
  const hash = sentHash(job)
  if (!isErrorCode(code)) return unknown('No ledger is known to hold the payment yet.', hash)
  const reason = job.reason ?? ''
  if (status === 'failed' && code !== 'TRANSACTION_UNCONFIRMED')
    return new Refusal('settle_exact_stellar_transaction_failed', reason, code, { hash })
  return new StarlatchError(code, reason, { hash })
}

/** Returns a function that resolves to a payment's hash for one of its callers, and throws for the others. */
export function settler({ client, logger }: ServerContext, sending: Sending) {
  const { jobs, start, approvesRepeat, timeoutMs } = sending

  /** A job with no transaction out is given up. Sent later, it would take the buyer's money for nothing. */
  async function afterWaiting(known: Job): Promise<Job> {
    for (;;) {
      const job = (await jobs.get(known.id)) ?? known
      if (job.status !== 'queued' || job === known) return job
      const reason = 'The relayer could not send it in time. Nothing was spent.'
      try {
        return await jobs.finish(job, {
          status: 'dropped',
          fee: 0,
          code: 'TRANSACTION_REJECTED',
          reason,
        })
      } catch (error) {
        if (!(error instanceof Overtaken)) throw error
      }
    }
  }

  /**
   * Whoever sees a transaction on its way can copy its payment. So the request that brought it goes first,
   * and a repeat gets the success only if that one has given up or died.
   */
  async function giveHeadStart(id: string): Promise<void> {
    const until = elapsedMs() + Math.max(MIN_HEAD_START_MS, ledgerIntervalMs(client))
    while (elapsedMs() < until && (await jobs.get(id))?.settlement === 'unclaimed')
      await pause(LOOK_EVERY_MS)
  }

  async function claim(order: Order, job: Job, isFirst: boolean): Promise<boolean> {
    if (isFirst) return jobs.claimSettlement(job.id)
    await giveHeadStart(job.id)
    const isOpen = (await jobs.get(job.id))?.settlement === 'unclaimed'
    // The payment is public by now, and a stranger must not take the success from its seller.
    return isOpen && (await approvesRepeat(order, job)) && jobs.claimSettlement(job.id)
  }

  return async (order: Order): Promise<string> => {
    const deadline = elapsedMs() + Math.min(timeoutMs, MAX_WAIT_MS)
    const started = await start(order).catch((error) => {
      // A commit whose answer was lost may have stored the job.
      const isLost = error instanceof StarlatchError && error.code === 'STORE_UNAVAILABLE'
      throw isLost ? unknown("The server's database failed, and may hold the payment.") : error
    })
    let { job } = started
    try {
      job = (await within(Math.max(0, deadline - elapsedMs()), started.ended)) ?? job
      if (!isFinished(job)) job = await afterWaiting(job)
      if (job.status === 'confirmed' && job.hash && (await claim(order, job, started.isFirst)))
        return job.hash
    } catch (err) {
      logger.error({ job: job.id, err }, 'the outcome of a settlement could not be read')
      throw unknown('The server failed while the payment was on its way.', sentHash(job))
    }
    throw job.status === 'confirmed' ? repeated(job) : errorOf(job)
  }
}
