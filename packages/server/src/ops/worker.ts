import { StarlatchError } from '@starlatch/core'
import type { Logger } from '../http/dispatch.ts'

export interface Worker {
  /** Asks for a pass now. Resolves once one that began after this call has ended, well or not. */
  nudge(): Promise<void>
  /** Resolves once the running pass has ended. */
  stop(): Promise<void>
}

/** Runs `pass` again and again, never two at once. If it returns `true` there is more to do, and it runs again at once. */
export function startWorker(
  name: string,
  everyMs: number,
  logger: Logger,
  pass: () => Promise<boolean | undefined>,
): Worker {
  let stopped = false
  let next = Promise.withResolvers<void>()
  let wake = Promise.withResolvers<void>()
  const running = (async () => {
    while (!stopped) {
      const current = next
      ;[next, wake] = [Promise.withResolvers<void>(), Promise.withResolvers<void>()]
      const hasMore = await pass().catch((err) => {
        if (err instanceof StarlatchError)
          logger.warn({ worker: name, code: err.code }, err.message)
        else logger.error({ worker: name, err }, 'background work failed')
      })
      current.resolve()
      const timer = setTimeout(wake.resolve, hasMore ? 0 : everyMs)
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
