// Takes a request to `/v1/relay` through all that can refuse it, up to a stored job.
import type { SignedCall } from '@starlatch/client'
import { StarlatchError } from '@starlatch/core'
import type { Simulation } from '@starlatch/rpc'
import type { ServerContext } from '../context.ts'
import type { Visit } from '../http/route.ts'
import { recordRefusal } from '../indexer/refusals.ts'
import { keyedQueue } from '../ops/waiting.ts'
import { accountOf, admission, entriesOf } from './admission.ts'
import { approval } from './approval.ts'
import type { BudgetWatch } from './budget-watch.ts'
import { type Job, type JobStore, standsFor } from './jobs.ts'
import type { RelayerSettings } from './options.ts'
import { assertCallSponsored } from './sponsorship.ts'
import type { UnpaidRecords } from './unpaid-records.ts'
import { type Judge, requestHash } from './verdicts.ts'

/** Who sent a request. */
export interface Sender extends Visit {
  headers(): Record<string, string>
}

/** A request's job. The rest is there only if this very request made it. */
interface Taken {
  readonly job: Job
  readonly isFirst?: boolean
  readonly simulation?: Simulation
}

interface Parts {
  readonly jobs: JobStore
  readonly judge: Judge
  readonly unpaid: UnpaidRecords
  readonly budgets: BudgetWatch
  /** Throws if there is no channel to send through. */
  assertChannels(): Promise<void>
  /** Is called when a refusal has been added to an account's activity. */
  onActivity(): void
}

type Judged = Awaited<ReturnType<Judge>>

export function intake(context: ServerContext, settings: RelayerSettings, parts: Parts) {
  const { jobs, judge, unpaid, budgets } = parts
  const { quote, admit } = admission(context, settings, jobs)
  const assertApproved = approval(context, settings)
  const inTurn = keyedQueue()
  const sameRequest = keyedQueue()

  async function existing(id: string, call: SignedCall): Promise<Taken | undefined> {
    const job = await jobs.get(id)
    return job && standsFor(job, call) ? { job } : undefined
  }

  async function take(
    id: string,
    call: SignedCall,
    sender: Sender,
    judged: Judged,
  ): Promise<Taken> {
    const { checked, record } = judged
    if (checked.result.verdict === 'denied')
      throw new StarlatchError(checked.result.code, checked.result.reason)
    await parts.assertChannels()
    const candidate = { id, call, checked, caller: sender.caller }
    const queue = accountOf(call) ?? id
    const quoted = await inTurn(queue, () => quote(candidate))
    // Outside the account's turn, so that a slow answer holds up none of its other calls.
    await assertApproved(call, entriesOf(call), { fee: quoted.fee, headers: sender.headers })
    await context.audit.prepare()
    const taken = await inTurn(queue, () =>
      admit(candidate, quoted, (transaction) =>
        context.audit.appendIn(transaction, record.type, record.fields),
      ),
    )
    return { ...taken, simulation: quoted.simulation }
  }

  async function report(
    error: StarlatchError,
    { id, call, sender, judged }: { id: string; call: SignedCall; sender: Sender; judged?: Judged },
  ): Promise<void> {
    const account = accountOf(call)
    if (error.code === 'BUDGET_EXCEEDED') budgets.refused(error, account)
    const fields = {
      requestId: sender.id,
      request: id,
      account,
      status: 'refused',
      code: error.code,
    }
    const refusal = { type: 'relay', fields } as const
    await unpaid.add(sender.caller, judged ? [judged.record, refusal] : [refusal])
    if (judged && (await recordRefusal(context, entriesOf(call), judged.checked.snapshots, error)))
      parts.onActivity()
  }

  async function jobFor(id: string, call: SignedCall, sender: Sender): Promise<Taken> {
    const repeated = await existing(id, call)
    if (repeated) return repeated
    let judged: Judged | undefined
    try {
      unpaid.assertFewDrops(sender.caller)
      assertCallSponsored(call, entriesOf(call), settings)
      judged = await judge(call, id, sender)
      return await take(id, call, sender, judged)
    } catch (error) {
      // The same request may have been taken by another instance meanwhile, and have spent the nonce.
      const raced = await existing(id, call)
      if (raced) return raced
      if (error instanceof StarlatchError && !error.code.endsWith('_UNAVAILABLE'))
        await report(error, { id, call, sender, judged })
      throw error
    }
  }

  return (call: SignedCall, sender: Sender): Promise<Taken> => {
    const id = requestHash(call)
    // A repeat waits for the first request, or it could be refused while that one is being let in.
    return sameRequest(id, () => jobFor(id, call, sender))
  }
}
