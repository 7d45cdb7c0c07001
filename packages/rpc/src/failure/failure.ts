// Finds why a simulation or a transaction failed, from the host's diagnostic events.
import { base64urlnopad } from '@scure/base'
import {
  CHECK_AUTH,
  type ErrorCode,
  type Failure,
  formatKey,
  plainText,
  proofFromScVal,
  read,
  ruleSignerFromScVal,
  StarlatchError,
} from '@starlatch/core'
import type * as xdr from '@stellar/stellar-sdk/xdr'
import { authErrorCode, errorNames } from './contract-errors.ts'
import { type Frame, type HostError, hostErrors } from './diagnostics.ts'

/** The host's own refusals, by its wording. */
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

/** A node whose debug output is off sends no events, and names only the outermost error. */
function codeOfSummary(summary: string): ErrorCode {
  const [, type, code] = /\bError\((\w+), (#?\w+)\)/.exec(summary) ?? []
  if (type !== 'Auth') return 'CALL_FAILED'
  return code === 'ExistingValue' ? 'NONCE_USED' : 'AUTH_REFUSED'
}

/** `summary` is what the node said, for when it sent no events. */
export function failureOf(
  events: readonly string[],
  summary: string,
  hash?: string,
): StarlatchError {
  const origin = originOf(hostErrors(events))
  if (!origin)
    return new StarlatchError(
      codeOfSummary(summary),
      `The chain refused it: ${plainText(summary.split('\n', 1)[0], 200)}.`,
      { hash },
    )

  const failure = detailsOf(origin.first)
  const { contract, method, error, ruleId, signer } = failure
  const [, known, why] = hostRefusals.find(([wording]) => wording.test(origin.first.message)) ?? []
  const contractError =
    origin.first.error.type === 'sceContract' ? origin.first.error.contractCode : undefined
  const isSignature = origin.first.error.type === 'sceCrypto'
  const code =
    known ??
    (origin.inAuth ? authErrorCode(contractError, isSignature ? 'verify' : method) : 'CALL_FAILED')
  const where = contract ? ` in "${method}" on ${contract}` : ''
  const under =
    (ruleId === undefined ? '' : `, under rule ${ruleId}`) + (signer ? `, for key ${signer}` : '')
  const said = errorNames.has(contractError ?? -1)
    ? ''
    : ` (${plainText(origin.first.message, 200)})`
  return new StarlatchError(
    code,
    `The chain refused it: ${why ?? `${error}${where}${under}${said}`}.`,
    { hash, failure },
  )
}

/**
 * Each frame that an error passes reports it again, and errors that were caught come before. So the
 * cause is the first of the last run of errors whose stacks only ever get shorter.
 */
function originOf(errors: readonly HostError[]): { first: HostError; inAuth: boolean } | undefined {
  const unwinds = (from: HostError, to: HostError) =>
    to.stack.every((frame, i) => from.stack[i] === frame)
  const start = errors.findLastIndex(
    (error, i) => i === 0 || !unwinds(errors[i - 1] as HostError, error),
  )
  const first = errors[start]
  return (
    first && {
      first,
      inAuth: errors
        .slice(start)
        .some(({ message }) => message.startsWith('failed account authentication')),
    }
  )
}

/** As the host prints it, such as `Error(Contract, #3221)`, after its name if it has one. */
function errorLabel(error: xdr.ScError): string {
  if (error.type !== 'sceContract')
    return `Error(${error.type.slice(3)}, ${error.code.name.slice(4)})`
  const name = errorNames.get(error.contractCode)
  return name ? `${name} (#${error.contractCode})` : `Error(Contract, #${error.contractCode})`
}

function detailsOf({ error, stack }: HostError): Failure {
  const frame = stack.at(-1)
  const check = stack.findLast(({ method }) => method === CHECK_AUTH)
  const proof = check?.args[1] && proofFromScVal(check.args[1])
  const [only, ...others] = new Set(proof?.ruleIds)
  const enforced =
    frame?.method === 'enforce'
      ? read.attempt(() => read.u32(read.field(frame.args[2], 'id')))
      : undefined
  const [signed] = proof?.signatures.length === 1 ? proof.signatures : []
  return {
    contract: frame?.contract,
    method: frame?.method,
    error: errorLabel(error),
    account: check?.contract,
    ruleId: enforced ?? (others.length === 0 ? only : undefined),
    signer:
      (frame && signerIn(frame)) ??
      (signed &&
        keyText(signed.signer.type === 'external' ? signed.signer.keyData : signed.signer.address)),
  }
}

const signerIn = ({ method, args }: Frame) =>
  read.attempt(() => {
    if (method === 'verify') return keyText(read.bytes(args[1]))
    const signer = method === 'enforce' ? ruleSignerFromScVal(read.vec(args[1])[0]) : undefined
    return signer && keyText(signer.type === 'external' ? signer.keyData : signer.address)
  })

/** Events do not say what a verifier's scheme is, so it is told from the size of the key. */
function keyText(key: Uint8Array | string): string {
  if (typeof key === 'string') return formatKey({ scheme: 'delegated', address: key })
  if (key.length === 32) return formatKey({ scheme: 'ed25519', keyData: key })
  return key.length < 65
    ? base64urlnopad.encode(key)
    : formatKey({ scheme: key.length === 65 ? 'p256' : 'webauthn', keyData: key })
}
