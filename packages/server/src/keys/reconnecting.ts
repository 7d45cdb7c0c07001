// Keeps one connection to a device, and replaces it when it is lost.
import { setTimeout as sleep } from 'node:timers/promises'
import { StarlatchError } from '@starlatch/core'
import type { Logger } from '../logger.ts'
import type { Connection } from './connection.ts'

/** While a device is away, every request would otherwise start a process. */
const REOPEN_EVERY_MS = 1000

/** A connection that outlives the faults of its device. */
export interface Link {
  /** Runs `task`. If that finds the connection lost, runs it once more on a new one. */
  run<T>(task: (connection: Connection) => Promise<T>): Promise<T>
  close(): Promise<void>
}

/** Modules have many names for a lost connection, and some only say "general error". So any fault of the device counts. */
const isLost = (error: unknown): error is StarlatchError =>
  error instanceof StarlatchError && error.code === 'SIGNER_UNAVAILABLE'

/** Fails if the first connection cannot be made. Later ones are made when a task needs them. */
export async function reconnecting(open: () => Promise<Connection>, logger: Logger): Promise<Link> {
  /** All tasks share one attempt, so that one login serves them all. */
  let current: Promise<Connection> | undefined = Promise.resolve(await open())
  /** The closing of the last connection. A device may allow only one at a time. */
  let closing: Promise<void> | undefined
  let reopenAt = 0
  let isClosed = false

  function assertOpen(): void {
    if (isClosed) throw new StarlatchError('SIGNER_UNAVAILABLE', 'The PKCS#11 token was closed.')
  }

  async function reopen(): Promise<Connection> {
    await closing
    await sleep(Math.max(0, reopenAt - performance.now()))
    assertOpen()
    try {
      const connection = await open()
      logger.info({}, 'the PKCS#11 device is open again')
      return connection
    } catch (error) {
      current = undefined
      logger.error({ cause: (error as Error).message }, 'the PKCS#11 device cannot be opened')
      throw error
    } finally {
      reopenAt = performance.now() + REOPEN_EVERY_MS
    }
  }

  function connected(): Promise<Connection> {
    assertOpen()
    current ??= reopen()
    return current
  }

  return {
    async run(task) {
      const used = connected()
      const connection = await used
      try {
        return await task(connection)
      } catch (error) {
        if (!isLost(error)) throw error
        // Of the tasks that fail together, only the first finds it still in use.
        if (current === used) {
          logger.warn({ cause: error.message }, 'the connection to the PKCS#11 device was lost')
          current = undefined
          closing = connection.close()
        }
      }
      return task(await connected())
    },
    async close() {
      isClosed = true
      const connection = await current?.catch(() => undefined)
      await Promise.all([closing, connection?.close()])
    },
  }
}
