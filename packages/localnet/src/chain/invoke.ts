// Applies a contract call. The host checks the envelope, runs the call and charges the fee.

import { randomBytes } from '@starlatch/core'
import { accountKey, baseAddress } from '@starlatch/rpc'
import * as xdr from '@stellar/stellar-sdk/xdr'
import { fromBase64, toBase64 } from './entries.ts'
import type { Header, Host, HostApplied, HostEntry, HostRejection } from './host.ts'
import type { Outcome, Rejected, RejectionCode } from './outcome.ts'
import type { Submission } from './submission.ts'

export const randomSeed = (): string => toBase64(randomBytes(32))

export function validateInvocation(
  host: Host,
  header: Header,
  submission: Submission,
): Rejected | undefined {
  const reply = host('validate', header, {
    envelope: toBase64(submission.envelope.toXdr()),
    seed: randomSeed(),
  })
  return reply.outcome === 'rejected' ? rejectionOf(reply, submission) : undefined
}

export function applyInvocation(host: Host, header: Header, submission: Submission): Outcome {
  const reply = host('apply', header, {
    envelope: toBase64(submission.envelope.toXdr()),
    seed: randomSeed(),
  })
  if (reply.outcome === 'rejected') return rejectionOf(reply, submission)

  const success = reply.failure === null
  const isCharge = chargedKeys(submission)
  const changesWhere = (charge: boolean) =>
    reply.changes
      .filter(({ key }) => (!success || isCharge.has(key)) === charge)
      .map(({ key, before, after }) => ({
        key: fromBase64(key),
        before: stored(before),
        after: stored(after),
      }))
  const events = reply.events.map((event) => xdr.ContractEvent.fromXdr(event, 'base64'))
  return {
    outcome: 'applied',
    success,
    results: [invocationResult(reply)],
    feeCharged: BigInt(reply.fees.charged),
    charges: changesWhere(true),
    operations: success ? [{ changes: changesWhere(false), events }] : [],
    soroban: {
      value: reply.value === null ? null : xdr.ScVal.fromXdr(reply.value, 'base64'),
      nonRefundableFee: BigInt(reply.fees.nonRefundable),
      refundableFee: BigInt(reply.fees.rent) + BigInt(reply.fees.events),
      rentFee: BigInt(reply.fees.rent),
      // They explain a failure. For a success they would be most of what the localnet stores.
      diagnostics: success ? [] : reply.diagnostics,
    },
  }
}

const stored = (entry: HostEntry) =>
  entry ? { entry: fromBase64(entry.entry), liveUntil: entry.liveUntil ?? undefined } : undefined

const chargedKeys = ({ inner, feeBump }: Submission) =>
  new Set(
    [inner.tx.sourceAccount, feeBump?.tx.feeSource ?? inner.tx.sourceAccount].map((account) =>
      accountKey(baseAddress(account)).toXdr('base64'),
    ),
  )

type Failure = Exclude<xdr.InvokeHostFunctionResult['type'], 'invokeHostFunctionSuccess'>

function invocationResult({ failure, successHash }: Pick<HostApplied, 'failure' | 'successHash'>) {
  const result = failure
    ? xdr.InvokeHostFunctionResult[`invokeHostFunction${failure}` as Failure]()
    : xdr.InvokeHostFunctionResult.invokeHostFunctionSuccess(fromBase64(successHash ?? ''))
  return xdr.OperationResult.opInner(xdr.OperationResultTr.invokeHostFunction(result))
}

function rejectionOf({ code, inner }: HostRejection, { feeBump }: Submission): Rejected {
  const base = { outcome: 'rejected', inFeeBump: feeBump && !inner } as const
  if (code === 'OpBadAuth') return { ...base, result: [xdr.OperationResult.opBadAuth()] }
  if (code === 'OpMalformed')
    return { ...base, result: [invocationResult({ failure: 'Malformed', successHash: null })] }
  return { ...base, result: `tx${code}` as RejectionCode }
}
