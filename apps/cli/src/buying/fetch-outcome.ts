// What `starlatch fetch` prints and exits with. The body goes to standard output, and our own words to standard error.
import {
  type Answer,
  type Bought,
  bodyFields,
  isPaid,
  isServed,
  reportOf,
  stillOpen,
  textOf,
} from '@starlatch/agent'
import { type ErrorCode, quote } from '@starlatch/core'
import { exitCodeOf } from '../exit-code.ts'
import { jsonOutput, plainOutput } from '../program-output.ts'
import { type Delivery, save, show } from './deliver.ts'

interface Wishes {
  readonly json?: boolean
  readonly output?: string
  readonly state?: string
  readonly idempotencyKey: string
}

interface Fault {
  readonly code: ErrorCode
  readonly error: string
}

const CUTS: Record<NonNullable<Answer['cut']>, Fault> = {
  too_large: { code: 'ANSWER_INCOMPLETE', error: 'The answer was cut at --max-size.' },
  too_slow: { code: 'SERVER_UNAVAILABLE', error: 'The answer was cut at --timeout.' },
  broken: { code: 'SERVER_UNAVAILABLE', error: 'The answer broke off before its end.' },
}

function faultOf(bought: Bought, { fault }: Delivery): Fault | undefined {
  const { payment, answer } = bought
  const failure = payment === 'unsettled' && !isServed(bought) ? stillOpen(bought) : bought.failure
  if (failure?.code === 'STORE_UNAVAILABLE')
    return { code: failure.code, error: `${failure.message} Name another folder with --state.` }
  if (failure) return { code: failure.code, error: failure.message }
  if (!isServed(bought))
    return { code: 'SELLER_REFUSED', error: `The seller answered ${answer?.status}.` }
  if (answer?.cut) return CUTS[answer.cut]
  return fault === undefined ? undefined : { code: 'ANSWER_INCOMPLETE', error: fault }
}

function paymentText({ payment, hash, purchase }: Bought): string | undefined {
  const what = `${purchase?.price} ${purchase?.token} to ${purchase?.payee}`
  const where = hash ? `, in transaction ${hash}` : ''
  if (payment === 'paid') return `Paid ${what}${where}.`
  if (payment === 'paid_before') return `It had been paid for before${where}. Nothing was paid now.`
  if (payment === 'unknown') return 'Nothing was paid now. An earlier try could not be looked up.'
  return purchase?.result === 'unsettled'
    ? `Signed ${what}, which the seller has not settled.`
    : undefined
}

function deliver(bought: Bought, { json, output, state }: Wishes): Delivery {
  const { answer } = bought
  if (!answer) return {}
  // An error page must not take the place of what an earlier run bought.
  if (output !== undefined && isServed(bought)) return save(answer.bytes, output, state)
  return json ? {} : show(answer.bytes, textOf(answer), state)
}

/** Says what became of the money in every case, also where the command fails. */
export function printOutcome(bought: Bought, wishes: Wishes): void {
  const { idempotencyKey } = wishes
  const delivery = deliver(bought, wishes)
  const fault = faultOf(bought, delivery)
  const reason = bought.purchase?.untrustedReason
  const mayHavePaid = isPaid(bought) || bought.payment === 'unsettled'
  const isWorthRetry = fault && mayHavePaid && fault.code !== 'ALREADY_PAID'
  const lines = [
    wishes.json ? undefined : paymentText(bought),
    fault && `${fault.code}: ${fault.error}`,
    delivery.fault === fault?.error ? undefined : delivery.fault,
    reason && `The seller says: ${quote(reason, 300)}`,
    bought.approvalLink &&
      `The owner can allow this one purchase. Run the command again after that: ${bought.approvalLink}`,
    isWorthRetry &&
      `To ask again without paying twice, give --idempotency-key ${quote(idempotencyKey, 1000)}.`,
  ].filter((line) => typeof line === 'string')
  if (lines.length > 0) console.error(plainOutput(lines))
  if (fault) process.exitCode = exitCodeOf(fault.code)
  if (!wishes.json) return
  const body = delivery.file ? { file: delivery.file } : bodyFields(bought.answer)
  console.log(jsonOutput({ ...fault, ...reportOf(bought), idempotencyKey, ...body }))
}
