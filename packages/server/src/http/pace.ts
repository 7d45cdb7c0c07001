// Lets each of many keys use so much of something in a period. Rate limits are built on it.

/** Bounds memory. Past it, the key seen longest ago is forgotten. */
const MAX_KEYS = 100_000
/** Absorbs rounding. */
const SLACK_MS = 0.5

export interface Pace {
  /** How long until all that the key has used is paid off, in milliseconds. */
  owed(key: string): number
  /** Uses a share of the period's allowance, and returns 0. If too little is left it uses nothing, and returns the milliseconds to wait. */
  take(key: string, share: number): number
  /** Uses a share whether or not that much is left. */
  owe(key: string, share: number): void
}

/** A key may use a whole period's allowance at once, and regains it evenly over the period. */
export function pace(periodMs: number, now: () => number): Pace {
  const paidOffAt = new Map<string, number>()
  const owed = (key: string) => Math.max(0, (paidOffAt.get(key) ?? 0) - now())
  function owe(key: string, share: number): void {
    const until = now() + owed(key) + share * periodMs
    // A map keeps the order of insertion, so this moves the key to the end.
    paidOffAt.delete(key)
    paidOffAt.set(key, until)
    if (paidOffAt.size > MAX_KEYS) paidOffAt.delete(paidOffAt.keys().next().value ?? '')
  }
  return {
    owed,
    owe,
    take(key, share) {
      const earlyMs = owed(key) + (share - 1) * periodMs - SLACK_MS
      if (earlyMs > 0) return earlyMs
      owe(key, share)
      return 0
    },
  }
}
