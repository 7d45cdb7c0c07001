// From a seller's offers to a signed payment that can be handed to it.
import { randomBytes, StarlatchError } from '@starlatch/core'
import { isNodeFault } from '@starlatch/rpc'
import type { Buyer } from './buyer.ts'
import { type Draft, discard, draftPayment, envelopeFor } from './draft.ts'
import { keepHolds, recallHolds } from './kept-holds.ts'
import { judgeOffers, type Offer } from './offer.ts'
import { type Answer, conclude, idOf, recordPaid, refuse } from './outcome.ts'
import { alreadyPaid, type Once } from './paying-once.ts'
import { type Purchase, purchaseFrom } from './purchase.ts'
import { payRentFor } from './rent.ts'

/** Each offer that the grant refuses costs a read, so a seller cannot have very many tried. */
const MAX_TRIED_OFFERS = 3

/** A request that a seller wants money for. */
export interface Wanted {
  readonly url: string | undefined
  /** The origin that the caller asked. It is absent where the URL is only the seller's word. */
  readonly origin?: string
  /** The seller's offers, as it wrote them. */
  readonly accepts: readonly unknown[]
  readonly once?: Once
  readonly signal?: AbortSignal
}

/** A signed payment, which the caller now hands to the seller. */
export interface Payment {
  /** The offer that it pays, as the seller wrote it. */
  readonly accepted: unknown
  readonly transaction: string
  /** Finds out what became of it, and tells the operator. It never throws. */
  conclude(answer: Answer): Promise<Purchase>
}

/** A draft for the first offer that the grant allows. Without one, it throws the first offer's refusal. */
async function draftFirst({ agent }: Buyer, offers: readonly Offer[], nonce: bigint) {
  const refusals: unknown[] = []
  for (const offer of offers.slice(0, MAX_TRIED_OFFERS)) {
    try {
      return { offer, draft: await draftPayment(agent, offer, nonce) }
    } catch (error) {
      const isOffers = error instanceof StarlatchError && error.code !== 'REVIEW_DECLINED'
      if (!isOffers || isNodeFault(error)) throw error
      refusals.push(error)
    }
  }
  throw refusals[0]
}

/** Throws if the request has been paid for. A payment that is news is recorded. */
export async function assertUnpaid(
  buyer: Buyer,
  { once, url }: Pick<Wanted, 'once' | 'url'>,
): Promise<void> {
  const paid = await once?.findPaid()
  if (!once || !paid) return
  if (paid.amount !== undefined) await recordPaid(buyer, { id: idOf(once.nonce), url }, paid)
  throw alreadyPaid(paid.hash)
}

const randomNonce = () => new DataView(randomBytes(8).buffer).getBigUint64(0) >> 2n

/** Signs a payment for one of the offers, or throws why none can be paid. */
export async function startPurchase(buyer: Buyer, wanted: Wanted): Promise<Payment> {
  const { agent, store } = buyer
  const { url, origin, once, signal } = wanted
  const nonce = once?.nonce ?? randomNonce()
  let offer: Offer | undefined
  let draft: Draft | undefined

  /** An earlier try can land while this one is drafted, and then that is the cause of its refusal. */
  async function unlessPaidMeanwhile(error: unknown): Promise<never> {
    if (!isNodeFault(error)) await assertUnpaid(buyer, wanted)
    throw error
  }

  try {
    const judged = await judgeOffers(agent.client, buyer, wanted.accepts)
    offer = judged[0]?.offer
    // What has been paid for stays so, whatever the seller asks now.
    await assertUnpaid(buyer, wanted)
    if (judged[0]?.refusal) throw judged[0].refusal
    await recallHolds(agent, store)
    const passed = judged.flatMap((one) => (one.refusal ? [] : one.offer))
    const first = await draftFirst(buyer, passed, nonce).catch(unlessPaidMeanwhile)
    offer = first.offer
    draft = first.draft

    signal?.throwIfAborted()
    if (await payRentFor(buyer, offer, draft, origin)) {
      // Both drafts have one nonce, so even a node that kept the first cannot have both paid.
      draft = await draftPayment(agent, offer, nonce).catch(unlessPaidMeanwhile)
      discard(agent, first.draft)
    }
    signal?.throwIfAborted()
    return await handOver(buyer, wanted, offer, draft)
  } catch (error) {
    if (draft) discard(agent, draft)
    return refuse(buyer, { url, offer }, error)
  }
}

/** All is written down before the seller has the payment, since the process may end at any moment after. */
async function handOver(
  buyer: Buyer,
  { url, once }: Wanted,
  offer: Offer,
  draft: Draft,
): Promise<Payment> {
  const { hold, ledger } = draft
  const { nonce, expiration: lastLedger } = hold
  const subject = { id: idOf(nonce), url, offer }
  const moved = { token: hold.token, payee: offer.payTo, amount: String(offer.amount) }
  const next = { ...moved, first: ledger.sequence, last: lastLedger }
  const tries = (await once?.noteTry(next)) ?? [next]
  await buyer.onPurchase?.(purchaseFrom(subject, { result: 'unsettled', lastLedger }))
  // This comes last, since a hold that is in the store counts until it lapses.
  hold.isDraft = false
  await keepHolds(buyer.agent, buyer.store, ledger.sequence)
  return {
    accepted: offer.given,
    transaction: envelopeFor(draft),
    conclude: (answer) => conclude(buyer, { subject, nonce, lastLedger, tries, once }, answer),
  }
}
