// x402 version 2 over HTTP. Each header is JSON in base64, and all of it is the seller's word.
import { base64Text, parseJson, quote, StarlatchError, utf8ToBytes } from '@starlatch/core'
import * as z from 'zod/mini'

const X402_VERSION = 2
export const OFFER_HEADER = 'payment-required'
export const PAYMENT_HEADER = 'payment-signature'
const RECEIPT_HEADER = 'payment-response'

/** Far more than any server lets a header be. */
const MAX_HEADER_LENGTH = 65_536
const MAX_OFFERS = 64

function decoded(header: string | null): unknown {
  if (header === null || header.length > MAX_HEADER_LENGTH) return undefined
  // Some sellers leave the padding out, or use the alphabet for URLs.
  const text = header.trim().replaceAll('-', '+').replaceAll('_', '/')
  try {
    return parseJson(base64Text.decode(text.padEnd(Math.ceil(text.length / 4) * 4, '=')))
  } catch {
    return undefined
  }
}

export const invalidOffer = (why: string): StarlatchError =>
  new StarlatchError('INVALID_OFFER', `${why} Nothing was signed.`)

const demand = z.object({
  x402Version: z.unknown(),
  resource: z.optional(z.unknown()),
  accepts: z.array(z.unknown()).check(z.minLength(1), z.maxLength(MAX_OFFERS)),
  extensions: z.optional(z.unknown()),
})

/** A 402's header. Each of `accepts` is one way to pay, and has not been checked. */
export type Demand = z.infer<typeof demand>

export function readDemand(header: string): Demand {
  const { data } = demand.safeParse(decoded(header))
  if (!data)
    throw invalidOffer(
      `The seller's PAYMENT-REQUIRED header does not list 1 to ${MAX_OFFERS} offers.`,
    )
  assertVersion(data.x402Version)
  return data
}

export function assertVersion(version: unknown): void {
  if (version !== X402_VERSION)
    throw invalidOffer(`The seller speaks x402 version ${quote(version)}, and Starlatch speaks 2.`)
}

/** The seller finds its offer again by comparing, so `accepted` and the rest go back as they came. */
export function paymentHeader(
  { resource, extensions }: Demand,
  accepted: unknown,
  transaction: string,
): string {
  const payment = {
    x402Version: X402_VERSION,
    resource,
    accepted,
    payload: { transaction },
    extensions,
  }
  return base64Text.encode(utf8ToBytes(JSON.stringify(payment)))
}

const receipt = z.object({ transaction: z.string().check(z.regex(/^[\da-f]{64}$/i)) })

/** The hash that a settle answer names, if it names one. */
const hashIn = (settlement: unknown): string | undefined =>
  receipt.safeParse(settlement).data?.transaction.toLowerCase()

/** What a seller says of a payment that it was given. */
export interface SellersWord {
  readonly hash?: string
  /** Why it did not take the payment. */
  readonly reason?: string
}

const refusal = z.object({ errorReason: z.optional(z.string()), error: z.optional(z.string()) })

/** From a settle answer, or from the demand that came in its place. */
export function wordIn(settlement: unknown, newDemand: unknown): SellersWord {
  const { data } = refusal.safeParse(settlement ?? newDemand)
  return { hash: hashIn(settlement), reason: data?.errorReason ?? data?.error }
}

export const wordInHeaders = (headers: Headers): SellersWord =>
  wordIn(decoded(headers.get(RECEIPT_HEADER)), decoded(headers.get(OFFER_HEADER)))
