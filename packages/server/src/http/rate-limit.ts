import { StarlatchError } from '@starlatch/core'

/** Requests a minute for each caller. A caller may use a whole minute's at once. */
export const DEFAULT_RATE_LIMITS = { login: 300, relay: 300, read: 1200 }

export type Bucket = keyof typeof DEFAULT_RATE_LIMITS

export type RateLimits = Partial<Record<Bucket, number>> | false

/** Bounds memory. Past it, the caller seen longest ago is forgotten. */
const MAX_CALLERS = 100_000
const MINUTE_MS = 60_000

/** Returns a function that counts a request, and throws when there are too many. */
export function rateLimiter(
  limits: RateLimits,
  now: () => number,
): (bucket: Bucket, caller: string) => void {
  if (limits === false) return () => {}
  /** For each bucket and caller, the time by which all its requests so far are paid off. */
  const paidOffAt = new Map<string, number>()
  return (bucket, caller) => {
    const limit = limits[bucket] ?? DEFAULT_RATE_LIMITS[bucket]
    const [key, time] = [`${bucket} ${caller}`, now()]
    const next = Math.max(paidOffAt.get(key) ?? 0, time) + MINUTE_MS / limit
    // The slack absorbs rounding.
    const early = next - time - MINUTE_MS - 0.5
    if (early > 0) {
      const retryAfter = Math.ceil(early / 1000)
      throw new StarlatchError(
        'RATE_LIMITED',
        `More than ${limit} such requests a minute. Try again in ${retryAfter} s.`,
        { retryAfter },
      )
    }
    paidOffAt.delete(key)
    paidOffAt.set(key, next)
    if (paidOffAt.size > MAX_CALLERS) paidOffAt.delete(paidOffAt.keys().next().value ?? '')
  }
}
