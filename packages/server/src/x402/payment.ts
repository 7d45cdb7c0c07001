// Takes the transfer and its entries out of a buyer's envelope, and checks all that needs no node.
// The envelope's fee, resources, sequence number and bounds are never used.
import type { SignedCall } from '@starlatch/client'
import {
  bytesToHex,
  type CallContext,
  callContext,
  callToInvocation,
  concatBytes,
  type Entry,
  entryFromXdr,
  equalBytes,
  isDelegateEntry,
  read,
  StarlatchError,
  sha256,
  utf8ToBytes,
} from '@starlatch/core'
import { baseAddress } from '@starlatch/rpc'
import * as xdr from '@stellar/stellar-sdk/xdr'
import { countingReader } from '../relay/counted-xdr.ts'
import { MAX_ENTRIES, MAX_VALUES } from '../relay/signed-call.ts'
import { badPayload } from './reasons.ts'
import type { Terms } from './terms.ts'

/** A signed transfer that is what a seller asks for. Its signatures have not been checked. */
export interface Payment {
  /** The same however the payment is encoded or signed. It is its job's id. */
  readonly id: string
  readonly payer: string
  readonly call: SignedCall
  readonly entries: readonly Entry[]
  readonly terms: Terms
}

function transactionIn(text: string): xdr.Transaction {
  try {
    const envelope = countingReader(MAX_VALUES)(xdr.TransactionEnvelope, text, 'The transaction')
    if (envelope.type === 'envelopeTypeTx') return envelope.value.tx
  } catch (error) {
    if (!(error instanceof StarlatchError)) throw error
    throw badPayload('malformed', error.message, error.code)
  }
  throw badPayload('malformed', 'The envelope must hold a plain transaction, and no fee bump.')
}

/** The envelope's one call. `own` are the facilitator's addresses. */
export function callIn(envelope: string, own: readonly string[]) {
  const { operations, sourceAccount } = transactionIn(envelope)
  const [operation, ...others] = operations
  const invoked = operation?.body.type === 'invokeHostFunction' ? operation.body.value : undefined
  const func = invoked?.hostFunction
  if (!invoked || others.length > 0 || func?.type !== 'hostFunctionTypeInvokeContract')
    throw badPayload('wrong_operation', 'The transaction must hold one contract call, and no more.')
  const sources = [sourceAccount, operation?.sourceAccount]
  if (sources.some((source) => source && own.includes(baseAddress(source)))) {
    const why = "The facilitator's account must not be a source."
    throw badPayload('unsafe_tx_or_op_source', why, 'PAYER_AUTH_REFUSED')
  }
  const context = read.attempt(() => callContext(func.invokeContract))
  if (!context) throw badPayload('malformed', 'The call cannot be read.')
  return { call: { func, auth: invoked.auth }, context }
}

const mismatch = (fault: string, message: string) => badPayload(fault, message, 'INTENT_MISMATCH')

/** Who pays, if the call is a transfer of the asset. */
export function payerOf({ contract, method, args }: CallContext, { asset }: Terms): string {
  if (contract !== asset) throw mismatch('wrong_asset', `The call must be on ${asset}.`)
  if (method !== 'transfer' || args.length !== 3)
    throw mismatch('wrong_function_name', 'The call must be `transfer`, with three arguments.')
  const payer = read.attempt(() => read.address(args[0]))
  if (payer && /^[GC]/.test(payer)) return payer
  throw badPayload('malformed', 'The payer must be a G… or C… address.')
}

function entryOf(signed: xdr.SorobanAuthorizationEntry, own: readonly string[]): Entry {
  const entry = read.attempt(() => entryFromXdr(signed))
  // The source's credentials would be the facilitator's own, and so could a list of delegates.
  if (!entry || entry.delegates) {
    const why = 'Each entry must have address credentials.'
    throw badPayload('unsupported_credential_type', why, 'AUTH_MALFORMED')
  }
  if (own.includes(entry.address)) {
    const why = "An entry is for the facilitator's account, which authorizes nothing."
    throw badPayload('facilitator_in_auth', why, 'PAYER_AUTH_REFUSED')
  }
  if (entry.invocation.subInvocations.length > 0)
    throw mismatch('has_subinvocations', 'An entry authorizes further calls.')
  return entry
}

/** The payer's entry for the transfer. Any other must be that of a key which signs for an account. */
function payersEntry(entries: readonly Entry[], payer: string, transfer: CallContext): Entry {
  const invocation = callToInvocation(transfer).toXdr()
  const entry = entries.find(
    (one) => one.address === payer && equalBytes(one.invocation.toXdr(), invocation),
  )
  // A contract may take an empty signature, so only the chain can tell of those.
  if (!entry || (payer.startsWith('G') && entry.signature.type === 'scvVoid')) {
    const why = 'The payer has not signed this transfer.'
    throw badPayload('missing_payer_signature', why, 'AUTH_MISSING')
  }
  if (entries.some((other) => other !== entry && !isDelegateEntry(other))) {
    const why = 'An entry authorizes something besides the transfer.'
    throw badPayload('unexpected_pending_signatures', why, 'AUTH_MALFORMED')
  }
  return entry
}

/** Throws unless the transfer is exactly what the terms ask, and is all that its entries authorize. */
export function paymentOf(
  { call, context }: ReturnType<typeof callIn>,
  terms: Terms,
  own: readonly string[],
): Payment {
  const payer = payerOf(context, terms)
  if (own.includes(payer)) {
    const why = "The facilitator's account must not be the payer."
    throw badPayload('facilitator_is_payer', why, 'PAYER_AUTH_REFUSED')
  }
  if (read.attempt(() => read.address(context.args[1])) !== terms.payTo)
    throw mismatch('wrong_recipient', `The transfer must be to ${terms.payTo}.`)
  if (read.attempt(() => read.i128(context.args[2])) !== terms.amount)
    throw mismatch('wrong_amount', `The transfer must be of ${terms.amount} base units.`)
  if (call.auth.length === 0)
    throw badPayload('no_auth_entries', 'The call has no signed entry.', 'AUTH_MISSING')
  if (call.auth.length > MAX_ENTRIES)
    throw badPayload('malformed', `A call may have at most ${MAX_ENTRIES} entries.`, 'TOO_LARGE')
  const entries = call.auth.map((entry) => entryOf(entry, own))
  const { nonce } = payersEntry(entries, payer, context)
  // With the nonce alone, a payment of one unit to anyone could pass for a later one under that nonce.
  const id = bytesToHex(sha256(concatBytes(utf8ToBytes(`x402 ${nonce} `), call.func.toXdr())))
  return { id, payer, call, entries, terms }
}
