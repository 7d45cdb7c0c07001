import { type ErrorCode, quote, StarlatchError } from '../errors.ts'
import { trimPasted } from './text.ts'

const WITH_ZONE =
  /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(?:Z|UTC|GMT|([+-]\d\d)(?::?(\d\d))?)$/i

/** The last moment that a `Date` can hold, which programs use for "never". */
const END_OF_TIME = 8.64e15

/** Whether `YYYY-MM-DD` is in the calendar. A `Date` takes February 30th, for a day in March. */
export const isRealDay = (day: string): boolean =>
  new Date(`${day}T00:00Z`).getUTCDate() === Number(day.slice(-2))

/** Returns the moment, or what is wrong with the text. */
function fromText(text: string): Date | string {
  const [, day, clock, zoneHours = '+00', zoneMinutes = '00'] =
    WITH_ZONE.exec(trimPasted(text)) ?? []
  if (!day) return 'is not'
  // Engines agree on this form alone. Given another, one reads the year 0030 as 2030.
  const time = new Date(`${day}T${clock}${zoneHours}:${zoneMinutes}`)
  return isRealDay(day) && !Number.isNaN(time.getTime())
    ? time
    : 'names a day or time that does not exist'
}

/** A `Date` that was made from a count in the wrong unit is a valid one, of a moment that nobody means. */
function fromDate(time: unknown): Date | string {
  if (!(time instanceof Date) || Number.isNaN(time.getTime())) return 'is not'
  const year = time.getUTCFullYear()
  if (year > 9999 && time.getTime() !== END_OF_TIME)
    return `is in the year ${year}. Were milliseconds taken for seconds?`
  // As seconds, these are the years 2001 to 2286.
  if (time.getTime() >= 1e9 && time.getTime() < 1e10)
    return 'is in 1970. Were seconds taken for milliseconds?'
  return time
}

/** Text must name its zone, or it would mean another moment on another machine. */
export function parseTime(
  value: Date | string,
  what: string,
  code: ErrorCode = 'INVALID_INPUT',
): Date {
  const time = typeof value === 'string' ? fromText(value) : fromDate(value)
  if (time instanceof Date && time.getTime() >= 0) return time
  const given = value instanceof Date ? 'this Date' : quote(value)
  const fault = time instanceof Date ? 'is before 1970' : time
  throw new StarlatchError(
    code,
    `${what} must be a date and time with its zone, like "2030-01-31T18:00Z"; ${given} ${fault}${fault.endsWith('?') ? '' : '.'}`,
  )
}
