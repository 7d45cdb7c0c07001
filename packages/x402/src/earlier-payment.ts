import type { Account } from '@starlatch/client'
import { StarlatchError } from '@starlatch/core'
import { assertUnpaid } from './buy.ts'
import { type BuyOptions, buyerOf } from './buyer.ts'
import { onceFor } from './paying-once.ts'

/** What became of earlier requests with this `Idempotency-Key`, without asking the seller. It throws if that cannot be told. */
export async function earlierPayment(
  agent: Account,
  options: BuyOptions,
  url: string,
  key: string,
): Promise<{ readonly result: 'none' | 'paid' | 'unsettled'; readonly hash?: string }> {
  const buyer = buyerOf(agent, options)
  const once = onceFor(buyer, new URL(url).origin, key)
  try {
    await assertUnpaid(buyer, { once, url })
    return { result: (await once.hasOpenTries()) ? 'unsettled' : 'none' }
  } catch (error) {
    if (!(error instanceof StarlatchError) || error.code !== 'ALREADY_PAID') throw error
    return { result: 'paid', hash: error.hash }
  }
}
