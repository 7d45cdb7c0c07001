// An account's first payment, and its first of a day, can also pay rent for its entries. That makes it
// dearer than the stock facilitator allows. A transfer of 0 to the same payee, sent through the agent's
// own sponsor or fee payer, pays that rent beforehand.
import { call } from '@starlatch/client'
import { StarlatchError } from '@starlatch/core'
import { awaitRecentState, oneAtATime, perChain, simulate } from '@starlatch/rpc'
import * as z from 'zod/mini'
import type { Buyer } from './buyer.ts'
import { type Draft, isTooDear, transferFor } from './draft.ts'
import type { Offer } from './offer.ts'
import { digestFor, recordIn } from './store.ts'

const DAY_SECONDS = 86_400
/** A fee that is this much above one that no rent call could lower has rent in it again. */
const RENT_AGAIN = 1.25

const record = z.object({
  calls: z.array(z.object({ at: z.number(), origin: z.optional(z.string()) })),
})

const inTurn = oneAtATime()

/** For each account and rule, what a payment still cost right after its rent was paid. */
const floors = perChain(() => new Map<string, number>())

const callsOf = ({ agent, store }: Buyer) => recordIn(store, digestFor(agent, 'rent calls'), record)

/** A rent call. Its time is by the chain's clock, and its origin is absent if nobody vouches for it. */
type RentCall = z.infer<typeof record>['calls'][number]

/** Counts one more rent call, unless the day's are used up. */
async function count(buyer: Buyer, next: RentCall): Promise<boolean> {
  const stored = callsOf(buyer)
  const calls = ((await stored.read())?.calls ?? []).filter(({ at }) => at > next.at - DAY_SECONDS)
  // Each new payee can need one. So one seller gets half, and cannot leave the others none.
  const ofSeller = calls.filter(({ origin }) => origin !== undefined && origin === next.origin)
  const most = buyer.rentCallsPerDay
  if (calls.length >= most || ofSeller.length >= most / 2) return false
  await stored.write({ calls: [...calls, next] })
  return true
}

/** A call that was never sent cost nothing, and a sponsor's outage must not use up the day's. */
async function uncountIfUnsent(buyer: Buyer, last: RentCall, error: unknown): Promise<never> {
  const isUnsent =
    error instanceof StarlatchError && !error.hash && error.code !== 'TRANSACTION_UNCONFIRMED'
  const calls = (isUnsent && (await callsOf(buyer).read())?.calls) || []
  const index = calls.findLastIndex(({ at, origin }) => at === last.at && origin === last.origin)
  if (index >= 0) await callsOf(buyer).write({ calls: calls.toSpliced(index, 1) })
  throw error
}

/**
 * Pays the rent that makes a draft too dear, if there is such rent. Resolves to whether a new draft
 * would be cheaper. Where it cannot help, the payment goes as it is: other facilitators pay more.
 */
export async function payRentFor(
  buyer: Buyer,
  offer: Offer,
  draft: Draft,
  origin: string | undefined,
): Promise<boolean> {
  // The stock facilitator refuses those two whatever they cost, and others pay the rent themselves.
  if (!isTooDear(draft.data) || draft.isNoisy || offer.payTo.startsWith('M')) return false
  const { agent } = buyer
  const { client } = agent
  const rule = `${agent.address} ${draft.hold.ruleId}`
  const feeNow = async () => (await simulate(client, draft.signed)).data

  async function pay(): Promise<boolean> {
    // A purchase that came just before may have paid it.
    const data = await feeNow()
    if (!isTooDear(data)) return true
    if (Number(data.resourceFee) < (floors(client).get(rule) ?? 0) * RENT_AGAIN) return false
    const counted = { at: draft.ledger.time, origin }
    if (!(await count(buyer, counted))) return false
    // It moves nothing, so there is nothing for anyone to review.
    const quiet = { ...agent, review: undefined }
    const nothing = { ...transferFor(agent, offer, 0n), ruleId: draft.hold.ruleId }
    await call(quiet, nothing).catch((error) => uncountIfUnsent(buyer, counted, error))
    // The facilitator's node may be behind ours, and must see that the rent is paid.
    await awaitRecentState(client)
    floors(client).set(rule, Number((await feeNow()).resourceFee))
    return true
  }

  // After a failure the draft may have lapsed, or the rent be paid after all, so it is made anew.
  return inTurn(agent.address, pay).catch((error) =>
    error instanceof StarlatchError ? true : Promise.reject(error),
  )
}
