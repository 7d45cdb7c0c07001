// Finds why a simulation or a transaction failed, from the host's diagnostic events.
import * as xdr from '@stellar/stellar-sdk/xdr'
import { type ErrorCode, plainText, StarlatchError } from '../errors.ts'
import * as read from '../values/from-scval.ts'
import { readXdr } from '../values/xdr.ts'
import { authErrors } from './contract-errors.ts'

interface HostError {
  readonly error: xdr.ScError
  readonly message: string
  readonly details: readonly xdr.ScVal[]
}

function hostErrors(events: readonly string[]): HostError[] {
  return events.flatMap((text) => {
    const found = read.attempt((): HostError | undefined => {
      const { topics, data } = readXdr(xdr.DiagnosticEvent, text, 'An event').event.body.v0
      const [name, error] = topics
      if (error?.type !== 'scvError' || read.symbol(name) !== 'error') return undefined
      const [message, ...details] = data.type === 'scvVec' ? read.vec(data) : [data]
      return { error: error.error, message: read.string(message), details }
    })
    return found ?? []
  })
}

/** As the host prints it, such as `Error(Contract, #3221)`. */
const errorLabel = (error: xdr.ScError): string =>
  `Error(${error.type.slice(3)}, ${error.type === 'sceContract' ? `#${error.contractCode}` : error.code.name.slice(4)})`

/** The host's own refusals, by its wording. A contract cannot emit these events. */
const hostRefusals: readonly [RegExp, ErrorCode, string][] = [
  [/^signature has expired/, 'SIGNATURE_EXPIRED', 'a signature has expired. Sign again'],
  [
    /^signature expiration is too late/,
    'SIGNATURE_TOO_LONG_LIVED',
    'a signature claims to hold for too long',
  ],
  [/^nonce already exists/, 'NONCE_USED', 'an entry has been used already'],
  [
    /^Unauthorized function call for address/,
    'AUTH_MISSING',
    'no entry authorizes one of the calls',
  ],
  [
    /balance is not sufficient|^resulting balance is not within/,
    'INSUFFICIENT_BALANCE',
    'the balance does not allow it',
  ],
]

/** `summary` is what the node said, for when it sent no events. */
export function failureOf(
  events: readonly string[],
  summary: string,
  hash?: string,
): StarlatchError {
  const errors = hostErrors(events)
  const refuse = (code: ErrorCode, why: string) =>
    new StarlatchError(code, `The chain refused it: ${why}.`, { hash })

  const rejection = errors.findLast(({ message }) =>
    message.startsWith('failed account authentication'),
  )
  const [account, inner] = rejection?.details ?? []
  if (inner?.type === 'scvError') {
    const [name, code] = meaningOf(inner.error)
    return refuse(
      code,
      `${read.attempt(() => read.address(account))} did not accept its entry, with ${name}`,
    )
  }
  for (const [wording, code, why] of hostRefusals) {
    if (errors.some(({ message }) => wording.test(message))) return refuse(code, why)
  }
  const [first] = errors
  const why = first
    ? `${errorLabel(first.error)}, ${first.message}`
    : (summary.split('\n', 1)[0] ?? '')
  return refuse('CALL_FAILED', plainText(why, 200))
}

function meaningOf(error: xdr.ScError): [name: string, code: ErrorCode] {
  const label = errorLabel(error)
  if (error.type === 'sceCrypto') return [label, 'SIGNATURE_INVALID']
  const known = error.type === 'sceContract' ? authErrors[error.contractCode] : undefined
  return known ? [`${label}, ${known[0]}`, known[1]] : [label, 'AUTH_REFUSED']
}
