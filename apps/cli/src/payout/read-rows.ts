// A CSV file of payments, as far as it can be checked without the network.
import { MAX_BATCH_CALLS } from '@starlatch/client'
import { parseAddress, plainText, quote, StarlatchError } from '@starlatch/core'
import { cellsOf, readCsv, type TextLine } from '../files/read-csv.ts'
import { fileLabel } from '../files/read-text.ts'
import { type Field, type Layout, layoutOf } from './columns.ts'
import { invalid, readEach } from './faults.ts'

/** One payment, as the file has it. */
export interface Row {
  readonly line: number
  readonly to: string
  /** With a point for decimals. Its token says how many it may have. */
  readonly amount: string
  /** Empty if the row names none. */
  readonly token: string
  readonly name: string | undefined
}

/** Room for a title and a header. */
const MAX_LINES = MAX_BATCH_CALLS + 10

/** Many times the longest real row, so that nothing long is parsed. */
const MAX_LINE_LENGTH = 2000

const badAmount = (text: string, why: string) =>
  new StarlatchError('INVALID_AMOUNT', `${quote(text)} ${why}`)

/** Whether the file's amounts show that a point marks decimals, as 2.5 does and 2.500 does not. */
function hasDecimalPoints({ rows, columns, separator }: Layout): boolean {
  const index = columns.findIndex(({ field }) => field === 'amount')
  const amounts = rows.map(({ text }) => cellsOf(text, separator)?.[index] ?? '')
  const isProof = (amount: string) => /^\d*\.(\d{1,2}|\d{4,})$/.test(amount)
  return amounts.some(isProof) && !amounts.some((amount) => amount.includes(','))
}

/** Spreadsheets put semicolons between cells where a comma marks decimals, and there a point marks thousands. */
function amountIn(text: string, layout: Layout): string {
  if (text === '') throw new StarlatchError('INVALID_AMOUNT', 'The amount is missing.')
  if (/^[\d.,]+e[+-]?\d+$/i.test(text))
    throw badAmount(text, 'has an exponent, and may have been rounded. Write out its digits.')
  const { separator } = layout
  if (separator === ',') return text
  if (/^[1-9]\d{0,2}[.,]\d{3}$/.test(text) && !hasDecimalPoints(layout)) {
    const ways = `${text.replace(/[.,]/, '')} or ${text.replace(',', '.')}0`
    throw badAmount(text, `could have thousands or decimals. Write ${ways}.`)
  }
  return separator === ';' && /^\d+,\d+$/.test(text) ? text.replace(',', '.') : text
}

/** A value that is dropped could be a memo, an issuer, or a mark that the row has been paid. */
function assertNothingDropped(cells: readonly string[], { columns }: Layout): void {
  const index = cells.findIndex((cell, i) => cell !== '' && !columns[i]?.field)
  if (index < 0) return
  const heading = columns[index]?.heading
  if (!heading) throw invalid(`Cell ${index + 1}, ${quote(cells[index])}, is in no named column.`)
  const advice = /memo|tag|ref/i.test(heading)
    ? "A payment from a smart account cannot carry a memo: pay the recipient's M… address, and remove the column."
    : 'Remove it, or head it "name" if it is only for people to read.'
  throw invalid(`The column ${quote(heading)} would be ignored. ${advice}`)
}

/** Without quotes, 1,000 is two cells, and the first is a good amount. */
function assertAmountIsWhole(cells: readonly string[], { columns, separator }: Layout): void {
  const index = columns.findIndex(({ field }) => field === 'amount')
  const [amount = '', next = ''] = cells.slice(index)
  if (separator === ',' && /^[\d.]+$/.test(amount) && /^\d[\d.]*$/.test(next))
    throw badAmount(
      `${amount},${next}`,
      'could be one amount or two cells. Write amounts like 1234.5.',
    )
}

function rowIn({ line, text }: TextLine, layout: Layout): Row {
  const cells = cellsOf(text, layout.separator)
  if (!cells) throw invalid('Its quotes do not pair up. A cell cannot span lines.')
  const cellsFor = (wanted: Field) => cells.filter((_, i) => layout.columns[i]?.field === wanted)
  const to = parseAddress(cellsFor('to')[0] ?? '', 'GMC', 'The recipient')
  assertAmountIsWhole(cells, layout)
  assertNothingDropped(cells, layout)
  return {
    line,
    to,
    amount: amountIn(cellsFor('amount')[0] ?? '', layout),
    token: cellsFor('token')[0] ?? '',
    name: plainText(cellsFor('name').join(' ').trim(), 80) || undefined,
  }
}

const tooMany = (path: string) =>
  new StarlatchError(
    'TOO_LARGE',
    `${fileLabel(path)} has more than ${MAX_BATCH_CALLS} rows. One transaction holds about 85 payments of XLM or 63 of another asset, and 51 or more to M… addresses. Split the file. Nothing was paid.`,
  )

/** The payments in a file. It throws unless every row can be read in just one way. */
export async function readRows(path: string): Promise<Row[]> {
  const { lines, separator } = await readCsv(path)
  if (lines.length > MAX_LINES) throw tooMany(path)
  const long = lines.find(({ text }) => text.length > MAX_LINE_LENGTH)
  if (long) {
    const why = `Line ${long.line} has more than ${MAX_LINE_LENGTH} characters.`
    throw new StarlatchError('TOO_LARGE', why)
  }
  const layout = layoutOf(lines, separator)
  if (layout.rows.length === 0) throw invalid(`${fileLabel(path)} has no payments.`)
  if (layout.rows.length > MAX_BATCH_CALLS) throw tooMany(path)
  return readEach(layout.rows, (row) => rowIn(row, layout))
}
