// What has been seen of a chain through one list of nodes. No state older than this is acted on.
import { SECONDS_PER_LEDGER } from '@starlatch/core'
import type { LocalnetInfo } from './localnet-info.ts'
import { elapsedMs } from './waiting.ts'

/** A ledger with its close time, in seconds since 1970, and when we learnt of it. */
export interface DatedLedger {
  readonly sequence: number
  readonly closeTime: number
  readonly seenAtMs: number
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
  #floorSeenAtMs = 0

  /** The time between ledgers. It is 0 on a localnet that closes one for each transaction. */
  get intervalMs(): number {
    return this.localnet?.ledgerMs ?? this.ledgerSeconds * 1000
  }

  raise(sequence: number): void {
    if (sequence <= this.floor) return
    this.floor = sequence
    this.#floorSeenAtMs = elapsedMs()
  }

  date(sequence: number, closeTime: number): void {
    if (sequence > (this.dated?.sequence ?? 0))
      this.dated = { sequence, closeTime, seenAtMs: elapsedMs() }
  }

  /**
   * Whether a ledger with a lower number than the floor closed well after it. No lag explains that:
   * the network was reset, or the floor came from a false answer and would refuse every true one.
   */
  isContradictedBy(sequence: number, closeTime: number): boolean {
    if (!this.dated || sequence >= this.floor) return false
    const sinceDatedMs = Math.max(0, this.#floorSeenAtMs - this.dated.seenAtMs)
    return closeTime > this.dated.closeTime + sinceDatedMs / 1000 + CLOSE_TIME_SLACK_SECONDS
  }
}
