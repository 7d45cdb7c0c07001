// A request with an `Idempotency-Key` is paid at most once. The key gives the payment's nonce, which
// the chain takes once and remembers for a while. The store remembers it for longer.
import { StarlatchError } from '@starlatch/core'
import { networkSettings } from '@starlatch/rpc'
import * as z from 'zod/mini'
import type { Buyer } from './buyer.ts'
import { MAX_LIFE_LEDGERS } from './draft.ts'
import { findPayment, readNonce, type Settled, type Try, whichWasPaid } from './settlement.ts'
import { digestFor, recordIn } from './store.ts'

const MAX_KEY_LENGTH = 1000
/** Tries that may yet turn out to have been paid. It takes a seller that keeps failing to get here. */
const MAX_OPEN_TRIES = 100

/** About the most ledgers that pass between preparing a payment and noting it. */
const SIGNING_LEDGERS = 24

const paidRecord = z.object({ hash: z.optional(z.string()) })

const amount = z.string().check(z.regex(/^\d{1,39}$/))
const triesRecord = z.object({
  tries: z.array(
    z.object({ token: z.string(), payee: z.string(), amount, first: z.int(), last: z.int() }),
  ),
})

/** The payment of one request. */
export interface Once {
  readonly nonce: bigint
  /**
   * Resolves to the request's payment, or to `undefined` if there is none. More than its hash is given
   * only when it is first found. It throws if it cannot be told.
   */
  findPaid(): Promise<Partial<Settled> | undefined>
  /** After `findPaid`: whether the seller has a try that it can still send. */
  hasOpenTries(): Promise<boolean>
  /** Must be done before the payment is handed over. Resolves to all tries that may have been paid. */
  noteTry(next: Try): Promise<readonly Try[]>
  notePaid(hash: string | undefined): Promise<void>
}

/** The refusal of a request that has been paid for. */
export const alreadyPaid = (hash: string | undefined): StarlatchError =>
  new StarlatchError(
    'ALREADY_PAID',
    `A request with this Idempotency-Key has been paid for${hash ? `, in transaction ${hash}` : ''}, and the seller asks for money again. No second payment was handed over.`,
    { hash },
  )

const notKnown = (why: string) =>
  new StarlatchError(
    'TRANSACTION_UNCONFIRMED',
    `A payment with this Idempotency-Key was handed over before, and ${why}. Nothing was signed now.`,
  )

/** The header's standard writes it in quotes, and most clients do not. */
function keyIn(header: string): string {
  const key = header.trim().replace(/^"(.*)"$/, '$1')
  if (key !== '' && key.length <= MAX_KEY_LENGTH) return key
  throw new StarlatchError(
    'INVALID_INPUT',
    'An Idempotency-Key is text of 1 to 1,000 characters that tells this request from every other.',
  )
}

/** `origin` is the one that the caller asked, since a key means something only to one seller. */
export function onceFor({ agent, store }: Buyer, origin: string, header: string): Once {
  const key = keyIn(header)
  const digest = digestFor(agent, 'request', origin, key)
  const nonce = new DataView(digest.buffer, digest.byteOffset).getBigUint64(0) >> 2n
  // Two records, so that no process which notes a try can overwrite the news of a payment.
  const paid = recordIn(store, digestFor(agent, 'paid', origin, key), paidRecord)
  const tried = recordIn(store, digest, triesRecord)
  const readTries = async () => (await tried.read())?.tries ?? []
  /** A try that had lapsed by this ledger is known not to have been paid. */
  let unpaidUpTo = 0

  async function lookOnChain(tries: readonly Try[]): Promise<Partial<Settled> | undefined> {
    const [{ isSpent, ledger }, { minTemporaryTtl }] = await Promise.all([
      readNonce(agent, nonce),
      networkSettings(agent.client),
    ])
    if (isSpent) return whichWasPaid(agent, nonce, tries)
    // Had a younger try been paid, the chain would still have its nonce.
    const old = tries.map(widened).filter(({ first }) => first + minTemporaryTtl - 1 <= ledger)
    const found = old.length > 0 ? await findPayment(agent, nonce, old) : 'none'
    if (found === 'unknown')
      throw notKnown(
        "the node's history does not tell whether it was made. Look it up, and use a new key if it was not",
      )
    if (found !== 'none') return found
    unpaidUpTo = ledger
    if (tries.filter(isOpen).length >= MAX_OPEN_TRIES)
      throw notKnown('the seller has settled none of many tries. Try later')
    return undefined
  }

  const isOpen = (one: Try) => widened(one).last > unpaidUpTo

  return {
    nonce,
    notePaid: (hash) => paid.write({ hash }),
    async findPaid() {
      const known = await paid.read()
      if (known) return known
      const found = await lookOnChain(await readTries())
      if (found) await paid.write({ hash: found.hash })
      return found
    },
    hasOpenTries: async () => (await readTries()).some(isOpen),
    async noteTry(next) {
      // It is read anew, since another process may have added a try meanwhile.
      const tries = [...(await readTries()).filter(isOpen), next]
      await tried.write({ tries })
      return tries
    },
  }
}

/**
 * Of two processes that note a try at the same moment, one can overwrite the other's. That try was
 * signed at about the same time, so a search takes in those ledgers, with any token and any payee.
 */
const widened = ({ first }: Try) => ({
  first: Math.max(1, first - SIGNING_LEDGERS),
  last: first + SIGNING_LEDGERS + MAX_LIFE_LEDGERS,
})
