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
