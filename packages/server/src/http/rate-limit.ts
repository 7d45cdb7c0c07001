import { StarlatchError } from '@starlatch/core'
import { pace } from './pace.ts'

/** What each caller may send in a minute: requests of four kinds, and KiB in bodies past the first 4 of each. */
export const DEFAULT_RATE_LIMITS = {
  login: 300,
  relay: 300,
  read: 1200,
  // All of a seller's buyers come from its address, and each purchase takes two requests.
  x402: 2400,
  bodyKib: 4096,
}

type Limit = keyof typeof DEFAULT_RATE_LIMITS

/** The limit that a route's requests count against. */
export type Bucket = Exclude<Limit, 'bodyKib'>

export type RateLimits = Partial<Record<Limit, number>> | false

/** Counts `amount` against one of a caller's limits, and throws if that is too much. */
export type Count = (limit: Limit, caller: string, amount: number) => void

const MINUTE_MS = 60_000

/** A caller may use a whole minute's worth at once. */
export function rateLimiter(limits: RateLimits, now: () => number): Count {
  if (limits === false) return () => {}
  const callers = pace(MINUTE_MS, now)
  return (name, caller, amount) => {
    const limit = limits[name] ?? DEFAULT_RATE_LIMITS[name]
    const waitMs = callers.take(`${name} ${caller}`, amount / limit)
    if (waitMs === 0) return
    const retryAfter = Math.ceil(waitMs / 1000)
    const unit = name === 'bodyKib' ? 'KiB in large requests' : 'such requests'
    throw new StarlatchError(
      'RATE_LIMITED',
      `More than ${limit} ${unit} a minute. Try again in ${retryAfter} s.`,
      { retryAfter },
    )
  }
}
