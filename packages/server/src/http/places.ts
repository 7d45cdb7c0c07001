// Bounds the requests in flight, and so the memory and the waiting work that they hold.
import { StarlatchError } from '@starlatch/core'

export interface InFlightOptions {
  /** Requests in flight in all, 2,048 by default. One counts once for each 4 KiB of its body. `false` lifts the limit. */
  readonly maxInFlight?: number | false
  /** The same for each caller, 256 by default. */
  readonly maxInFlightPerCaller?: number | false
}

/** A login or a payment is smaller. What a request holds grows with its body, so it takes a place for each of these. */
export const USUAL_BODY_BYTES = 4096
/** The share of all places that is kept for callers with few, so that a handful of addresses cannot lock everyone out. */
const KEPT_SHARE = 0.25
const FEW_PLACES = 4

/** One request's hold on places. */
export interface Seat {
  /** Takes as many as a body of this size needs, or throws. */
  fit(bodyBytes: number): void
  /** The places of all of its caller's requests. */
  callerHolds(): number
  leave(): void
}

const limitOf = (option: number | false) => (option === false ? Number.POSITIVE_INFINITY : option)

/** Returns a function that gives a caller's request a seat, which holds no place yet. */
export function places(options: InFlightOptions): (caller: string) => Seat {
  const most = limitOf(options.maxInFlight ?? 2048)
  const mostEach = limitOf(options.maxInFlightPerCaller ?? 256)
  const byCaller = new Map<string, number>()
  let total = 0

  function assertRoom(caller: string, more: number, held: number): void {
    const before = byCaller.get(caller) ?? 0
    // A request that is alone passes, or a low limit would refuse a large body for good.
    if (before + more > mostEach && before > held) {
      throw new StarlatchError(
        'RATE_LIMITED',
        `A caller may have ${mostEach} requests in flight, and a large one counts as several. Wait for some to end.`,
        { retryAfter: 1 },
      )
    }
    const open = before + more > FEW_PLACES ? most * (1 - KEPT_SHARE) : most
    if (total + more > open && total > held) {
      throw new StarlatchError('SERVER_BUSY', 'The server has too many requests in flight.', {
        retryAfter: 1,
      })
    }
  }

  function move(caller: string, change: number): void {
    const own = (byCaller.get(caller) ?? 0) + change
    if (own > 0) byCaller.set(caller, own)
    else byCaller.delete(caller)
    total += change
  }

  return (caller) => {
    let held = 0
    return {
      fit(bodyBytes) {
        const more = Math.max(1, Math.ceil(bodyBytes / USUAL_BODY_BYTES)) - held
        if (more <= 0) return
        assertRoom(caller, more, held)
        move(caller, more)
        held += more
      },
      callerHolds: () => byCaller.get(caller) ?? 0,
      leave: () => move(caller, -held),
    }
  }
}
