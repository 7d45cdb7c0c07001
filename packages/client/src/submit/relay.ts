// Has a server pay for calls.
import { type ErrorCode, equalBytes, StarlatchError } from '@starlatch/core'
import {
  backoffMs,
  CONFIRMATION_TIMEOUT_MS,
  type Fetch,
  fetchJson,
  followEveryMs,
  getTransaction,
  ifReadable,
  innerEnvelope,
  invokeOperation,
  type Network,
  pause,
  poll,
  type Receipt,
  receiptOf,
  unconfirmed,
} from '@starlatch/rpc'
import * as xdr from '@stellar/stellar-sdk/xdr'
import * as z from 'zod/mini'
import { type HeadersOption, headersNow } from '../headers.ts'
import { encodeSignedCall, type SignedCall, type Submit } from './submit.ts'

const relayed = z.object({ hash: z.string().check(z.regex(/^[0-9a-f]{64}$/)) })

/** As long as our node can be behind the server's and still be healthy. */
const NODE_LAG_MS = 30_000

const MAX_TRIES = 5
/** A server that asks for a longer wait is not waited for. */
const MAX_RETRY_AFTER_SECONDS = 30

const leavesDoubt = ({ code }: StarlatchError) =>
  code.endsWith('_UNAVAILABLE') ||
  ['TRANSACTION_UNCONFIRMED', 'DATA_UNREADABLE', 'INTERNAL'].includes(code)

/**
 * These do not say what became of an earlier try. That may be what spent the nonce or a token that is
 * good only once, or another instance may be about to take it when a budget has room again.
 * `INVALID_INPUT` is what a `headers` function that fails gives.
 */
const HIDES_OUTCOME: readonly ErrorCode[] = [
  'NONCE_USED',
  'RATE_LIMITED',
  'SERVER_BUSY',
  'NOT_SPONSORED',
  'BUDGET_EXCEEDED',
  'PAYER_UNFUNDED',
  'INVALID_INPUT',
]

/**
 * A request whose answer was lost may have been paid. The same bytes are paid once, so they are sent
 * again. A caller who is told of a plain failure would sign anew, and pay twice.
 */
async function untilCertain(send: (isInDoubt: boolean) => Promise<string>): Promise<string> {
  let hash: string | undefined
  let isInDoubt = false
  for (let tries = 1; ; tries++) {
    try {
      return await send(isInDoubt)
    } catch (error) {
      if (!(error instanceof StarlatchError)) throw error
      const isOpen: boolean =
        leavesDoubt(error) || (isInDoubt && HIDES_OUTCOME.includes(error.code))
      if (!isOpen && error.code !== 'SERVER_BUSY') throw error
      isInDoubt ||= isOpen
      hash = error.hash ?? hash
      const { retryAfter = 0, status } = error
      if (tries < MAX_TRIES && retryAfter <= MAX_RETRY_AFTER_SECONDS) {
        await pause(retryAfter * 1000 + backoffMs(tries))
        continue
      }
      if (!isInDoubt || error.code === 'TRANSACTION_UNCONFIRMED') throw error
      throw new StarlatchError(
        'TRANSACTION_UNCONFIRMED',
        `${error.message} The call may still have been sent: check the account before you sign again.`,
        { cause: error, hash, status },
      )
    }
  }
}

/** Finds the transaction on our own node. A relayer could name any, so it must be this very call. */
async function confirm(network: Network, call: SignedCall, hash: string): Promise<Receipt> {
  const look = async () => {
    const found = await getTransaction(network, hash)
    return found.status === 'NOT_FOUND' ? undefined : found
  }
  const record = await poll(look, NODE_LAG_MS, followEveryMs(network)).catch((cause) =>
    Promise.reject(unconfirmed(hash, cause)),
  )
  if (!record) throw unconfirmed(hash)
  const sent = ifReadable(xdr.TransactionEnvelope, record.envelopeXdr)
  const operation = sent && innerEnvelope(sent).tx.operations[0]?.body
  const isThisCall =
    operation && equalBytes(operation.toXdr(), invokeOperation(call.func, call.auth).toXdr())
  // The relayer says that the call succeeded. If this transaction failed, another may have made it.
  if (isThisCall && record.status === 'SUCCESS') return receiptOf(hash, record)
  throw new StarlatchError(
    'TRANSACTION_UNCONFIRMED',
    `The relayer named transaction ${hash}, which ${isThisCall ? 'failed' : 'is not this call'}.`,
  )
}

const repeats = new WeakSet<Receipt>()

/** Whether the relayer had these very bytes from someone else first, so that this call sent nothing. */
export const isOfAnotherSender = (receipt: Receipt): boolean => repeats.has(receipt)

export function viaRelay(
  network: Network,
  server: { url: string; fetch?: Fetch; headers?: HeadersOption },
): Submit {
  return async (call) => {
    let isRepeat = false
    const hash = await untilCertain(async (isInDoubt) => {
      const fetch: Fetch = async (url, init) => {
        const response = await (server.fetch ?? globalThis.fetch)(url, init)
        // After a try that may have arrived, what is repeated may be our own.
        isRepeat ||= !isInDoubt && response.headers.has('x-repeated')
        return response
      }
      const answer = await fetchJson({
        fetch,
        headers: await headersNow(server.headers),
        url: `${server.url}/v1/relay`,
        body: encodeSignedCall(call),
        timeoutMs: CONFIRMATION_TIMEOUT_MS + 30_000,
        unavailable: 'SERVER_UNAVAILABLE',
      })
      const { data } = relayed.safeParse(answer)
      if (data) return data.hash
      throw new StarlatchError(
        'SERVER_UNAVAILABLE',
        'The relayer answered without a transaction hash.',
      )
    })
    const receipt = await confirm(network, call, hash)
    if (isRepeat) repeats.add(receipt)
    return receipt
  }
}
