// Steps jobs until they end: those that requests wait for, and those that nobody is working on.
import { StarlatchError } from '@starlatch/core'
import type { ServerContext } from '../context.ts'
import { isFinished, type Job, type JobStore, Overtaken, UNFINISHED } from './jobs.ts'

const MAX_WAIT_MS = 500
const MAX_ADOPTED_AT_ONCE = 200

export function jobDriver(
  context: ServerContext,
  jobs: JobStore,
  step: (job: Job) => Promise<Job>,
  onEnd: () => void,
) {
  const { db, now, logger } = context
  const driving = new Map<string, Promise<Job | undefined>>()
  /** Jobs that wait for a channel, the longest waiting first. */
  const sleepers = new Set<() => void>()
  let isStopping = false

  const sleep = (ms: number, isQueued: boolean) =>
    new Promise<void>((resolve) => {
      const wake = () => {
        clearTimeout(timer)
        sleepers.delete(wake)
        resolve()
      }
      const timer = setTimeout(wake, ms)
      if (isQueued) sleepers.add(wake)
    })

  async function run(first: Job): Promise<Job | undefined> {
    let [job, wait]: [Job | undefined, number] = [first, 10]
    while (job && !isFinished(job) && !isStopping) {
      const before: Job = job
      job = await step(before).catch((err) => {
        if (err instanceof StarlatchError)
          logger.warn({ job: before.id, code: err.code }, err.message)
        else if (!(err instanceof Overtaken))
          logger.error({ job: before.id, err }, 'a relay step failed')
        return before
      })
      if (job !== before) continue
      await sleep(wait, job.status === 'queued')
      wait = Math.min(wait * 2, MAX_WAIT_MS)
      job = await jobs.get(before.id).catch(() => before)
    }
    for (const wake of [...sleepers].slice(0, 2)) wake()
    onEnd()
    return job
  }

  function drive(job: Job): Promise<Job | undefined> {
    const running = driving.get(job.id) ?? run(job).finally(() => driving.delete(job.id))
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
      await Promise.all(driving.values())
    },
  }
}
