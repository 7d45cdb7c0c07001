/** The methods of pino's and of `console`'s that are used. */
export type Logger = Record<'info' | 'warn' | 'error', (fields: object, message: string) => void>

/** For a server that was given no logger. A warning with a `notice` asks its operator to act, so it is shown too. */
export const errorsToConsole: Logger = {
  info() {},
  warn(fields, message) {
    if ('notice' in fields) console.warn(message)
  },
  error: (fields, message) => console.error(message, fields),
}
