// Buys a URL for the MCP tool and the command. Whatever goes wrong, it says what became of the money.
import { quote, StarlatchError } from '@starlatch/core'
import {
  type BuyOptions,
  earlierPayment,
  type Purchase,
  payingFetch,
  purchaseOf,
} from '@starlatch/x402'
import { type Agent, liveGrants } from '../agent.ts'
import { approvalAfter } from '../over-cap.ts'
import { type Answer, readAnswer } from './answer.ts'
import type { Checked } from './request.ts'

/** What the operator allows. */
export interface Errand extends BuyOptions {
  readonly idempotencyKey: string
  /** No earlier request can have had the key, so none is looked for. */
  readonly isNewKey: boolean
  readonly allowPrivate: boolean
  /** Where the owner opens a link. By default, the agent's server. */
  readonly walletUrl?: string
  readonly maxBytes: number
  /** For the whole purchase. */
  readonly timeoutMs: number
  /** For the body, once its headers have come. */
  readonly bodyTimeoutMs?: number
}

/** How a request ended. It has an `answer` or a `failure`. */
export interface Bought {
  /**
   * What became of the money under the request's key. With `unsettled` the seller has a payment that no
   * ledger is known to hold. With `unknown` nothing was paid now, and an earlier try could not be looked up.
   */
  readonly payment: 'none' | 'paid' | 'paid_before' | 'unsettled' | 'unknown'
  readonly hash?: string
  /** This try's record, if the seller asked for money. */
  readonly purchase?: Purchase
  readonly answer?: Answer
  readonly failure?: StarlatchError
  /** Lets the owner allow this purchase, if it is over the grant's cap. */
  readonly approvalLink?: string
}

/** A network error's message can hold the seller's words, such as the names in its certificate. */
function failureOf(error: unknown, signal: AbortSignal): StarlatchError {
  if (error instanceof StarlatchError) return error
  // Only the operator's `onPurchase` throws anything else once there is an offer.
  if (purchaseOf(error) && !signal.aborted) {
    const why = 'The purchase could not be recorded, so no payment was handed over.'
    return new StarlatchError('STORE_UNAVAILABLE', why, { cause: error })
  }
  const { code, message } = Object(error)
  const why = signal.aborted
    ? 'The time ran out before a payment was handed over.'
    : `The seller did not answer: ${quote(code ?? message)}.`
  return new StarlatchError('SERVER_UNAVAILABLE', why, { cause: error })
}

async function attempt(
  agent: Agent,
  request: Checked,
  errand: Omit<Errand, 'walletUrl'>,
): Promise<Bought> {
  const { idempotencyKey, isNewKey, allowPrivate, maxBytes, timeoutMs, bodyTimeoutMs, ...options } =
    errand
  // It needs Node, which the rest of this package does not.
  const { streamingFetch } = await import('@starlatch/outbound')
  const buy = payingFetch(agent, { ...options, fetch: streamingFetch({ allowPrivate }) })
  const { url, method, body } = request
  const headers = new Headers(request.headers)
  headers.set('idempotency-key', idempotencyKey)

  async function ask(): Promise<Omit<Bought, 'payment'>> {
    const clock = new AbortController()
    const { signal } = clock
    const stopIn = (ms: number) => setTimeout(() => clock.abort(), ms)
    const timers = [stopIn(timeoutMs)]
    try {
      await liveGrants(agent)
      const response = await buy(url, { method, headers, body, signal })
      if (bodyTimeoutMs !== undefined) timers.push(stopIn(bodyTimeoutMs))
      const answer = await readAnswer(response, maxBytes, signal)
      return { purchase: purchaseOf(response), answer }
    } catch (error) {
      return { purchase: purchaseOf(error), failure: failureOf(error, signal) }
    } finally {
      for (const timer of timers) clearTimeout(timer)
    }
  }

  const outcome = await ask()
  const { purchase, failure } = outcome
  if (purchase && purchase.result !== 'refused')
    return { ...outcome, payment: purchase.result, hash: purchase.hash }
  if (failure?.code === 'ALREADY_PAID')
    return { ...outcome, payment: 'paid_before', hash: failure.hash }
  if (isNewKey) return { ...outcome, payment: 'none' }

  // A seller that is down, or that remembers its answer, says nothing of what an earlier try paid.
  const earlier = await earlierPayment(agent, options, url, idempotencyKey).catch(() => undefined)
  const payment = earlier?.result === 'paid' ? 'paid_before' : (earlier?.result ?? 'unknown')
  return { ...outcome, payment, hash: earlier?.hash }
}

/** Throws only for wrong options. An admin's key is a `failure`, before any request is made. */
export async function buyUrl(
  agent: Agent,
  request: Checked,
  { walletUrl, ...errand }: Errand,
): Promise<Bought> {
  const bought = await attempt(agent, request, errand)
  // The owner must not be asked for what an earlier try may yet pay.
  if (bought.payment !== 'none') return bought
  const approval = await approvalAfter(bought.failure, agent, bought.purchase, { walletUrl })
  return { ...bought, approvalLink: approval?.link }
}
