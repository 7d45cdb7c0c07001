// A file's rows as payments, each with its token looked up.
import { type Account, findToken, paymentCall, type Token } from '@starlatch/client'
import { formatAmount, parseAmount, quote, StarlatchError, sum } from '@starlatch/core'
import { invalid, readEach } from './faults.ts'
import type { Row } from './read-rows.ts'

/** A row whose token and amount have been checked. */
export interface RowPayment extends Pick<Row, 'line' | 'to' | 'name'> {
  readonly token: Token
  /** In the token's smallest unit. */
  readonly amount: bigint
}

/** What the command line says about the whole file. */
export interface FileOptions {
  readonly token?: string
  readonly allowRepeats?: boolean
}

async function tokenOf({ client }: Account, text: string): Promise<Token> {
  const token = await findToken(client, text)
  if (token) return token
  const why = `The decimals of ${quote(text)} are not known. Name it with --tokens.`
  throw new StarlatchError('UNKNOWN_TOKEN', why)
}

/** Throws one error for all the rows that are wrong. */
export async function paymentsOf(
  account: Account,
  rows: readonly Row[],
  options: FileOptions,
): Promise<RowPayment[]> {
  const common = options.token === undefined ? undefined : await tokenOf(account, options.token)
  if (!common && rows.every(({ token }) => token === ''))
    throw invalid('The file names no token. Add a "token" column, or give --token.')
  const firstLines = new Map<string, number>()
  return readEach(rows, async (row) => {
    const { line, to, name } = row
    const token = row.token ? await tokenOf(account, row.token) : common
    if (!token) throw invalid('The token is missing.')
    if (common && token.address !== common.address)
      throw invalid(`It pays ${token.symbol}, and --token says ${common.symbol}.`)
    const amount = parseAmount(row.amount, token.decimals)
    await paymentCall(account, { token, to, amount })

    // A row that was pasted twice is likelier than two equal payments to one recipient.
    const same = `${to} ${token.address} ${amount}`
    const earlier = firstLines.get(same)
    if (earlier === undefined) firstLines.set(same, line)
    else if (!options.allowRepeats)
      throw invalid(`It repeats line ${earlier}. To pay both, add --allow-repeats.`)
    return { line, to, name, token, amount }
  })
}

const shown = (token: Token, units: bigint) => ({
  amount: formatAmount(units, token.decimals),
  token: token.symbol,
  tokenAddress: token.address,
})

/** The rows and each token's total, as they are printed. */
export function summaryOf(payments: readonly RowPayment[]) {
  const tokens = new Map(payments.map(({ token }) => [token.address, token]))
  const totalOf = ({ address }: Token) =>
    sum(payments.filter(({ token }) => token.address === address).map(({ amount }) => amount))
  return {
    rows: payments.map(({ token, amount, ...row }) => ({ ...row, ...shown(token, amount) })),
    totals: [...tokens.values()].map((token) => shown(token, totalOf(token))),
  }
}

/** Such as "12.5 XLM and 40 USDC". */
export const totalsText = (payments: readonly RowPayment[]): string =>
  summaryOf(payments)
    .totals.map(({ amount, token }) => `${amount} ${token}`)
    .join(' and ')

/** As `batch` takes them. */
export const batched = (payments: readonly RowPayment[]) =>
  payments.map(({ token, to, amount }) => ({ token, to, amount }))
