// The second permissions policy publishes no event when a grant pays. What the payment left of each
// limit is in its transaction's meta, which the index fetches anyway to learn who signed.
import {
  contextsOf,
  type Entry,
  fromScAddress,
  type Granted,
  permissionState,
  policyFromState,
  proofFromScVal,
  read,
  readXdr,
  sum,
  toScAddress,
} from '@starlatch/core'
import * as xdr from '@stellar/stellar-sdk/xdr'
import { transferOf } from '../relay/in-flight.ts'
import { isLow } from './limits.ts'
import type { RawTransaction } from './transactions.ts'

/** A grant that a transaction has written. */
export interface WrittenGrant {
  readonly account: string
  readonly ruleId: number
  /** Absent if the transaction made the entry. */
  readonly before: Granted | undefined
  readonly after: Granted
}

/** A meta is larger than its transaction: it has each changed entry twice, and any code that was restored. */
const MAX_META_BYTES = 4 * 1024 * 1024

function changesIn(
  { resultMetaXdr = '' }: RawTransaction,
  policy: string,
): xdr.LedgerEntryChange[] {
  const bytes = Buffer.from(resultMetaXdr, 'base64')
  // Decoding is slow, and an admin's payment has nothing of the policy in it.
  if (!bytes.includes(Buffer.from(toScAddress(policy).toXdr()))) return []
  const meta = read.attempt(() => readXdr(xdr.TransactionMeta, bytes, 'The meta', MAX_META_BYTES))
  if (meta?.type !== 'v3' && meta?.type !== 'v4') return []
  return meta.value.operations.flatMap(({ changes }) => changes)
}

/** Only the policy can write its own entries, so no other contract can put a grant here. */
function grantIn(change: xdr.LedgerEntryChange, policy: string) {
  if (change.type === 'ledgerEntryRemoved') return undefined
  const { data } = change.value
  if (data.type !== 'contractData') return undefined
  const { contract, key, val } = data.contractData
  if (fromScAddress(contract) !== policy) return undefined
  const [name, account, ruleId] = read.variant(key)
  if (name !== 'AccountContext') return undefined
  const grant = policyFromState(policy, 'permissionsV2', {
    persistent: val,
    protectedContracts: [],
  })
  // A standard signer's mark has the same key, and reads as a grant that is gone.
  if (grant.type !== 'permissions' || grant.gone) return undefined
  const isAfter = change.type === 'ledgerEntryUpdated' || change.type === 'ledgerEntryCreated'
  return { account: read.address(account), ruleId: read.u32(ruleId), grant, isAfter }
}

/** The grants that a transaction wrote under the second policy. A meta of a newer protocol shows none. */
export function writtenGrants(transaction: RawTransaction, policy: string): WrittenGrant[] {
  const states = changesIn(transaction, policy).flatMap(
    (change) => read.attempt(() => grantIn(change, policy)) ?? [],
  )
  return states
    .filter(({ isAfter }) => isAfter)
    .map(({ account, ruleId, grant }) => ({
      account,
      ruleId,
      before: states.find((one) => !one.isAfter && one.account === account && one.ruleId === ruleId)
        ?.grant,
      after: grant,
    }))
}

/** The transfers that were signed under the grant's rule, in the order in which the policy counted them. */
const countedIn = (entries: readonly Entry[], { account, ruleId }: WrittenGrant) =>
  entries
    .filter(({ address }) => address === account)
    .flatMap(({ invocation, signature }) => {
      const ruleIds = proofFromScVal(signature)?.ruleIds ?? []
      return contextsOf(invocation)
        .filter((_, i) => ruleIds[i] === ruleId)
        .flatMap((context) => transferOf(context, account) ?? [])
    })

/** What is left of the grant's allowance at this place in its list. `time` is in seconds. */
function leftIn(grant: Granted | undefined, place: number, time: number) {
  const allowance = grant?.permissions.spend[place]
  const tally = grant?.tallies[place]
  return allowance && tally && permissionState(allowance, tally, time)
}

/**
 * The limits that the transaction made nearly used, each with what was left after the payment that did
 * it. That is what the first policy's events tell. `time` is the ledger's, in seconds.
 */
export function silentlyNearlyUsed(written: WrittenGrant, entries: readonly Entry[], time: number) {
  const counted = countedIn(entries, written)
  return written.after.permissions.spend.flatMap(({ token, limit, period }, place) => {
    const after = leftIn(written.after, place, time)
    if (!after || !isLow(after.left, limit)) return []
    const amounts = counted.flatMap((payment) => (payment.token === token ? payment.amount : []))
    const before = leftIn(written.before, place, time)
    // The same transaction may have set other terms, and a limit that was lowered is no payment's doing.
    const isSame = before?.token === token && before.limit === limit && before.period === period
    let left = isSame ? before.left : after.left + sum(amounts)
    if (isLow(left, limit)) return []
    for (const amount of amounts) {
      left -= amount
      // The sender can add an entry that the chain ignores. Its amounts must not take this below the truth.
      if (isLow(left, limit) && left >= after.left) return { token, left }
    }
    return { token, left: after.left }
  })
}
