// The lines and cells of a table, as spreadsheets save one.
import { decodeText, StarlatchError, trimPasted } from '@starlatch/core'
import { CsvError, parse } from 'csv-parse/sync'
import { fileLabel, readBytes, withoutFence } from './read-text.ts'

/** A line that is not blank. */
export interface TextLine {
  /** As an editor counts it, from 1. */
  readonly line: number
  readonly text: string
}

/** The first bytes of a ZIP file, which `.xlsx`, `.ods` and `.numbers` are, and of an `.xls`. */
const WORKBOOK = /^(504b0304|d0cf11e0)/

/** Spreadsheets save an empty row as its separators. */
const BLANK = /^[\s,;"\u200b]*$/

/** Excel's way to name the separator, in a line of its own. */
const SEPARATOR_LINE = /^"?sep=(.)"?[\s,;]*$/i

function decodeTable(bytes: Buffer, label: string): string {
  if (WORKBOOK.test(bytes.toString('hex', 0, 4)))
    throw new StarlatchError('INVALID_INPUT', `${label} is a workbook. Export its sheet as CSV.`)
  try {
    return decodeText(bytes, label)
  } catch (error) {
    if (bytes.includes(0)) throw error
    // Excel's plain "CSV" is in the system's code page. All of those agree on addresses and digits.
    return new TextDecoder('windows-1252').decode(bytes).replace(/\r\n?/g, '\n')
  }
}

/** A file's lines, and the separator if the file names it. `-` is standard input. */
export async function readCsv(path: string): Promise<{ lines: TextLine[]; separator?: string }> {
  const whole = decodeTable(await readBytes(path), fileLabel(path))
  const lines = withoutFence(whole)
    .split('\n')
    .flatMap((text, i) => (BLANK.test(text) ? [] : { line: i + 1, text }))
  const separator = SEPARATOR_LINE.exec(lines[0]?.text ?? '')?.[1]
  return { lines: separator ? lines.slice(1) : lines, separator }
}

/**
 * The cells of one line, or `undefined` if its quotes do not pair up. No cell may span lines,
 * since one stray quote could then swallow the rows after it.
 */
export function cellsOf(text: string, delimiter: string): string[] | undefined {
  try {
    const [cells = []] = parse(text, { delimiter, trim: true, relax_quotes: true })
    return cells.map(trimPasted)
  } catch (error) {
    if (error instanceof CsvError) return undefined
    throw error
  }
}
