import { equalBytes, read, readXdr, StarlatchError } from '@starlatch/core'
import {
  type Fetch,
  fetchJson,
  getTransaction,
  innerEnvelope,
  invokeOperation,
  type Network,
  pause,
  poll,
  receiptOf,
  unconfirmed,
} from '@starlatch/rpc'
import * as xdr from '@stellar/stellar-sdk/xdr'
import * as z from 'zod/mini'
import { CONFIRMATION_TIMEOUT_MS, encodeSignedCall, type Submit } from './submit.ts'

const relayed = z.object({ hash: z.string().check(z.regex(/^[0-9a-f]{64}$/)) })

/** Long enough for our node to catch up with the server's. */
const NODE_LAG_MS = 20_000

const RESEND_AFTER_MS = [250, 1000, 3000]

const leavesDoubt = ({ code }: StarlatchError) =>
  code.endsWith('_UNAVAILABLE') ||
  ['TRANSACTION_UNCONFIRMED', 'DATA_UNREADABLE', 'INTERNAL'].includes(code)

/** These do not say what became of an earlier try: it may be what spent the nonce. */
const hidesOutcome = ({ code }: StarlatchError) => code === 'NONCE_USED' || code === 'RATE_LIMITED'

/**
 * A request whose answer was lost may have been paid. The same bytes are paid once, so they are sent
 * again. A caller who is told of a plain failure would sign anew, and pay twice.
 */
async function untilCertain(send: () => Promise<string>): Promise<string> {
  for (let tries = 0; ; tries++) {
    try {
      return await send()
    } catch (error) {
      if (!(error instanceof StarlatchError)) throw error
      if (!leavesDoubt(error) && !(tries > 0 && hidesOutcome(error))) throw error
      const wait = RESEND_AFTER_MS[tries]
      if (wait !== undefined) await pause(wait)
      else if (error.code === 'TRANSACTION_UNCONFIRMED') throw error
      else {
        throw new StarlatchError(
          'TRANSACTION_UNCONFIRMED',
          `${error.message} The call may still have been sent: check the account before you sign again.`,
          { cause: error },
        )
      }
    }
  }
}

/** Has a server pay the fee, then checks on the node that the transaction it names is this call. */
export function viaRelay(
  network: Network,
  server: { url: string; fetch?: Fetch; headers?: Record<string, string> },
): Submit {
  return async (call) => {
    const hash = await untilCertain(async () => {
      const answer = await fetchJson({
        ...server,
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
    const record = await poll(async () => {
      const found = await getTransaction(network, hash)
      return found.status === 'NOT_FOUND' ? undefined : found
    }, NODE_LAG_MS)
    if (!record) throw unconfirmed(hash)

    const sent = read.attempt(() =>
      readXdr(xdr.TransactionEnvelope, record.envelopeXdr ?? '', 'The envelope'),
    )
    const operation = sent && innerEnvelope(sent).tx.operations[0]?.body
    if (
      !operation ||
      !equalBytes(operation.toXdr(), invokeOperation(call.func, call.auth).toXdr())
    ) {
      throw new StarlatchError(
        'TRANSACTION_UNCONFIRMED',
        `The relayer named transaction ${hash}, which is not this call.`,
      )
    }
    return receiptOf(hash, record)
  }
}
