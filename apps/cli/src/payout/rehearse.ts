// Tries a file's payments on the chain without signing, and finds the row at which they are refused.
import { type Account, batchCall, isRecipientRefusal, prepareCall } from '@starlatch/client'
import { type ErrorCode, StarlatchError } from '@starlatch/core'
import { atLine } from './faults.ts'
import { batched, type RowPayment, totalsText } from './payments.ts'

/** The rows above count towards these. */
const OF_A_TOTAL: readonly ErrorCode[] = ['LIMIT_EXCEEDED', 'INSUFFICIENT_BALANCE']

const OF_A_ROW: readonly ErrorCode[] = [
  ...OF_A_TOTAL,
  'TOO_LARGE',
  'CALL_FAILED',
  'CALL_CAP_EXCEEDED',
  'RECIPIENT_NOT_ALLOWED',
  'SPENDING_NOT_ALLOWED',
]

/** Any other refusal, such as that of a paused grant, is of the whole file. */
const isOfARow = (error: unknown): error is StarlatchError =>
  isRecipientRefusal(error) || (error instanceof StarlatchError && OF_A_ROW.includes(error.code))

function explained(refusal: StarlatchError, payments: readonly RowPayment[], passing: number) {
  const { line } = payments[passing] as RowPayment
  if (refusal.code === 'TOO_LARGE' && passing > 0)
    return `The file has ${payments.length} payments, and one transaction holds the first ${passing}. Move line ${line} and those after it to another file.`
  const { message } = atLine(line, refusal)
  if (!OF_A_TOTAL.includes(refusal.code) || payments.length === 1) return message
  return `${message} The rows above it count too, and the file pays ${totalsText(payments)}.`
}

/** Resolves if the batch would be signed. A refusal names the first line that causes one. */
export async function rehearse(
  account: Account,
  payments: readonly RowPayment[],
  unsafe: boolean | undefined,
): Promise<void> {
  async function refusalOfFirst(count: number): Promise<StarlatchError | undefined> {
    const intent = await batchCall(account, batched(payments.slice(0, count)))
    try {
      await prepareCall(account, { ...intent, unsafe })
      return undefined
    } catch (error) {
      if (isOfARow(error)) return error
      throw error
    }
  }

  let refusal = await refusalOfFirst(payments.length)
  if (!refusal) return
  // Rows that are refused stay refused with more after them, so halving finds the first.
  let passing = 0
  let failing = payments.length
  while (failing - passing > 1) {
    const middle = Math.floor((passing + failing) / 2)
    const found = await refusalOfFirst(middle)
    if (found) {
      refusal = found
      failing = middle
    } else passing = middle
  }
  const message = `${explained(refusal, payments, passing)} Nothing was paid.`
  throw new StarlatchError(refusal.code, message, { cause: refusal })
}
