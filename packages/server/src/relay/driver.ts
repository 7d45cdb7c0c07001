// Steps jobs until they end: those that requests wait for, and those that nobody is working on.

import { StarlatchError } from '@starlatch/core'
import { followEveryMs, ledgerIntervalMs, type Simulation } from '@starlatch/rpc'
import type { ServerContext } from '../context.ts'
import { isFinished, type Job, type JobStore, Overtaken, UNFINISHED } from './jobs.ts'
import type { Step } from './steps.ts'

const MAX_WAIT_MS = 500
const MAX_ADOPTED_AT_ONCE = 200

export function jobDriver(context: ServerContext, jobs: JobStore, step: Step, onEnd: () => void) {
  const { client, db, now, logger } = context
  const driving = new Map<string, Promise<Job | undefined>>()
  /** What ends each sleep, and whose it is. The longest waiting come first. */
  const sleepers = new Map<() => void, Job>()
  let isStopping = false

  const sleep = (ms: number, job: Job) =>
    new Promise<void>((resolve) => {
      const wake = () => {
        clearTimeout(timer)
        sleepers.delete(wake)
        resolve()
      }
      const timer = setTimeout(wake, isStopping ? 0 : ms)
      sleepers.set(wake, job)
    })

  function report(job: Job, err: unknown): Job {
    if (err instanceof StarlatchError) logger.warn({ job: job.id, code: err.code }, err.message)
    else if (!(err instanceof Overtaken)) logger.error({ job: job.id, err }, 'a relay step failed')
    return job
  }

  /** The others look for themselves from time to time, which also covers a fault here. */
  async function wakeNext(): Promise<void> {
    const queued = () => [...sleepers].filter(([, job]) => job.status === 'queued')
    if (queued().length === 0) return
    for (const { id, account } of await jobs.due().catch(() => [])) {
      const own = queued().filter(([, job]) => job.account === account)
      const [wake] = own.find(([, job]) => job.id === id) ?? own[0] ?? []
      wake?.()
    }
  }

  async function run(first: Job, admitted: Simulation | undefined): Promise<Job | undefined> {
    let job: Job | undefined = first
    let waitMs = 10
    while (job && !isFinished(job) && !isStopping) {
      const before: Job = job
      job = await step(before, before === first ? admitted : undefined).catch((err) =>
        report(before, err),
      )
      // Each look at a transaction that is out costs a call, and nothing changes between ledgers.
      const isOut = job.status === 'sent' && ledgerIntervalMs(client) > 0
      if (job !== before && !isOut) continue
      await sleep(isOut ? followEveryMs(client) : waitMs, job)
      waitMs = Math.min(waitMs * 2, MAX_WAIT_MS)
      const last: Job = job
      job = await jobs.get(last.id).catch(() => last)
    }
    await wakeNext()
    onEnd()
    return job
  }

  /** `admitted` is the simulation that has just let the job in. */
  function drive(job: Job, admitted?: Simulation): Promise<Job | undefined> {
    const running = driving.get(job.id) ?? run(job, admitted).finally(() => driving.delete(job.id))
    driving.set(job.id, running)
    return running
  }

  return {
    drive,
    /** Takes up the jobs of an instance that has died, or of this one before it restarted. */
    async adopt(): Promise<void> {
      const idle = await db
        .selectFrom('relay_jobs')
        .select('id')
        .where('status', 'in', UNFINISHED)
        .where('busy_until', '<', now())
        .orderBy('created_at')
        .execute()
      // Those that are taken up already may be waiting for a later one.
      for (const { id } of idle
        .filter(({ id }) => !driving.has(id))
        .slice(0, MAX_ADOPTED_AT_ONCE)) {
        const job = await jobs.get(id)
        if (job) void drive(job)
      }
    },
    async stop(): Promise<void> {
      isStopping = true
      for (const wake of [...sleepers.keys()]) wake()
      await Promise.all(driving.values())
    },
  }
}
