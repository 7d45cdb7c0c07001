// What has been seen of a chain through one list of nodes. No state older than this is acted on.
import { SECONDS_PER_LEDGER } from '@starlatch/core'
import type { LocalnetInfo } from './localnet-info.ts'
import { elapsedMs } from './waiting.ts'

/** A ledger with its close time, in seconds since 1970, and when we learnt of it. */
export interface DatedLedger {
  readonly sequence: number
  readonly closeTime: number
  readonly seenAtMs: number
  readonly seenAtDate: number
}

/** More than a healthy node can be behind, and more than any clock that matters here drifts. */
const CLOSE_TIME_SLACK_SECONDS = 120

export class ChainView {
  /** The newest ledger whose state has been seen, or that holds a transaction that has. */
  floor = 0
  /** The newest ledger whose close time is known. */
  dated: DatedLedger | undefined
  localnet: LocalnetInfo | undefined
  /** The network's target, once its settings have been read. */
  ledgerSeconds = SECONDS_PER_LEDGER
  /** About when the floor was first seen, in the chain's time. Its ledger had closed by then. */
  #floorTime: number | undefined

  /** The time between ledgers. It is 0 on a localnet that closes one for each transaction. */
  get intervalMs(): number {
    return this.localnet?.ledgerMs ?? this.ledgerSeconds * 1000
  }

  raise(sequence: number): void {
    if (sequence <= this.floor) return
    this.floor = sequence
    this.#floorTime = this.dated && timeNow(this.dated)
  }

  date(sequence: number, closeTime: number): void {
    this.#floorTime ??= closeTime
    if (sequence > (this.dated?.sequence ?? 0))
      this.dated = { sequence, closeTime, seenAtMs: elapsedMs(), seenAtDate: Date.now() }
  }

  /**
   * Whether a ledger with a lower number than the floor closed well after it. No lag explains that:
   * the network was reset, or the floor came from a false answer and would refuse every true one.
   */
  isContradictedBy(sequence: number, closeTime: number): boolean {
    if (this.#floorTime === undefined || sequence >= this.floor) return false
    return closeTime > this.#floorTime + CLOSE_TIME_SLACK_SECONDS
  }
}

/** The steady clock stands still while a device sleeps, and the other one can be set back. */
function timeNow({ closeTime, seenAtMs, seenAtDate }: DatedLedger): number {
  return closeTime + Math.max(elapsedMs() - seenAtMs, Date.now() - seenAtDate) / 1000
}
