import * as xdr from '@stellar/stellar-sdk/xdr'
import * as z from 'zod/mini'
import { transactionResult } from '../chain/outcome.ts'
import { decoded, ledgerRange, method, RpcError } from './method.ts'

export const sendTransaction = method(
  z.object({ transaction: z.string() }),
  (chain, { transaction }) => {
    const envelope = decoded(xdr.TransactionEnvelope, transaction)
    if (!envelope) throw new RpcError('invalidParams', 'invalid_xdr')
    const latest = chain.latest()
    const { submission, outcome } = chain.submit(envelope)
    return {
      status: outcome.outcome === 'rejected' ? 'ERROR' : 'PENDING',
      hash: submission.hash,
      latestLedger: latest.sequence,
      latestLedgerCloseTime: String(latest.closeTime),
      ...(outcome.outcome === 'rejected' && {
        errorResultXdr: transactionResult(submission, outcome).toXdr('base64'),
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
