import { StarlatchError } from '@starlatch/core'
import type { Logger } from '../logger.ts'

/** A fault that lasts is logged this often, and not at every pass. */
const REPEAT_WARNING_MS = 60_000

export interface Worker {
  /** Asks for a pass now. Resolves once one that began after this call has ended, well or not. */
  nudge(): Promise<void>
  /** Resolves once the running pass has ended. */
  stop(): Promise<void>
}

/**
 * Runs `pass` again and again, never two at once. If it returns `true` there is more to do, and it runs
 * again at once. A number is the milliseconds to wait this time, in place of `everyMs`.
 */
export function startWorker(
  name: string,
  everyMs: number,
  logger: Logger,
  pass: () => Promise<boolean | number | undefined>,
): Worker {
  let stopped = false
  let next = Promise.withResolvers<void>()
  let wake = Promise.withResolvers<void>()
  let warned = { message: '', at: 0 }
  function report(err: unknown): undefined {
    if (!(err instanceof StarlatchError))
      return void logger.error({ worker: name, err }, 'background work failed')
    const at = performance.now()
    if (err.message === warned.message && at < warned.at + REPEAT_WARNING_MS) return
    warned = { message: err.message, at }
    logger.warn({ worker: name, code: err.code }, err.message)
  }
  const running = (async () => {
    while (!stopped) {
      const current = next
      ;[next, wake] = [Promise.withResolvers<void>(), Promise.withResolvers<void>()]
      const outcome = await pass().catch(report)
      current.resolve()
      const usual = outcome ? 0 : everyMs
      const timer = setTimeout(
        wake.resolve,
        typeof outcome === 'number' ? Math.max(0, outcome) : usual,
      )
      if (!stopped) await wake.promise
      clearTimeout(timer)
    }
    next.resolve()
  })()
  return {
    nudge() {
      wake.resolve()
      return next.promise
    },
    stop() {
      stopped = true
      wake.resolve()
      return running
    },
  }
}
