// Moves a job one step on. A transaction is stored before it is sent, and its channel is held
// until a ledger has it or no ledger can.
import { assertFeeWithin, inclusionFee, TRANSACTION_LEDGERS } from '@starlatch/client'
import { bytesToHex, readXdr, StarlatchError } from '@starlatch/core'
import {
  fromNode,
  getTransaction,
  readClassicAccount,
  receiptOf,
  resultName,
  sendTransaction,
  simulate,
  type TransactionRecord,
  transactionHash,
} from '@starlatch/rpc'
import * as xdr from '@stellar/stellar-sdk/xdr'
import type { ServerContext } from '../context.ts'
import type { ChannelKeys } from './channels.ts'
import { type Attempt, feeBump, feeOf, innerTransaction } from './envelope.ts'
import type { Ending, Job, JobStore } from './jobs.ts'
import type { RelayerSettings } from './options.ts'
import { decodeSignedCall } from './signed-call.ts'
import { spentElsewhere } from './spent-elsewhere.ts'

const MAX_ATTEMPTS = 3
/** The network replaces a waiting transaction only for ten times its bid. */
const BUMP_FACTOR = 10
const BUMP_AFTER_LEDGERS = 4
const RESEND_AFTER_MS = 1000
/** A job that gets no channel for this long is given up. */
const MAX_QUEUED_MS = 10 * 60_000

const isRefusal = (error: unknown): error is StarlatchError =>
  error instanceof StarlatchError && !error.code.endsWith('_UNAVAILABLE')

