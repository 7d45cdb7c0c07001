// Signs the transfer that pays an offer, in the form that every facilitator takes.
import {
  type Account,
  type Hold,
  holdsOn,
  prepareCall,
  type SignedCall,
  signPrepared,
  withLaterHolds,
} from '@starlatch/client'
import {
  type Call,
  grantsOn,
  heldSigners,
  planEntries,
  StarlatchError,
  transferCall,
} from '@starlatch/core'
import {
  buildTransaction,
  envelopeOf,
  invokeOperation,
  NOBODY,
  networkSettings,
  simulate,
} from '@starlatch/rpc'
import * as xdr from '@stellar/stellar-sdk/xdr'
import type { Offer } from './offer.ts'

/** In stroops: the most that the stock facilitator pays for one payment, unless its operator allows more. */
const STOCK_MAX_FEE = 50_000
const LEAST_INCLUSION_FEE = 100
/** About ten minutes. A seller must not get to hold a payment for as long as it likes. */
export const MAX_LIFE_LEDGERS = 120
/** A facilitator allows this many, however short the offer's timeout. */
const MIN_LIFE_LEDGERS = 2
/** A facilitator measures the time between ledgers and rounds it up, so it gets more than the network aims at. */
const SLOWER_BY_SECONDS = 2

/** A signed payment that has not left this process, but for a simulation. */
export interface Draft {
  readonly signed: SignedCall
  readonly data: xdr.SorobanTransactionData
  /** It counts against the grant from the moment before it was signed. */
  readonly hold: Hold
  /** It is under the first permissions policy, whose event the stock facilitator refuses. */
  readonly isNoisy: boolean
  /** The ledger that it was prepared for: its number, and its time by the chain's clock. */
  readonly ledger: { readonly sequence: number; readonly time: number }
}

/** The call that pays `amount` as the offer asks. */
export const transferFor = ({ address }: Account, { token, payTo }: Offer, amount: bigint): Call =>
  transferCall(token.address, address, payTo, amount)

/** The scheme bounds a signature's life by the offer's timeout. */
async function lifeFor({ client }: Account, { timeoutSeconds }: Offer): Promise<number> {
  const { ledgerSeconds, minTemporaryTtl } = await networkSettings(client)
  const allowed = Math.floor(timeoutSeconds / (Math.max(ledgerSeconds, 5) + SLOWER_BY_SECONDS))
  // A second try must lapse before the chain forgets that the first used their nonce.
  const longest = Math.min(MAX_LIFE_LEDGERS, Math.floor(minTemporaryTtl / 2))
  return Math.max(MIN_LIFE_LEDGERS, Math.min(allowed, longest))
}

/** Takes back a draft that nobody but the agent's node has seen. */
export const discard = ({ client }: Account, { hold }: Pick<Draft, 'hold'>): void =>
  void holdsOn(client).delete(hold)

/** Throws what the grant would refuse, before anything is signed. */
export async function draftPayment(agent: Account, offer: Offer, nonce: bigint): Promise<Draft> {
  const intent = {
    ...transferFor(agent, offer, offer.amount),
    nonce,
    validForLedgers: await lifeFor(agent, offer),
    // The stock facilitator cannot decode the newer kind. The transfer names the account anyway.
    credentials: 'legacy',
  } as const
  const read = await prepareCall(agent, intent, offer.token)

  // Nothing is awaited from here to the hold, so purchases that are made together see each other.
  const prepared = withLaterHolds(agent, read)
  const held = heldSigners(prepared.snapshot, agent.signers).map(({ listed }) => listed)
  const [plan, ...others] = planEntries(prepared.entries, { ...prepared, held })
  const [ruleId] = plan?.ruleIds ?? []
  if (!plan || ruleId === undefined || others.length > 0)
    throw new StarlatchError('INTENT_MISMATCH', 'The token asks for more than one transfer.')
  const hold: Hold = {
    account: agent.address,
    nonce,
    ruleId,
    token: offer.token.address,
    amount: offer.amount,
    expiration: plan.entry.expiration,
    isDraft: true,
  }
  holdsOn(agent.client).add(hold)

  try {
    const signed = await signPrepared(agent, prepared)
    const { data } = await simulate(agent.client, signed)
    const grants = prepared.snapshot.rules.filter(({ id }) => id === ruleId).flatMap(grantsOn)
    const isNoisy = grants.some(({ generation }) => generation === 1)
    return { signed, data, hold, isNoisy, ledger: prepared.ledger }
  } catch (error) {
    discard(agent, { hold })
    throw error
  }
}

/** Whether the stock facilitator would refuse a payment that needs these resources. */
export const isTooDear = ({ resourceFee }: xdr.SorobanTransactionData): boolean =>
  Number(resourceFee) + LEAST_INCLUSION_FEE > STOCK_MAX_FEE

/** The scheme's payload: an unsigned envelope, which the facilitator builds anew with its own account. */
export function envelopeFor({ signed, data }: Draft): string {
  const resourceFee = Number(data.resourceFee)
  // The facilitator's own simulation must not come out above this, and it bids by it in a surge.
  const roomy = isTooDear(data) ? 2 * resourceFee : Math.min(2 * resourceFee, STOCK_MAX_FEE)
  const operations = [invokeOperation(signed.func, signed.auth)]
  const fee = Math.min(roomy, 2 ** 32 - 1)
  const tx = buildTransaction({ source: NOBODY, sequence: 1n, fee, operations, data })
  // The stock facilitator cannot rebuild a transaction that has no time bounds. These bound nothing.
  const cond = xdr.Preconditions.precondTime(new xdr.TimeBounds({ minTime: 0n, maxTime: 0n }))
  return envelopeOf(new xdr.Transaction({ ...tx, cond })).toXdr('base64')
}
