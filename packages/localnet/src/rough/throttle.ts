// The provider that stands between a caller and the nodes.
import { dice } from './dice.ts'

/** Each is off unless it is given. */
export interface Throttle {
  /** A plain rate limit: calls beyond so many a second get 429. */
  readonly perSecond?: number
  /** The share of calls, from 0 to 1, that start a second in which every call gets 429. */
  readonly bursts?: number
  /** The share of calls, from 0 to 1, that get 502 or 503. */
  readonly failures?: number
}

const BURST_MS = 1000

const REASONS = { 429: 'Too Many Requests', 502: 'Bad Gateway', 503: 'Service Unavailable' }

/** An HTTP answer of the provider's own, in place of the node's. */
export class ProviderError extends Error {
  override readonly name = 'ProviderError'
  readonly status: keyof typeof REASONS
  /** In whole seconds, as the `Retry-After` header has it. */
  readonly retryAfter: number | undefined

  constructor(status: keyof typeof REASONS, waitMs?: number) {
    super(REASONS[status])
    this.status = status
    this.retryAfter = waitMs === undefined ? undefined : Math.ceil(waitMs / 1000)
  }
}

/** Returns a function that lets a call through, or throws a `ProviderError`. */
export function createThrottle(seed: number, throttle: Throttle): <T>(call: () => T) => T {
  const { perSecond, bursts = 0, failures = 0 } = throttle
  const waitForTurn = perSecond === undefined ? () => 0 : rateLimit(perSecond)
  const [burstRoll, failureRoll] = [dice(seed, 'burst'), dice(seed, 'failure')]
  let burstEnd = 0
  return (call) => {
    // Not the chain's clock, which a test may have stopped.
    const now = performance.now()
    if (now >= burstEnd && bursts > 0 && burstRoll() < bursts) burstEnd = now + BURST_MS
    const waitMs = now < burstEnd ? Math.min(burstEnd - now, BURST_MS) : waitForTurn(now)
    if (waitMs > 0) throw new ProviderError(429, waitMs)

    const luck = failures > 0 ? failureRoll() : 1
    if (luck < failures / 2) throw new ProviderError(503)
    const result = call()
    // The node has done the work, and its answer is lost: a transaction may be on its way.
    if (luck < failures) throw new ProviderError(502)
    return result
  }
}

/** A token bucket that holds a second's calls. Returns how long a call must wait, or 0 and counts it. */
function rateLimit(perSecond: number): (now: number) => number {
  let tokens = perSecond
  let filledAt = 0
  return (now) => {
    tokens = Math.min(perSecond, tokens + ((now - filledAt) * perSecond) / 1000)
    filledAt = now
    if (tokens < 1) return ((1 - tokens) * 1000) / perSecond
    tokens--
    return 0
  }
}
