import {
  equalBytes,
  type Fetch,
  fetchJson,
  getTransaction,
  innerEnvelope,
  invokeOperation,
  type Network,
  poll,
  read,
  readXdr,
  receiptOf,
  StarlatchError,
  unconfirmed,
} from '@starlatch/core'
import * as xdr from '@stellar/stellar-sdk/xdr'
import * as z from 'zod/mini'
import { CONFIRMATION_TIMEOUT_MS, encodeSignedCall, type Submit } from './submit.ts'

const relayed = z.object({ hash: z.string().check(z.regex(/^[0-9a-f]{64}$/)) })

/** Long enough for our node to catch up with the server's. */
const NODE_LAG_MS = 20_000

/** Has a server pay the fee, then checks on the node that the transaction it names is this call. */
export function viaRelay(
  network: Network,
  server: { url: string; fetch?: Fetch; headers?: Record<string, string> },
): Submit {
  return async (call) => {
    const answer = await fetchJson({
      ...server,
      url: `${server.url}/v1/relay`,
      body: encodeSignedCall(call),
      timeoutMs: CONFIRMATION_TIMEOUT_MS + 30_000,
      unavailable: 'SERVER_UNAVAILABLE',
    })
    const hash = relayed.safeParse(answer).data?.hash
    if (!hash)
      throw new StarlatchError(
        'SERVER_UNAVAILABLE',
        'The relayer answered without a transaction hash.',
      )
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
