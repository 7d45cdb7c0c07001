// Which column of a file of payments holds what.
import { quote } from '@starlatch/core'
import { cellsOf, type TextLine } from '../files/read-csv.ts'
import { atLine, invalid } from './faults.ts'

/** A `name` is for the person who reads the file, and changes no payment. */
export type Field = 'to' | 'amount' | 'token' | 'name'

/** In lower case, without spaces or marks. */
const HEADINGS: Record<Field, RegExp> = {
  to: /^((to|recipient|receiver|destination|payee|wallet|stellar|account)(address)?|address|accountid|publickey)$/,
  amount: /^(amount|value|quantity|qty|sum)$/,
  token: /^(token|asset|currency|symbol|(token|asset|currency)code)$/,
  name: /^((recipient|payee|full|first|last)?name|label|email)$/,
}

const FIELDS = Object.keys(HEADINGS) as Field[]

/** A comma is last, since it also stands inside the cells of the others. */
const SEPARATORS = ['\t', ';', ',']

/** How a file's rows are to be read. */
export interface Layout {
  readonly separator: string
  /** `field` is absent for a column that Starlatch cannot act on. */
  readonly columns: readonly { readonly field?: Field; readonly heading: string }[]
  readonly rows: readonly TextLine[]
}

function fieldOf(heading: string): Field | undefined {
  const word = heading.toLowerCase().replace(/[\s_:*-]/g, '')
  return FIELDS.find((field) => HEADINGS[field].test(word))
}

/** Also one with a typo, so that its row is refused and not taken for a title. */
const hasAddress = (text: string) => /[a-z\d]{30}/i.test(text)

const isHeader = (cells: readonly string[]) =>
  cells.length > 1 && cells.some(fieldOf) && !cells.some(hasAddress)

const filled = (cells: readonly string[] = []) => cells.filter(Boolean)

function headerColumns(cells: readonly string[], line: number): Layout['columns'] {
  const columns = cells.map((heading) => ({ heading, field: fieldOf(heading) }))
  const headingsOf = (wanted: Field) =>
    columns.filter(({ field }) => field === wanted).map(({ heading }) => quote(heading))
  for (const field of ['to', 'amount', 'token'] as const) {
    const [first, second] = headingsOf(field)
    if (second) {
      const why = `The columns ${first} and ${second} could both be "${field}". Keep one. A column of names can be headed "name".`
      throw atLine(line, invalid(why))
    }
    if (!first && field !== 'token')
      throw atLine(line, invalid(`The header has no column "${field}". Write to,amount,token.`))
  }
  return columns
}

/** Finds the separator and the header. A file without a header has to, amount and token, in that order. */
export function layoutOf(lines: readonly TextLine[], named: string | undefined): Layout {
  const separators = named ? [named] : SEPARATORS
  for (const [i, { line, text }] of lines.entries()) {
    if (hasAddress(text)) break
    const readings = separators.map((separator) => ({ separator, cells: cellsOf(text, separator) }))
    const { separator, cells } = readings.find(({ cells }) => isHeader(filled(cells))) ?? {}
    if (separator && cells) {
      // Numbers puts the table's name above it. Anything wider could be a payment, and is not passed over.
      const wide = lines.slice(0, i).find((row) => filled(cellsOf(row.text, separator)).length > 1)
      if (wide) throw atLine(wide.line, invalid('Only a title may stand above the header.'))
      return { separator, columns: headerColumns(cells, line), rows: lines.slice(i + 1) }
    }
  }
  const sample = lines.find(({ text }) => hasAddress(text))?.text ?? ''
  return {
    separator: named ?? SEPARATORS.find((one) => filled(cellsOf(sample, one)).length > 1) ?? ',',
    columns: (['to', 'amount', 'token'] as const).map((field) => ({ field, heading: field })),
    rows: lines,
  }
}
