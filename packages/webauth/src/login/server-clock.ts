// A device's clock can be many minutes off. It is the server that holds a challenge to its time
// bounds, so a challenge that is current by the server's own clock is as safe to sign.
import type { Fetch } from '@starlatch/rpc'
import type { Expectations } from '../challenge.ts'

interface ServerClock {
  readonly fetch: Fetch
  /** In milliseconds. A browser shows another origin's `Date` header only if the server exposes it. */
  time: number | undefined
}

/** Notes the `Date` header of what is fetched through it. */
export function clockOfServer(
  fetch: Fetch = (url, init) => globalThis.fetch(url, init),
): ServerClock {
  const clock: ServerClock = {
    time: undefined,
    async fetch(url, init) {
      const response = await fetch(url, init)
      clock.time = Date.parse(response.headers.get('date') ?? '') || undefined
      return response
    },
  }
  return clock
}

/** Reads a challenge by the device's clock, or failing that by the server's. Any other fault fails both. */
export function byEitherClock<T>(
  expected: Expectations,
  { time }: ServerClock,
  read: (expected: Expectations) => T,
): T {
  try {
    return read(expected)
  } catch (error) {
    if (time === undefined) throw error
    return read({ ...expected, now: () => time })
  }
}
