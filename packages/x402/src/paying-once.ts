// A request with an `Idempotency-Key` is paid at most once. The key gives the payment's nonce, which
// the chain takes once and remembers for a while. The store remembers it for longer.
import { StarlatchError } from '@starlatch/core'
import { networkSettings } from '@starlatch/rpc'
import * as z from 'zod/mini'
import type { Buyer } from './buyer.ts'
import { findPayment, readNonce, type Trace } from './settlement.ts'
import { digestFor, recordIn } from './store.ts'

const MAX_KEY_LENGTH = 1000
/** Tries that may yet turn out to have been paid. It takes a seller that keeps failing to get here. */
const MAX_OPEN_TRIES = 100

const record = z.object({
  isPaid: z.boolean(),
  hash: z.optional(z.string()),
  tries: z.array(z.object({ token: z.string(), payee: z.string(), first: z.int(), last: z.int() })),
})

/** The payment of one request. */
export interface Once {
  readonly nonce: bigint
  /** Throws unless the request is known not to have been paid for. */
  assertUnpaid(): Promise<void>
  /** Must be done before the payment is handed over. Resolves to all tries that may have been paid. */
  noteTry(trace: Trace): Promise<readonly Trace[]>
  notePaid(hash: string | undefined): Promise<void>
}

const alreadyPaid = (hash: string | undefined) =>
  new StarlatchError(
    'ALREADY_PAID',
    `A request with this Idempotency-Key has been paid for${hash ? `, in transaction ${hash}` : ''}, and the seller asks for money again. Nothing was signed.`,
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
  const digest = digestFor(agent, 'request', origin, keyIn(header))
  const nonce = new DataView(digest.buffer, digest.byteOffset).getBigUint64(0) >> 2n
  const stored = recordIn(store, digest, record)
  let open: readonly Trace[] = []

  const notePaid = (hash: string | undefined) => stored.write({ isPaid: true, hash, tries: [] })

  async function refuseAsPaid(hash: string | undefined): Promise<never> {
    await notePaid(hash)
    throw alreadyPaid(hash)
  }

  async function assertUnpaid(): Promise<void> {
    const { isPaid, hash, tries = [] } = (await stored.read()) ?? {}
    if (isPaid) throw alreadyPaid(hash)
    const [{ isSpent, ledger }, { minTemporaryTtl }] = await Promise.all([
      readNonce(agent, nonce),
      networkSettings(agent.client),
    ])
    if (isSpent) {
      const found = await findPayment(agent, nonce, tries).catch(() => 'unknown' as const)
      return refuseAsPaid(typeof found === 'object' ? found.hash : undefined)
    }
    // Had a younger try been paid, the chain would still have its nonce.
    const isOld = ({ first }: Trace) => first + minTemporaryTtl - 1 <= ledger
    const old = tries.filter(isOld)
    const found = old.length > 0 ? await findPayment(agent, nonce, old) : 'none'
    if (found === 'unknown')
      throw notKnown(
        "the node's history no longer tells whether it was made. Look it up, and use a new key if it was not",
      )
    if (found !== 'none') return refuseAsPaid(found.hash)
    // A try that has lapsed, and that is known not to have been paid, is over.
    open = tries.filter(({ last }) => last > ledger)
    if (open.length >= MAX_OPEN_TRIES)
      throw notKnown('the seller has settled none of many tries. Try later')
  }

  return {
    nonce,
    assertUnpaid,
    notePaid,
    async noteTry(trace) {
      open = [...open, trace]
      await stored.write({ isPaid: false, tries: [...open] })
      return open
    },
  }
}
