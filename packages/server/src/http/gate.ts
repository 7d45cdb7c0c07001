// Lets a request in or refuses it, by its caller and its size alone.
import { elapsedMs, pause } from '@starlatch/rpc'
import { pace } from './pace.ts'
import { type InFlightOptions, places, USUAL_BODY_BYTES } from './places.ts'
import { type Bucket, type RateLimits, rateLimiter } from './rate-limit.ts'

export interface GateOptions extends InFlightOptions {
  /** What each caller may send in a minute, or `false` for no such limits. */
  readonly rateLimits?: RateLimits
  /** The clock, in milliseconds. */
  readonly now?: () => number
}

/** A request that has been let in. */
export interface Pass {
  /** Is told each size that the body is known to reach, and throws if there is no room for that. */
  onBody(bytes: number): void
  leave(): void
}

/** One caller's refusals leave this far apart, so a wave of 300 is answered within a second. */
const REFUSAL_GAP_MS = 3
const MAX_REFUSAL_WAIT_MS = 1000

export function createGate(options: GateOptions) {
  const count = rateLimiter(options.rateLimits ?? {}, options.now ?? Date.now)
  const seatFor = places(options)
  const refusals = pace(MAX_REFUSAL_WAIT_MS, elapsedMs)
  return {
    /** Throws if the caller or the server is at a limit. */
    enter(bucket: Bucket, caller: string): Pass {
      count(bucket, caller, 1)
      const seat = seatFor(caller)
      seat.fit(0)
      let counted = USUAL_BODY_BYTES
      return {
        onBody(bytes) {
          if (bytes <= counted) return
          seat.fit(bytes)
          count('bodyKib', caller, (bytes - counted) / 1024)
          counted = bytes
        },
        leave: seat.leave,
      }
    },

    /**
     * Resolves when a refusal may be sent. A caller who sends again as soon as it is refused would
     * keep the server busy with refusing. A lone refusal does not wait.
     */
    async refusalTurn(caller: string): Promise<void> {
      const waitMs = refusals.owed(caller)
      // Past the longest wait it goes at once, since each that waits holds a connection.
      const isFull = refusals.take(caller, REFUSAL_GAP_MS / MAX_REFUSAL_WAIT_MS) > 0
      if (waitMs > 0 && !isFull) await pause(waitMs)
    },
  }
}
