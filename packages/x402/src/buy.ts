// From a seller's offers to a payment in its hands, and from its answer to what the chain says.
import { holderOf } from '@starlatch/client'
import { plainText, randomBytes, StarlatchError } from '@starlatch/core'
import { isNodeFault, ledgerIntervalMs, poll } from '@starlatch/rpc'
import type { Buyer } from './buyer.ts'
import { type Draft, discard, draftPayment, envelopeFor } from './draft.ts'
import { keepHolds, recallHolds } from './kept-holds.ts'
import { judgeOffers, type Offer } from './offer.ts'
import type { Once } from './paying-once.ts'
import { belongingTo, type Purchase, purchaseFrom } from './purchase.ts'
import { payRentFor } from './rent.ts'
import { findPayment, readNonce, type Trace, usesNonce } from './settlement.ts'
import type { SellersWord } from './wire.ts'

/** Each offer that the grant refuses costs a read, so a seller cannot have very many tried. */
const MAX_TRIED_OFFERS = 3
/** Our node can be this many ledgers behind the facilitator's. */
const LEDGERS_TO_CONFIRM = 4

/** A request that a seller wants money for. */
export interface Wanted {
  readonly url: string | undefined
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
  conclude(answer: SellersWord & { readonly status?: number }): Promise<Purchase>
}

/** Tells the operator where a failure of that must not hide the outcome. */
async function tell({ onPurchase }: Buyer, purchase: Purchase): Promise<Purchase> {
  try {
    await onPurchase?.(purchase)
  } catch {}
  return purchase
}

/** Records a purchase for which no payment was handed over, and throws its cause. */
export async function refuse(
  buyer: Buyer,
  subject: { readonly url?: string; readonly offer?: Offer },
  error: unknown,
): Promise<never> {
  const { code, hash } =
    error instanceof StarlatchError ? error : { code: undefined, hash: undefined }
  const purchase = await tell(buyer, purchaseFrom(subject, { result: 'refused', code, hash }))
  throw belongingTo(purchase, error)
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

const randomNonce = () => new DataView(randomBytes(8).buffer).getBigUint64(0) >> 2n

/** Signs a payment for one of the offers, or throws why none can be paid. */
export async function startPurchase(buyer: Buyer, wanted: Wanted): Promise<Payment> {
  const { agent, store } = buyer
  const { url, once, signal } = wanted
  const nonce = once?.nonce ?? randomNonce()
  let offer: Offer | undefined
  let draft: Draft | undefined
  try {
    const judged = await judgeOffers(agent.client, buyer, wanted.accepts)
    offer = judged[0]?.offer
    // What has been paid for stays so, whatever the seller asks now.
    await once?.assertUnpaid()
    if (judged[0]?.refusal) throw judged[0].refusal
    await recallHolds(agent, store)
    const passed = judged.flatMap((one) => (one.refusal ? [] : one.offer))
    ;({ offer, draft } = await draftFirst(buyer, passed, nonce))

    signal?.throwIfAborted()
    const origin = url !== undefined && URL.canParse(url) ? new URL(url).origin : ''
    if (await payRentFor(buyer, offer, draft, origin)) {
      // Both drafts have one nonce, so even a node that kept the first cannot have both paid.
      const stale = draft
      draft = await draftPayment(agent, offer, nonce)
      discard(agent, stale)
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
  const { nonce, expiration: lastLedger, token } = draft.hold
  const subject = { id: nonce.toString(16).padStart(16, '0'), url, offer }
  const trace = {
    token,
    payee: holderOf(offer.payTo),
    first: draft.ledger.sequence,
    last: lastLedger,
  }
  const traces = (await once?.noteTry(trace)) ?? [trace]
  await keepHolds(buyer.agent, buyer.store, draft.ledger.sequence)
  await buyer.onPurchase?.(purchaseFrom(subject, { result: 'unsettled', lastLedger }))
  return {
    accepted: offer.given,
    transaction: envelopeFor(draft),
    async conclude({ hash, reason, status }) {
      const paid = await paymentOnChain(buyer, nonce, traces, hash).catch(() => undefined)
      if (paid) await once?.notePaid(paid.hash).catch(() => undefined)
      const untrustedReason = reason === undefined ? undefined : plainText(reason, 200)
      const outcome = paid
        ? ({ result: 'paid', hash: paid.hash } as const)
        : ({ result: 'unsettled', lastLedger } as const)
      return tell(buyer, purchaseFrom(subject, { ...outcome, status, untrustedReason }))
    },
  }
}

/** A seller can name a transaction that is another's, and can take the money and deny it. */
async function paymentOnChain(
  { agent }: Buyer,
  nonce: bigint,
  traces: readonly Trace[],
  claimed: string | undefined,
): Promise<{ readonly hash?: string } | undefined> {
  async function look() {
    if (claimed && (await usesNonce(agent, nonce, claimed))) return { hash: claimed }
    if (!(await readNonce(agent, nonce)).isSpent) return undefined
    const found = await findPayment(agent, nonce, traces).catch(() => 'unknown' as const)
    return typeof found === 'object' ? found : {}
  }
  const patienceMs = claimed ? LEDGERS_TO_CONFIRM * ledgerIntervalMs(agent.client) : 0
  return poll(look, patienceMs)
}
