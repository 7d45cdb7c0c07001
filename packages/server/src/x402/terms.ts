// The JSON of a request to `/verify` or `/settle`: what the seller asks, and what the buyer accepted.
import { quote } from '@starlatch/core'
import { StrKey } from '@stellar/stellar-sdk/base'
import * as z from 'zod'
import { badPayload, Refusal } from './reasons.ts'

/** What is wrong inside the two objects gets an answer in x402's form, so this only describes them. */
export const requestSchema = z.object({
  x402Version: z.number().optional().describe('2'),
  paymentPayload: z
    .looseObject({})
    .describe("The buyer's `{ x402Version, accepted, payload: { transaction } }`"),
  paymentRequirements: z
    .looseObject({})
    .describe("The seller's `{ scheme, network, asset, payTo, amount, maxTimeoutSeconds }`"),
})

export type FacilitatorRequest = z.infer<typeof requestSchema>

const isPayee = (text: string) =>
  StrKey.isValidEd25519PublicKey(text) ||
  StrKey.isValidContract(text) ||
  StrKey.isValidMed25519PublicKey(text)

const termsSchema = z.object({
  asset: z.string().refine(StrKey.isValidContract, "It must be a token contract's address"),
  payTo: z.string().refine(isPayee, 'It must be a G…, C… or M… address'),
  amount: z
    .string()
    .regex(/^0*[1-9]\d{0,38}$/, 'It must be a whole number of base units, above 0')
    .transform(BigInt),
  // The default is the stock facilitator's.
  maxTimeoutSeconds: z.number().positive().default(60),
})

/** What a seller asks to be paid. */
export type Terms = z.infer<typeof termsSchema>

const payloadSchema = z.object({ transaction: z.string() })
const anyObject = z.looseObject({})

function termsIn(requirements: object): Terms {
  const { data, error } = termsSchema.safeParse(requirements)
  if (data) return data
  const faults = error.issues.map(({ path, message }) => `\`${path.join('.')}\`: ${message}.`)
  throw new Refusal('invalid_payment_requirements', faults.join(' '))
}

/** The specification's "protocol validation". Returns the seller's terms, and the buyer's envelope in base64. */
export function readRequest(request: FacilitatorRequest, network: string) {
  const { x402Version = 2, paymentPayload: payment, paymentRequirements: required } = request
  if (x402Version !== 2 || payment.x402Version !== 2)
    throw new Refusal('invalid_x402_version', 'Only version 2 of x402 is supported.')
  const accepted = anyObject.safeParse(payment.accepted).data
  if (!accepted) throw new Refusal('invalid_payload', 'The payment has no `accepted`.')
  if (accepted.scheme !== 'exact' || required.scheme !== 'exact')
    throw new Refusal('unsupported_scheme', 'Only the scheme "exact" is supported.')
  if (accepted.network !== required.network)
    throw new Refusal('network_mismatch', 'The buyer accepted another network.', 'WRONG_NETWORK')
  if (required.network !== network) {
    const why = `This facilitator is on ${quote(network)}, and no other network.`
    throw new Refusal('invalid_network', why, 'WRONG_NETWORK')
  }
  const terms = termsIn(required)
  const envelope = payloadSchema.safeParse(payment.payload).data?.transaction
  if (envelope === undefined)
    throw badPayload('malformed', 'The payment has no `payload.transaction`.')
  return { terms, envelope, accepted }
}

/** Throws unless the buyer accepted the very terms that the seller asks. */
export function assertAccepted(accepted: object, terms: Terms): void {
  const theirs = termsSchema.safeParse(accepted).data
  const other = termsSchema.keyof().options.find((name) => theirs?.[name] !== terms[name])
  if (!other) return
  const why = theirs ? `another \`${other}\` than the seller asks` : 'terms that cannot be read'
  throw new Refusal('invalid_payload', `The buyer accepted ${why}.`, 'INTENT_MISMATCH')
}
