// Errors that name the lines of a file of payments.
import { firstFew, StarlatchError } from '@starlatch/core'

/** The same error, about a line. */
export const atLine = (line: number, { code, message }: StarlatchError): StarlatchError =>
  new StarlatchError(code, `Line ${line}: ${message}`)

/** For a row or a header that cannot be read. */
export const invalid = (message: string): StarlatchError =>
  new StarlatchError('INVALID_INPUT', message)

/** Reads every row, and then throws one error with all that are wrong, so that one edit can mend the file. */
export async function readEach<Row extends { readonly line: number }, Read>(
  rows: readonly Row[],
  read: (row: Row) => Read | Promise<Read>,
): Promise<Read[]> {
  const done: Read[] = []
  const faults: StarlatchError[] = []
  for (const row of rows) {
    try {
      done.push(await read(row))
    } catch (error) {
      const isRows = error instanceof StarlatchError && /^(INVALID_|UNKNOWN_TOKEN)/.test(error.code)
      if (!isRows) throw error
      faults.push(atLine(row.line, error))
    }
  }
  const [first] = faults
  if (!first) return done
  const messages = firstFew(faults.map(({ message }) => message))
  throw new StarlatchError(first.code, [...messages, 'Nothing was paid.'].join('\n'))
}
