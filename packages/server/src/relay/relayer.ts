import type { SignedCall } from '@starlatch/client'
import { bytesToHex, isErrorCode, StarlatchError, sha256 } from '@starlatch/core'
import type { Attempt } from '@starlatch/rpc'
import {
  elapsedMs,
  invokeOperation,
  ledgerIntervalMs,
  type Simulation,
  within,
} from '@starlatch/rpc'
import type { ServerContext } from '../context.ts'
import type { Visit } from '../http/route.ts'
import { recordRefusal } from '../indexer/refusals.ts'
import { keyedQueue } from '../ops/waiting.ts'
import { startWorker } from '../ops/worker.ts'
import { accountOf, admission, entriesOf } from './admission.ts'
import { dayOf } from './budgets.ts'
import { channelKeys, ensureChannels } from './channels.ts'
import { type Checked, type CheckResult, checkCall } from './check.ts'
import { jobDriver } from './driver.ts'
import { isFinished, type Job, jobStore, standsFor } from './jobs.ts'
import type { RelayerSettings } from './options.ts'
import { assertCallSponsored } from './sponsorship.ts'
import { jobStepper } from './steps.ts'

/** How long a repeated request gets the first one's answer. After that its spent nonce refuses it. */
const KEEP_JOBS_MS = 30 * 86_400_000

const CHANNEL_WAIT_MS = 20_000

const requestId = ({ func, auth }: SignedCall) =>
  bytesToHex(sha256(invokeOperation(func, auth).toXdr()))

export interface Relayer {
  check(call: SignedCall, visit: Visit): Promise<CheckResult>
  /** `isRepeat` says that an earlier request with the same bytes is what had it sent. */
  relay(
    call: SignedCall,
    visit: Visit,
  ): Promise<{ hash: string; status: 'SUCCESS'; isRepeat: boolean }>
  /** The addresses of its channel accounts, which may not exist yet. */
  readonly channels: readonly string[]
  /** Creates the channels now, if they are missing. */
  prepare(): Promise<void>
  stop(): Promise<void>
}

/** Without `settings` it gives verdicts, and pays for nothing. `onActivity` is called when there may be news for the index. */
export async function createRelayer(
  context: ServerContext,
  settings: RelayerSettings | undefined,
  onActivity: () => void,
): Promise<Relayer> {
  const { client, db, now, audit, metrics, logger } = context
  const channels = settings ? await channelKeys(settings) : new Map()
  const payers = settings ? [settings.sponsor.publicKey, ...channels.keys()] : []

  async function record(
    call: SignedCall,
    visit: Visit,
    { verdict, by, code, reason }: CheckResult,
  ): Promise<void> {
    metrics.verdicts.inc({ verdict, by })
    await audit.append('verdict', {
      requestId: visit.id,
      request: requestId(call),
      account: accountOf(call),
      verdict,
      by,
      code,
      reason,
    })
  }

  async function check(call: SignedCall, visit: Visit): Promise<Checked> {
    const checked = await checkCall(client, call, payers)
    await record(call, visit, checked.result)
    return checked
  }

  const verdictOnly = {
    channels: [...channels.keys()],
    check: async (call: SignedCall, visit: Visit) => (await check(call, visit)).result,
  }
  if (!settings) {
    const relay = () =>
      Promise.reject(new StarlatchError('NOT_SPONSORED', 'This server pays for nothing.'))
    return { ...verdictOnly, relay, prepare: async () => {}, stop: async () => {} }
  }

  const jobs = jobStore(context, settings)
  const admit = admission(context, settings, jobs)
  const driver = jobDriver(context, jobs, jobStepper(context, settings, jobs, channels), onActivity)
  const inTurn = keyedQueue()
  const sameRequest = keyedQueue()
  let nextChannelTry = 0
  const worker = startWorker('relayer', 1000, logger, async () => {
    await driver.adopt()
    await db
      .deleteFrom('relay_jobs')
      .where('created_at', '<', now() - KEEP_JOBS_MS)
      .where('call', '=', '')
      .execute()
    await db
      .deleteFrom('relay_budgets')
      .where('day', '<', dayOf(now() - KEEP_JOBS_MS))
      .execute()
    // While the sponsor has no money, each try asks the node.
    if (elapsedMs() >= nextChannelTry) {
      nextChannelTry = elapsedMs() + 2 * ledgerIntervalMs(client)
      await ensureChannels(context, settings, channels)
    }
    return false
  })

  const hasChannels = () =>
    db
      .selectFrom('relay_channels')
      .select('address')
      .where('address', 'in', payers)
      .executeTakeFirst()

  async function jobFor(
    id: string,
    call: SignedCall,
    visit: Visit,
  ): Promise<{ job: Job; simulation?: Simulation; isFirst?: boolean }> {
    const taken = async () => {
      const job = await jobs.get(id)
      return job && standsFor(job, call) ? job : undefined
    }
    const existing = await taken()
    if (existing) return { job: existing }
    let checked: Checked | undefined
    try {
      if (settings) assertCallSponsored(call, entriesOf(call), settings)
      checked = await check(call, visit)
      if (checked.result.verdict === 'denied')
        throw new StarlatchError(checked.result.code, checked.result.reason)
      // Just after a first start, they may be on their way into a ledger.
      if (!(await hasChannels())) await within(CHANNEL_WAIT_MS, worker.nudge())
      if (!(await hasChannels())) {
        throw new StarlatchError(
          'PAYER_UNFUNDED',
          `The relayer has no channel accounts yet. Its sponsor, ${payers[0]}, must be funded.`,
        )
      }
      const allowed = checked
      return await inTurn(accountOf(call) ?? id, () => admit(id, call, allowed, visit.caller))
    } catch (error) {
      // The same request may have been taken by another instance meanwhile, and have spent the nonce.
      const raced = await taken()
      if (raced) return { job: raced }
      if (error instanceof StarlatchError && !error.code.endsWith('_UNAVAILABLE')) {
        await audit.append('relay', {
          requestId: visit.id,
          request: id,
          account: accountOf(call),
          status: 'refused',
          code: error.code,
        })
        if (checked && (await recordRefusal(context, entriesOf(call), checked.snapshots, error)))
          onActivity()
      }
      throw error
    }
  }

  return {
    ...verdictOnly,
    async relay(call, visit) {
      const id = requestId(call)
      // A repeat waits for the first request, or it could be refused while that one is being let in.
      const { job, simulation, isFirst } = await sameRequest(id, () => jobFor(id, call, visit))
      const ended = isFinished(job)
        ? job
        : await within(settings.timeoutMs, driver.drive(job, simulation))
      return { ...answerFor(ended ?? (await jobs.get(id)) ?? job), isRepeat: !isFirst }
    },
    prepare: worker.nudge,
    async stop() {
      await worker.stop()
      await driver.stop()
    },
  }
}

function answerFor({ status, hash, code, reason, attempt }: Job): {
  hash: string
  status: 'SUCCESS'
} {
  if (status === 'confirmed' && hash) return { hash, status: 'SUCCESS' }
  if (isErrorCode(code)) throw new StarlatchError(code, reason ?? '', { hash: hash ?? undefined })
  const again = 'Send the same request again to learn its outcome: it is paid once.'
  // Any of its bids may be the one that lands, and a node finds each by the inner hash.
  const sent = attempt ? (JSON.parse(attempt) as Attempt).innerHash : undefined
  const message = sent
    ? `Transaction ${sent} was sent, and no ledger is known to hold it yet.`
    : 'The call is queued, and may still be sent.'
  throw new StarlatchError('TRANSACTION_UNCONFIRMED', `${message} ${again}`, { hash: sent })
}
