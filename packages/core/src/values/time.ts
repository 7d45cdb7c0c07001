import { type ErrorCode, quote, StarlatchError } from '../errors.ts'

const WITH_ZONE = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d(\.\d+)?)? ?(Z|UTC|[+-]\d\d:?\d\d)$/i

/** Text must name its zone, or it would mean another moment on another machine. */
export function parseTime(
  value: Date | string,
  what: string,
  code: ErrorCode = 'INVALID_INPUT',
): Date {
  const isText = typeof value === 'string' && WITH_ZONE.test(value.trim())
  const time = isText ? new Date(value.trim()) : value
  if (time instanceof Date && time.getTime() >= 0) return time
  throw new StarlatchError(
    code,
    `${what} must be a date and time with its zone, like "2030-01-31T18:00Z"; ${quote(value)} is not.`,
  )
}
