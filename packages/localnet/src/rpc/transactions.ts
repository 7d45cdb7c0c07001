import * as xdr from '@stellar/stellar-sdk/xdr'
import * as z from 'zod/mini'
import { PASSPHRASE } from '../chain/chain.ts'
import { transactionResult } from '../chain/outcome.ts'
import { submissionOf } from '../chain/submission.ts'
import { decoded, ledgerRange, method, RpcError } from './method.ts'

export const sendTransaction = method(
  z.object({ transaction: z.string() }),
  (node, { transaction }) => {
    const envelope = decoded(xdr.TransactionEnvelope, transaction)
    if (!envelope) throw new RpcError('invalidParams', 'invalid_xdr')
    const { latest } = node
    const submission = submissionOf(envelope, PASSPHRASE)
    const status = node.queue.add(submission)
    return {
      status: typeof status === 'string' ? status : 'ERROR',
      hash: submission.hash,
      latestLedger: latest.sequence,
      latestLedgerCloseTime: String(latest.closeTime),
      ...(typeof status !== 'string' && {
        errorResultXdr: transactionResult(submission, status).toXdr('base64'),
      }),
    }
  },
)

/** A real node does not leave these fields out. It sends their zero values. */
const NOT_FOUND = {
  status: 'NOT_FOUND',
  applicationOrder: 0,
  feeBump: false,
  events: {},
  ledger: 0,
  createdAt: '0',
}

export const getTransaction = method(
  z.object({ hash: z.string().check(z.regex(/^[0-9a-f]{64}$/i)) }),
  (node, { hash }) => {
    const record = node.store.transaction(hash.toLowerCase())
    return {
      ...ledgerRange(node),
      ...(record && record.ledger <= node.latest.sequence ? record : NOT_FOUND),
      // The hash that was asked for, also when it is that of the transaction inside a fee bump.
      txHash: hash,
    }
  },
)

const listing = z.object({
  startLedger: z.nullish(z.uint32()),
  pagination: z.nullish(
    z.object({
      cursor: z.nullish(z.string().check(z.regex(/^\d{1,19}$/))),
      limit: z.nullish(z.uint32().check(z.maximum(200))),
    }),
  ),
})

/** A cursor is a TOID: 32 bits of ledger, 20 of the order in it, and 12 of operation. */
const toid = (ledger: number, order: number) =>
  (BigInt(ledger) << 32n) | (BigInt(order) << 12n) | 1n

export const getTransactions = method(listing, (node, { startLedger, pagination }) => {
  if (pagination?.cursor && startLedger)
    throw new RpcError('invalidRequest', 'startLedger and cursor cannot both be set')
  const after = pagination?.cursor ? BigInt(pagination.cursor) : toid(startLedger ?? 0, 0)
  const ledger = Number(after >> 32n)
  const order = Number(BigInt.asUintN(20, after >> 12n))
  const { latestLedger, latestLedgerCloseTime, oldestLedger, oldestLedgerCloseTime } =
    ledgerRange(node)
  if (ledger < oldestLedger || (startLedger ?? 0) > latestLedger) {
    throw new RpcError(
      'invalidRequest',
      `startLedger must be between the oldest ledger: ${oldestLedger} and the latest ledger: ${latestLedger}`,
    )
  }
  const records = node.store
    .transactionsAfter(ledger, order, pagination?.limit || 50)
    .filter((record) => record.ledger <= latestLedger)
  const last = records.at(-1)
  return {
    // Unlike `getTransaction`, this method gives its times as numbers.
    transactions: records.map((record) => ({ ...record, createdAt: Number(record.createdAt) })),
    latestLedger,
    latestLedgerCloseTimestamp: Number(latestLedgerCloseTime),
    oldestLedger,
    oldestLedgerCloseTimestamp: Number(oldestLedgerCloseTime),
    cursor: String(last ? toid(last.ledger, Number(last.applicationOrder)) : after),
  }
})
