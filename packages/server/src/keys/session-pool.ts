import { StarlatchError } from '@starlatch/core'

/** The server has given up on a signature by then, so making it would only hold up newer ones. */
const LONGEST_WAIT_MS = 5000

/** Lends out the numbers of a token's sessions, first come, first served. */
export interface SessionPool {
  use<T>(task: (session: number) => Promise<T>): Promise<T>
  /** Resolves when the tasks that were given so far have ended. */
  drained(): Promise<unknown>
}

/** A task that waits too long for one of the `size` sessions fails with `SERVER_BUSY`. */
export function sessionPool(size: number): SessionPool {
  const free = Array.from({ length: size }, (_, session) => session)
  const queue = new Set<(session: number) => void>()
  const running = new Set<Promise<unknown>>()

  const nextFreed = () =>
    new Promise<number>((resolve, reject) => {
      const timer = setTimeout(() => {
        queue.delete(lend)
        reject(new StarlatchError('SERVER_BUSY', "All of the PKCS#11 device's sessions are busy."))
      }, LONGEST_WAIT_MS)
      function lend(session: number) {
        clearTimeout(timer)
        queue.delete(lend)
        resolve(session)
      }
      queue.add(lend)
    })

  async function inSession<T>(task: (session: number) => Promise<T>): Promise<T> {
    // In turn, so that no session lies idle until the device drops it.
    const session = free.shift() ?? (await nextFreed())
    try {
      return await task(session)
    } finally {
      const [lend] = queue
      if (lend) lend(session)
      else free.push(session)
    }
  }

  return {
    use(task) {
      const result = inSession(task)
      running.add(result)
      return result.finally(() => running.delete(result))
    },
    drained: () => Promise.allSettled(running),
  }
}
