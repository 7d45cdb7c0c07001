import { quote, StarlatchError } from '../errors.ts'
import { trimPasted } from './text.ts'

/** The networks' usual target, for where their setting is not at hand. */
export const SECONDS_PER_LEDGER = 5

const UNITS = [
  { name: 'week', seconds: 604_800, spelled: /^(w|weeks?)$/ },
  { name: 'day', seconds: 86_400, spelled: /^(d|days?)$/ },
  { name: 'hour', seconds: 3600, spelled: /^(h|hrs?|hours?)$/ },
  { name: 'minute', seconds: 60, spelled: /^(m|mins?|minutes?)$/ },
  { name: 'second', seconds: 1, spelled: /^(s|secs?|seconds?)$/ },
]

/** Converts a span such as `'90m'`, `'24h'` or `'7 days'` to seconds. */
export function parseDuration(duration: string, what: string): number {
  const text = typeof duration === 'string' ? trimPasted(duration) : ''
  const [, count, unitText = ''] = /^(\d{1,9})\s*([a-z]+)$/i.exec(text) ?? []
  // "1M" is a month to some people and a minute to others.
  const unit = UNITS.find(({ spelled }) => unitText !== 'M' && spelled.test(unitText.toLowerCase()))
  if (!unit || !Number(count)) {
    throw new StarlatchError(
      'INVALID_DURATION',
      `${what} must be a whole number above 0 and a unit (s, m, h, d or w), like "24h"; ` +
        `${quote(duration)} is not.`,
    )
  }
  return Number(count) * unit.seconds
}

/** A span in words, rounded to the largest unit that says it well: `'1 day'`, `'23 hours'`. */
export function formatDuration(seconds: number): string {
  const fits = (size: number) => seconds >= 2 * size || seconds === size
  const unit = UNITS.slice(1).find((unit) => fits(unit.seconds)) ?? { name: 'second', seconds: 1 }
  const count = Math.round(seconds / unit.seconds)
  return `${count} ${unit.name}${count === 1 ? '' : 's'}`
}

/** A limit's period, exactly: `'a day'`, `'every 90 minutes'`, or for 0 `'in all'`. */
export function formatPeriod(seconds: number): string {
  if (seconds === 0) return 'in all'
  const { name, count } = exactSpan(seconds)
  return count === 1 ? `${name === 'hour' ? 'an' : 'a'} ${name}` : `every ${count} ${name}s`
}

function exactSpan(seconds: number) {
  const { name, seconds: size } = UNITS.find((unit) => seconds % unit.seconds === 0) ?? {
    name: 'second',
    seconds: 1,
  }
  return { name, count: seconds / size }
}

/** The text that `parseDuration` reads back as `seconds`, such as `'1d'`. */
export function durationText(seconds: number): string {
  const { name, count } = exactSpan(seconds)
  return `${count}${name.charAt(0)}`
}

/** The last second of the year 9999. A contract can store times that a `Date` cannot. */
const MAX_TIME = 253_402_300_799

export const dateOf = (seconds: number): Date => new Date(Math.min(seconds, MAX_TIME) * 1000)

/** Such as `2026-12-22 14:20:05 UTC`. */
export const formatTime = (seconds: number): string =>
  dateOf(seconds).toISOString().replace('T', ' ').replace('.000Z', ' UTC')
