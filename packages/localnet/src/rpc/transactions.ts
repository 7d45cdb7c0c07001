import * as xdr from '@stellar/stellar-sdk/xdr'
import * as z from 'zod/mini'
import { PASSPHRASE } from '../chain/chain.ts'
import { transactionResult } from '../chain/outcome.ts'
import { submissionOf } from '../chain/submission.ts'
import { decoded, ledgerRange, method, RpcError } from './method.ts'

export const sendTransaction = method(
  z.object({ transaction: z.string() }),
  (chain, { transaction }) => {
    const envelope = decoded(xdr.TransactionEnvelope, transaction)
    if (!envelope) throw new RpcError('invalidParams', 'invalid_xdr')
    const latest = chain.latest()
    const submission = submissionOf(envelope, PASSPHRASE)
    const status = chain.queue.add(submission)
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

export const getTransaction = method(
  z.object({ hash: z.string().check(z.regex(/^[0-9a-f]{64}$/i)) }),
  (chain, { hash }) => ({
    ...ledgerRange(chain),
    ...(chain.store.transaction(hash.toLowerCase()) ?? { status: 'NOT_FOUND', txHash: hash }),
  }),
)
