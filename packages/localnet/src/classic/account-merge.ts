import { accountKey, baseAddress } from '@starlatch/rpc'
import * as xdr from '@stellar/stellar-sdk/xdr'
import type { Operation } from './operation.ts'

type Refusal = Exclude<xdr.AccountMergeResult['type'], 'accountMergeSuccess'>

const inner = (result: xdr.AccountMergeResult) =>
  xdr.OperationResult.opInner(xdr.OperationResultTr.accountMerge(result))
const refusal = (name: Refusal) => inner(xdr.AccountMergeResult[name]())
const success = (balance: bigint) => inner(xdr.AccountMergeResult.accountMergeSuccess(balance))

const AUTH_IMMUTABLE_FLAG = 4
const MAX_BALANCE = 2n ** 63n - 1n

/** Deletes the source account, and gives all its XLM to another. */
export function accountMerge(destination: xdr.MuxedAccount, sourceAddress: string): Operation {
  const address = baseAddress(destination)
  return {
    level: 'high',
    success: success(0n),
    malformed: address === sourceAddress ? refusal('accountMergeMalformed') : undefined,
    apply(draft, source) {
      const heir = draft.account(address)
      if (!heir) return refusal('accountMergeNoAccount')
      if (source.flags & AUTH_IMMUTABLE_FLAG) return refusal('accountMergeImmutableSet')
      // Its signers go with it. Anything else must be removed first.
      if (source.numSubEntries > source.signers.length) return refusal('accountMergeHasSubEntries')
      // Made anew in this ledger it would start from this number, and old transactions could run again.
      if (source.seqNum >= BigInt(draft.header.sequence) << 32n)
        return refusal('accountMergeSeqnumTooFar')
      if (heir.balance + source.balance > MAX_BALANCE) return refusal('accountMergeDestFull')
      draft.putAccount(heir, { balance: heir.balance + source.balance })
      draft.set(accountKey(sourceAddress), undefined)
      return success(source.balance)
    },
  }
}