/** The function returns the same job if there is nothing to do but wait. */
export function jobStepper(
  { client, now }: ServerContext,
  settings: RelayerSettings,
  jobs: JobStore,
  channels: ChannelKeys,
) {
  const { networkPassphrase } = client
  /** A caller who hears of a plain failure signs anew. That must not be if someone else has sent the call. */
  async function fail(job: Job, ending: Ending, error: StarlatchError): Promise<Job> {
    const { code, message } = (await spentElsewhere(client, job)) ?? error
    return jobs.finish(job, { ...ending, code, reason: message })
  }
  const drop = (job: Job, error: StarlatchError) => fail(job, { status: 'dropped', fee: 0 }, error)
  const rejected = (why: string) =>
    new StarlatchError(
      'TRANSACTION_REJECTED',
      `${why} Nothing was spent, and it can be sent again.`,
    )

  /** The simulation is run anew, since the job may have waited while the chain moved on. */
  async function build(job: Job): Promise<Job> {
    const channel = channels.get(job.channel ?? '')
    if (!channel) return jobs.requeue(job)
    const call = decodeSignedCall(JSON.parse(job.call))
    const [{ data, ledger }, account, tracked, wanted] = await Promise.all([
      simulate(client, { ...call, source: channel.publicKey }),
      readClassicAccount(client, channel.publicKey),
      jobs.trackedSequence(channel.publicKey),
      inclusionFee(client),
    ])
    if (!account) return jobs.requeue(job, { dropChannel: true })
    const resourceFee = Number(data.resourceFee)
    const bid = Math.max(
      100,
      Math.min(Number(wanted), Math.floor((settings.maxFee - resourceFee) / 2)),
    )
    assertFeeWithin(BigInt(feeOf({ resourceFee, bid })), BigInt(settings.maxFee))
    // A node can be behind the one that confirmed the channel's last transaction.
    const sequence =
      (BigInt(tracked ?? 0) > account.seqNum ? BigInt(tracked ?? 0) : account.seqNum) + 1n
    const lastLedger = ledger + settings.channels + TRANSACTION_LEDGERS
    const fields = {
      ...(await innerTransaction(networkPassphrase, { channel, sequence, call, data, lastLedger })),
      resourceFee,
      bid,
    }
    const attempt = {
      ...fields,
      sequence: String(sequence),
      firstLedger: ledger + 1,
      lastLedger,
      sends: 0,
      envelope: '',
      sentAt: 0,
      sentInLedger: 0,
    }
    return send({ ...job, attempts: job.attempts + 1 }, attempt, ledger, { isNew: true })
  }

  async function send(
    job: Job,
    given: Attempt,
    ledger: number,
    { isNew = false } = {},
  ): Promise<Job> {
    const { envelope, hash } = isNew
      ? await feeBump(networkPassphrase, settings.sponsor, given)
      : { ...given, hash: job.hash }
    const attempt = {
      ...given,
      envelope,
      sends: given.sends + 1,
      sentAt: now(),
      sentInLedger: isNew ? ledger : given.sentInLedger,
    }
    const sent = await jobs.update(job, {
      status: 'sent',
      attempts: job.attempts,
      hash,
      attempt: JSON.stringify(attempt),
      fee: feeOf(attempt),
    })
    const { status, errorResultXdr } = await sendTransaction(client, envelope)
    if (status !== 'ERROR') return sent

    const name = resultName(errorResultXdr)
    // If the node has seen it before, a refusal now may only mean that it has landed.
    const isFirst = attempt.sends === 1
    if (name === 'txInsufficientFee') {
      // A bid that the node refused at once cannot land, so it does not count as sent.
      const raised = await raise(sent, isFirst ? { ...attempt, sends: 0 } : attempt, ledger)
      if (raised || !isFirst) return raised ?? sent
      return drop(
        sent,
        new StarlatchError(
          'FEE_TOO_HIGH',
          'The network asks for a higher fee than this server may pay.',
        ),
      )
    }
    if (!isFirst || name === 'txBadSeq') return sent
    if (name === 'txInsufficientBalance' || name === 'txNoAccount') {
      return drop(
        sent,
        new StarlatchError(
          'PAYER_UNFUNDED',
          `The sponsor ${settings.sponsor.publicKey} has too little XLM.`,
        ),
      )
    }
    return name === 'txTooLate' && job.attempts < MAX_ATTEMPTS
      ? jobs.requeue(sent)
      : drop(sent, rejected(`The network refused the transaction with ${name}.`))
  }

  /** Returns `undefined` if a higher bid would pass the cap or a budget. */
  async function raise(job: Job, attempt: Attempt, ledger: number): Promise<Job | undefined> {
    const raised = { ...attempt, bid: attempt.bid * BUMP_FACTOR }
    if (feeOf(raised) > settings.maxFee) return undefined
    return send(job, raised, ledger, { isNew: true }).catch((error) =>
      isRefusal(error) ? undefined : Promise.reject(error),
    )
  }

  async function follow(job: Job, attempt: Attempt): Promise<Job> {
    const record = await getTransaction(client, attempt.innerHash)
    if (record.status !== 'NOT_FOUND') return settle(job, attempt, record)
    // A real node can name a ledger as its latest just before it serves that ledger's transactions.
    if (record.latestLedger > attempt.lastLedger) return expire(job, attempt, record)
    if (now() - attempt.sentAt < RESEND_AFTER_MS) return job
    const isStuck = record.latestLedger - attempt.sentInLedger >= BUMP_AFTER_LEDGERS
    return (
      (isStuck && (await raise(job, attempt, record.latestLedger))) ||
      send(job, attempt, record.latestLedger)
    )
  }

  function settle(job: Job, { sequence }: Attempt, record: TransactionRecord): Promise<Job> {
    const { fee, hash } = fromNode(() => {
      const envelope = readXdr(xdr.TransactionEnvelope, record.envelopeXdr ?? '', 'The envelope')
      return {
        fee: Number(
          readXdr(xdr.TransactionResult, record.resultXdr ?? '', 'The result').feeCharged,
        ),
        // Any of the bids may be the one that landed.
        hash:
          envelope.type === 'envelopeTypeTxFeeBump'
            ? bytesToHex(transactionHash(envelope.feeBump.tx, networkPassphrase))
            : (job.hash ?? ''),
      }
    })
    const paid = { fee: Math.max(0, Math.min(fee, job.fee)), hash, sequence }
    try {
      receiptOf(hash, { ...record, resultMetaXdr: undefined })
    } catch (error) {
      return fail(job, { ...paid, status: 'failed' }, error as StarlatchError)
    }
    return jobs.finish(job, { ...paid, status: 'confirmed' })
  }

  async function expire(
    job: Job,
    attempt: Attempt,
    { oldestLedger = 0 }: TransactionRecord,
  ): Promise<Job> {
    const hasForgotten = oldestLedger > attempt.firstLedger
    if (
      hasForgotten &&
      ((await readClassicAccount(client, job.channel ?? ''))?.seqNum ?? 0n) >=
        BigInt(attempt.sequence)
    ) {
      const reason =
        'The transaction was in a ledger that the node no longer has. Look it up in an archive.'
      return jobs.finish(job, {
        status: 'failed',
        fee: job.fee,
        hash: job.hash ?? undefined,
        code: 'TRANSACTION_UNCONFIRMED',
        reason,
      })
    }
    return job.attempts < MAX_ATTEMPTS
      ? jobs.requeue(job)
      : drop(job, rejected('The network did not take the transaction in time.'))
  }

  return async (job: Job): Promise<Job> => {
    if (job.attempt) return follow(job, JSON.parse(job.attempt))
    if (now() - job.created_at > MAX_QUEUED_MS)
      return drop(job, rejected('The relayer could not send it in time.'))
    const claimed = job.channel ? job : await jobs.claimChannel(job, [...channels.keys()])
    return claimed
      ? build(claimed).catch((error) =>
          isRefusal(error) ? drop(claimed, error) : Promise.reject(error),
        )
      : job
  }
}
