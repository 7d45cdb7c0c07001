// Where a transaction waits for its ledger.

import { equalBytes } from '@starlatch/core'
import { baseAddress } from '@starlatch/rpc'
import type { Chain } from './chain.ts'
import type { Rejected } from './outcome.ts'
import type { Submission } from './submission.ts'

export interface Queue {
  add(submission: Submission): 'PENDING' | 'DUPLICATE' | 'TRY_AGAIN_LATER' | Rejected
  clear(): void
  stop(): void
}

/** Nothing waits: each transaction closes a ledger. */
export const instantQueue = (chain: Chain): Queue => ({
  add(submission) {
    const [outcome] = chain.closeLedger([submission], { ifEmpty: false })
    return outcome?.outcome === 'rejected' ? outcome : 'PENDING'
  },
  clear() {},
  stop() {},
})

/** What a transaction bids for each operation. A fee bump counts as one more. */
function bidOf({ inner: { tx }, feeBump }: Submission): bigint {
  const resourceFee = tx.ext.type === 'sorobanData' ? tx.ext.sorobanData.resourceFee : 0n
  return (
    (BigInt((feeBump?.tx ?? tx).fee) - resourceFee) /
    BigInt(tx.operations.length + (feeBump ? 1 : 0))
  )
}

const REPLACEMENT_FACTOR = 10n

export function timedQueue(chain: Chain, ledgerMs: number): Queue {
  const pending = new Map<string, Submission>()
  const timer = setInterval(() => {
    const submissions = [...pending.values()]
    pending.clear()
    chain.closeLedger(submissions)
  }, ledgerMs)
  return {
    add(submission) {
      const source = baseAddress(submission.inner.tx.sourceAccount)
      const waiting = pending.get(source)
      if (
        waiting &&
        (waiting.hash === submission.hash ||
          (!submission.feeBump && equalBytes(waiting.inner.hash, submission.inner.hash)))
      )
        return 'DUPLICATE'
      if (
        waiting &&
        (!submission.feeBump || waiting.inner.tx.seqNum !== submission.inner.tx.seqNum)
      )
        return 'TRY_AGAIN_LATER'
      const rejection = chain.rejectionOf(submission)
      if (rejection) return rejection
      if (waiting && bidOf(submission) < bidOf(waiting) * REPLACEMENT_FACTOR) {
        return { outcome: 'rejected', result: 'txInsufficientFee', inFeeBump: true }
      }
      pending.set(source, submission)
      return 'PENDING'
    },
    clear: () => pending.clear(),
    stop: () => clearInterval(timer),
  }
}
