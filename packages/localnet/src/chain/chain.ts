// The ledger and its clock.
import { bytesToHex, networkId, SECONDS_PER_LEDGER, StarlatchError } from '@starlatch/core'
import { Networks } from '@stellar/stellar-sdk/base'
import type * as xdr from '@stellar/stellar-sdk/xdr'
import { applyClassic } from '../classic/apply.ts'
import { toBase64 } from './entries.ts'
import { eventRecords } from './events.ts'
import { createHost, type Header, type Host } from './host.ts'
import { applyInvocation, validateInvocation } from './invoke.ts'
import { BASE_FEE, createMarket, type Price } from './market.ts'
import { transactionMeta } from './meta.ts'
import { type Applied, type Outcome, type Rejected, transactionResult } from './outcome.ts'
import { recentLedgers, type Write } from './recent.ts'
import type { Ledger, LookUp, Store } from './store.ts'
import type { Submission } from './submission.ts'

export const PASSPHRASE: string = Networks.STANDALONE
export const PROTOCOL_VERSION = 29
export const BASE_RESERVE = 5_000_000
/** Seven days, as on a public node. */
export const RETENTION_LEDGERS = 120_960
/** Leaves room for the longest life of an entry within a ledger number's 31 bits. */
const MAX_LEDGER = 2_000_000_000

const NETWORK_ID = toBase64(networkId(PASSPHRASE))

export type Chain = ReturnType<typeof createChain>

/** The chain as one node sees it. Of the store's history, it knows what is not after `latest`. */
export interface View {
  readonly latest: Ledger
  /** The ledger after `latest`. */
  readonly next: Header
  readonly entry: LookUp
  readonly host: Host
}

interface ChainOptions {
  /** The wall clock, in milliseconds. */
  readonly now: () => number
  /** How many ledgers a view can be behind. */
  readonly lag: number
  readonly usualPrice: (ledger: number) => Price
}

