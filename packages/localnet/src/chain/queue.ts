// Where a transaction waits for its ledger, by the rules of Stellar Core's `TransactionQueue`.
import { bytesToHex, equalBytes, sha256 } from '@starlatch/core'
import { baseAddress, envelopeOf } from '@starlatch/rpc'
import { draftOver } from '../classic/draft.ts'
import { type Bid, bidOf, feeAt } from './bid.ts'
import type { Chain } from './chain.ts'
import { BASE_FEE } from './market.ts'
import type { Rejected, RejectionCode } from './outcome.ts'
import type { Submission } from './submission.ts'

type Status = 'PENDING' | 'DUPLICATE' | 'TRY_AGAIN_LATER' | Rejected

export interface Queue {
  add(submission: Submission): Status
  clear(): void
  stop(): void
}

const REPLACEMENT_FACTOR = 10n
/** A transaction that so many ledgers have passed over is dropped. */
const PENDING_LEDGERS = 4
/** For so many ledgers after a transaction has left the queue, the same bytes are not taken. */
const BAN_LEDGERS = 10
const MAX_RESOURCE_FEE = 2n ** 50n

/** The queue judges the envelope, so the fault is never that of a transaction inside it. */
const refusal = (result: RejectionCode, feeNeeded?: bigint): Rejected => ({
  outcome: 'rejected',
  result,
  inFeeBump: true,
  feeNeeded,
})

const isMalformed = ({ inclusionFee, resourceFee }: Bid) =>
  inclusionFee < 0n || resourceFee < 0n || resourceFee > MAX_RESOURCE_FEE

const refusalBelow = (feeNeeded: bigint, bid: Bid) =>
  bid.fee < feeNeeded ? refusal('txInsufficientFee', feeNeeded) : undefined

const nextPrice = (chain: Chain) => chain.market.priceOf(chain.latest().sequence + 1)

/** Nothing waits: each transaction closes a ledger, or is refused. */
export const instantQueue = (chain: Chain): Queue => ({
  add(submission) {
    const bid = bidOf(submission)
    if (isMalformed(bid)) return refusal('txMalformed')
    const tooLow = refusalBelow(feeAt(bid, nextPrice(chain).fee), bid)
    if (tooLow) return tooLow
    const [outcome] = chain.closeLedger([submission], { ifEmpty: false })
    return outcome?.outcome === 'rejected' ? outcome : 'PENDING'
  },
  clear() {},
  stop() {},
})

interface Waiting {
  readonly submission: Submission
  readonly bid: Bid
  /** Unlike the transaction's hash, it covers the signatures. */
  readonly id: string
  /** The tick at which it is dropped. */
  readonly deadline: number
}

/** Why a transaction may not take the place of the one that its source account has waiting. */
function conflict(waiting: Waiting, { submission, bid, id }: Waiting): Status | undefined {
  const { tx, signatures } = waiting.submission.inner
  const isItsInner = equalBytes(
    envelopeOf(tx, [...signatures]).toXdr(),
    submission.envelope.toXdr(),
  )
  if (id === waiting.id || isItsInner) return 'DUPLICATE'
  const { seqNum } = submission.inner.tx
  if (seqNum < tx.seqNum) return { outcome: 'rejected', result: 'txBadSeq' }
  if (!submission.feeBump || seqNum !== tx.seqNum) return 'TRY_AGAIN_LATER'
  const { inclusionFee, operations } = waiting.bid
  return refusalBelow(feeAt(bid, inclusionFee * REPLACEMENT_FACTOR, operations), bid)
}

/** Closes a ledger at each tick of a timer. Each source account can have one transaction waiting. */
export function timedQueue(chain: Chain, ledgerMs: number): Queue {
  const pending = new Map<string, Waiting>()
  /** The tick at which each ban ends. */
  const bans = new Map<string, number>()
  let tick = 0
  const ban = ({ id }: Waiting) => bans.set(id, tick + BAN_LEDGERS)

  function closeLedger() {
    tick++
    const { fee } = nextPrice(chain)
    const clears = ({ bid }: Waiting) => bid.fee >= feeAt(bid, fee)
    chain.closeLedger([...pending.values()].filter(clears).map(({ submission }) => submission))
    for (const [source, waiting] of pending) {
      const isOver =
        clears(waiting) || waiting.deadline <= tick || chain.rejectionOf(waiting.submission)
      if (!isOver) continue
      pending.delete(source)
      ban(waiting)
    }
    for (const [id, end] of bans) if (end <= tick) bans.delete(id)
  }

  /** A payer must be able to pay for all that it has waiting, at once. */
  function canAfford({ payer, fee }: Bid, replaced: Waiting | undefined): boolean {
    const total = [...pending.values()]
      .filter((other) => other !== replaced && other.bid.payer === payer)
      .reduce((sum, other) => sum + other.bid.fee, fee)
    const ledger = draftOver(chain.store.entry, chain.nextHeader())
    const account = ledger.account(payer)
    return account !== undefined && ledger.spendable(account) >= total
  }

  function add(submission: Submission): Status {
    const source = baseAddress(submission.inner.tx.sourceAccount)
    const replaced = pending.get(source)
    const bid = bidOf(submission)
    const id = bytesToHex(sha256(submission.envelope.toXdr()))
    // A replacement takes over the age of what it replaces.
    const arrival = { submission, bid, id, deadline: replaced?.deadline ?? tick + PENDING_LEDGERS }
    if (bans.has(id)) return 'TRY_AGAIN_LATER'
    if (isMalformed(bid)) return refusal('txMalformed')
    const clash = replaced && conflict(replaced, arrival)
    if (clash) return clash

    const { queueFee } = nextPrice(chain)
    const tooLow = refusalBelow(feeAt(bid, queueFee), bid)
    // What a full queue turns away is also banned. What is merely invalid is not.
    if (tooLow && queueFee > BASE_FEE) ban(arrival)
    const rejection = tooLow ?? chain.rejectionOf(submission)
    if (rejection) return rejection
    if (!canAfford(bid, replaced)) return refusal('txInsufficientBalance')
    pending.set(source, arrival)
    return 'PENDING'
  }

  const timer = setInterval(closeLedger, ledgerMs)
  return {
    add,
    clear() {
      pending.clear()
      bans.clear()
    },
    stop: () => clearInterval(timer),
  }
}
