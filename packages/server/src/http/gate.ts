// Lets a request in, holds it back or refuses it, by its caller and its size alone.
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
  /** Resolves when the request may begin work that is costly. An ordinary one does not wait. */
  turn(): Promise<void>
  leave(): void
}

/** One caller's refusals leave this far apart, so a wave of 300 is answered within a second. */
const REFUSAL_GAP_MS = 3
/** Past so many in a minute the caller is ignoring them. Merely to take in a large request costs a millisecond. */
const REFUSALS_A_MINUTE = 300
const IGNORED_REFUSAL_GAP_MS = 10
const MAX_REFUSAL_WAIT_MS = 3000

/** Several times what the densest XDR takes to judge, so that most of the time stays free for others. */
const GAP_MS_PER_KIB = 4
/** The same for each request of a caller who holds more than a few places. */
const CROWD_GAP_MS = 5
const CROWD_PLACES = 32
const MAX_TURN_WAIT_MS = 10_000

/** Returns a function that waits out the gaps that a caller's earlier requests have left, and leaves one more. */
function spacing(maxWaitMs: number) {
  const callers = pace(maxWaitMs, elapsedMs)
  return async (caller: string, gapMs: number): Promise<void> => {
    const waitMs = callers.owed(caller)
    // Past the longest wait it goes at once, since each that waits holds a connection.
    const isFull = callers.take(caller, gapMs / maxWaitMs) > 0
    if (waitMs > 0 && !isFull) await pause(waitMs)
  }
}

export function createGate(options: GateOptions) {
  const { now = Date.now } = options
  const count = rateLimiter(options.rateLimits ?? {}, now)
  const seatFor = places(options)
  const refusals = pace(60_000, now)
  const spaceRefusal = spacing(MAX_REFUSAL_WAIT_MS)
  const spaceWork = spacing(MAX_TURN_WAIT_MS)
  return {
    /** Throws if the caller or the server is at a limit. */
    enter(bucket: Bucket, caller: string): Pass {
      count(bucket, caller, 1)
      const seat = seatFor(caller)
      seat.fit(0)
      let extraKib = 0
      return {
        onBody(bytes) {
          const moreKib = (bytes - USUAL_BODY_BYTES) / 1024 - extraKib
          if (moreKib <= 0) return
          seat.fit(bytes)
          count('bodyKib', caller, moreKib)
          extraKib += moreKib
        },
        // A caller may use a minute's worth at once, and nobody else would be served meanwhile.
        async turn() {
          const isCrowding = seat.callerHolds() > CROWD_PLACES
          const gapMs = extraKib * GAP_MS_PER_KIB + (isCrowding ? CROWD_GAP_MS : 0)
          if (gapMs > 0 && options.rateLimits !== false) await spaceWork(caller, gapMs)
        },
        leave: seat.leave,
      }
    },

    /**
     * Counts a refusal for a limit. It should be sent once `turn` resolves: a caller who sends again as soon
     * as it is refused would keep the server busy with refusing. A lone refusal does not wait.
     */
    refuse(caller: string): { readonly isIgnored: boolean; readonly turn: Promise<void> } {
      const isIgnored = refusals.take(caller, 1 / REFUSALS_A_MINUTE) > 0
      const gapMs = isIgnored ? IGNORED_REFUSAL_GAP_MS : REFUSAL_GAP_MS
      return { isIgnored, turn: spaceRefusal(caller, gapMs) }
    },
  }
}