export function createChain(store: Store, { now, lag, usualPrice }: ChainOptions) {
  const hostOver = createHost()
  const host = hostOver(store.entry)
  const recent = recentLedgers(store, lag)
  const market = createMarket(store, usualPrice)
  const latest = (): Ledger => store.latestLedger() ?? { sequence: 0, closeTime: 0 }
  const offset = () => store.setting<number>('clockOffset') ?? 0
  const marks = new Map<number, number>()
  let snapshots = 0

  function nextHeader(): Header {
    const { sequence, closeTime } = latest()
    return {
      networkId: NETWORK_ID,
      sequence: sequence + 1,
      closeTime: Math.max(closeTime, Math.floor(now() / 1000) + offset()),
      baseFee: BASE_FEE,
      baseReserve: BASE_RESERVE,
    }
  }

  function close(ledger: Ledger, write: Write): void {
    store.addLedger(ledger)
    for (const key of store.expiredKeys(ledger.sequence)) write(key, undefined)
    store.prune(oldestSequence(ledger.sequence))
  }

  function record(header: Header, order: number, submission: Submission, applied: Applied): void {
    const { sequence: ledger, closeTime } = header
    const { hash: txHash, feeBump, inner } = submission
    const base64 = (events: readonly xdr.ContractEvent[]) =>
      events.map((event) => event.toXdr('base64'))
    store.addTransaction(
      {
        status: applied.success ? 'SUCCESS' : 'FAILED',
        txHash,
        applicationOrder: order,
        feeBump: feeBump !== undefined,
        envelopeXdr: toBase64(submission.envelope.toXdr()),
        resultXdr: transactionResult(submission, applied).toXdr('base64'),
        resultMetaXdr: toBase64(transactionMeta(applied, ledger).toXdr()),
        diagnosticEventsXdr: applied.soroban?.diagnostics ?? [],
        events: { contractEventsXdr: applied.operations.map(({ events }) => base64(events)) },
        ledger,
        createdAt: String(closeTime),
      },
      feeBump && bytesToHex(inner.hash),
      eventRecords({ ledger, closeTime, transactionIndex: order, txHash }, applied.operations),
    )
  }

  return {
    store,
    host,
    latest,
    nextHeader,
    market,

    /** The chain as a node sees it that is so many ledgers behind. */
    view(behind: number): View {
      const past = recent.ago(behind)
      if (!past) return { latest: latest(), next: nextHeader(), entry: store.entry, host }
      const next = { ...nextHeader(), ...store.ledgerFrom(past.ledger.sequence + 1) }
      return { latest: past.ledger, next, entry: past.entry, host: hostOver(past.entry) }
    },

    /** Brings every view to the latest ledger. */
    catchUp: recent.forget,

    oldest(): Ledger {
      const sequence = oldestSequence(latest().sequence)
      return { sequence, closeTime: store.ledgerFrom(sequence)?.closeTime ?? 0 }
    },

    /** What would keep a transaction out of the next ledger. */
    rejectionOf(submission: Submission): Rejected | undefined {
      const header = nextHeader()
      const outcome = isInvocation(submission)
        ? validateInvocation(host, header, submission)
        : applyClassic(store, host, header, submission)
      return outcome?.outcome === 'rejected' ? outcome : undefined
    },

    /** Closes a ledger with those of the transactions that are valid, in order. */
    closeLedger(submissions: readonly Submission[], { ifEmpty = true } = {}): Outcome[] {
      const next = nextHeader()
      // The ledger's price stands in for the base fee: it is the least bid, and what each pays.
      const header = { ...next, baseFee: market.priceOf(next.sequence).fee }
      return recent.step((write) => {
        let order = 0
        const outcomes = submissions.map((submission) => {
          const outcome = isInvocation(submission)
            ? applyInvocation(host, header, submission)
            : applyClassic(store, host, header, submission)
          if (outcome.outcome === 'rejected') return outcome
          for (const { key, after } of changesOf(outcome)) write(key, after)
          record(header, ++order, submission, outcome)
          return outcome
        })
        if (order > 0 || ifEmpty) close(header, write)
        return outcomes
      })
    },

    /** Moves the clock and the ledger number on together, at five seconds a ledger. */
    advance(span: { readonly ledgers: number } | { readonly seconds: number }): Ledger {
      const seconds = 'seconds' in span ? span.seconds : span.ledgers * SECONDS_PER_LEDGER
      const sequence = latest().sequence + Math.ceil(seconds / SECONDS_PER_LEDGER)
      const count = 'seconds' in span ? span.seconds : span.ledgers
      if (!Number.isSafeInteger(count) || count < 0 || sequence > MAX_LEDGER) {
        throw new StarlatchError(
          'INVALID_INPUT',
          `The clock moves forward by a whole number, up to ledger ${MAX_LEDGER}.`,
        )
      }
      if (seconds === 0) return latest()
      store.atomically(() => {
        store.setSetting('clockOffset', offset() + seconds)
        const end = nextHeader()
        // The last ledgers close one by one, so that a lagging node is not left a whole span behind.
        for (let left = Math.min(lag, sequence - end.sequence); left >= 0; left--) {
          const closeTime = Math.max(latest().closeTime, end.closeTime - left * SECONDS_PER_LEDGER)
          recent.step((write) => close({ sequence: sequence - left, closeTime }, write))
        }
      })
      return latest()
    },

    snapshot(): number {
      marks.set(++snapshots, store.mark())
      return snapshots
    },

    /** A snapshot can be reverted to again and again. Those taken after it are gone. */
    revert(id: number): void {
      const mark = marks.get(id)
      if (mark === undefined)
        throw new StarlatchError('INVALID_INPUT', `There is no snapshot ${id}.`)
      store.atomically(() => store.undoTo(mark))
      recent.forget()
      for (const later of marks.keys()) if (later > id) marks.delete(later)
    },
  }
}

const changesOf = ({ charges, operations }: Applied) => [
  ...charges,
  ...operations.flatMap(({ changes }) => changes),
]

const isInvocation = ({ inner }: Submission) =>
  inner.tx.operations.some(({ body }) => body.type === 'invokeHostFunction')

const oldestSequence = (latest: number) => Math.max(1, latest - RETENTION_LEDGERS + 1)
