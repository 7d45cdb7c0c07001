// Finds out what became of a purchase, and tells the operator.
import { findToken } from '@starlatch/client'
import { plainText, StarlatchError, unitOf } from '@starlatch/core'
import { ledgerIntervalMs, poll } from '@starlatch/rpc'
import type { Buyer } from './buyer.ts'
import type { Once } from './paying-once.ts'
import { belongingTo, type Purchase, purchaseFrom, type Subject } from './purchase.ts'
import { paymentIn, readNonce, type Settled, type Try, whichWasPaid } from './settlement.ts'
import type { SellersWord } from './wire.ts'

/** Our node can be this many ledgers behind the facilitator's. */
const LEDGERS_TO_CONFIRM = 4

/** All tries under one nonce are one purchase. */
export const idOf = (nonce: bigint): string => nonce.toString(16).padStart(16, '0')

/** Tells the operator where a failure of that must not hide the outcome. */
async function tell({ onPurchase }: Buyer, purchase: Purchase): Promise<Purchase> {
  try {
    await onPurchase?.(purchase)
  } catch {}
  return purchase
}

/** Records a purchase for which no payment was handed over, and throws its cause. */
export async function refuse(buyer: Buyer, subject: Subject, error: unknown): Promise<never> {
  const { code, hash }: Partial<StarlatchError> = error instanceof StarlatchError ? error : {}
  const purchase = await tell(buyer, purchaseFrom(subject, { result: 'refused', code, hash }))
  throw belongingTo(purchase, error)
}

/** Records what moved, which can be what an earlier try under the same key offered. */
export async function recordPaid(
  buyer: Buyer,
  subject: Subject,
  { token: address, payee, amount, hash }: Partial<Settled>,
  more: Partial<Purchase> = {},
): Promise<Purchase> {
  let { offer } = subject
  if (address && payee && amount) {
    const known =
      offer?.token.address === address
        ? offer.token
        : await findToken(buyer.agent.client, address).catch(() => undefined)
    const token = known ?? { address, ...unitOf({ tokens: {} }, address) }
    offer = { token, payTo: payee, amount: BigInt(amount) }
  }
  return tell(buyer, purchaseFrom({ ...subject, offer }, { result: 'paid', hash, ...more }))
}

/** A payment that a seller has been given. */
export interface Handed {
  readonly subject: Subject
  readonly nonce: bigint
  readonly lastLedger: number
  /** This try, and the earlier ones under its nonce that may have been paid. */
  readonly tries: readonly Try[]
  readonly once: Once | undefined
}

/** What a seller answered, if it did. */
export type Answer = SellersWord & { readonly status?: number }

/** A seller can name a transaction that is another's, and can take the money and deny it. */
function paymentOnChain({ agent }: Buyer, { nonce, tries }: Handed, claimed: string | undefined) {
  async function look(): Promise<Partial<Settled> | undefined> {
    const named = claimed && (await paymentIn(agent, nonce, claimed).catch(() => undefined))
    if (typeof named === 'object') return named
    const { isSpent } = await readNonce(agent, nonce)
    return isSpent ? whichWasPaid(agent, nonce, tries) : undefined
  }
  const patienceMs = claimed ? LEDGERS_TO_CONFIRM * ledgerIntervalMs(agent.client) : 0
  return poll(look, patienceMs)
}

/** It never throws: the money may have moved, and an error would say that it has not. */
export async function conclude(buyer: Buyer, handed: Handed, answer: Answer): Promise<Purchase> {
  const { subject, lastLedger, once } = handed
  const { hash, reason, status } = answer
  const said = {
    status,
    untrustedReason: reason === undefined ? undefined : plainText(reason, 200),
  }
  const paid = await paymentOnChain(buyer, handed, hash).catch(() => undefined)
  if (!paid) return tell(buyer, purchaseFrom(subject, { result: 'unsettled', lastLedger, ...said }))
  await once?.notePaid(paid.hash).catch(() => undefined)
  return recordPaid(buyer, subject, paid, said)
}
