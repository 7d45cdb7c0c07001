// How one node has been doing: a circuit breaker, and a pace that its provider accepts.
import type { StarlatchError } from '@starlatch/core'
import type { Rpc } from '../transport/rpc.ts'
import type { FaultKind } from './faults.ts'
import { backoffMs, elapsedMs, jittered } from './waiting.ts'

/** After this many failures in a row the breaker opens, and other nodes are asked first. */
const FAILURES_TO_OPEN = 3
const FIRST_REST_MS = 5000
const LONGEST_REST_MS = 60_000
/** A provider that asks for a longer pause is asked again after this, in case its quota was raised. */
const LONGEST_PAUSE_MS = 600_000
/**
 * Once throttled, requests keep this far apart. Each throttle widens the gap, and each success narrows it.
 * Where others use up a shared limit, no gap ends the throttling, so a wide one would only starve us.
 */
const GAP = { firstMs: 40, widestMs: 250, widen: 2, narrow: 0.95, noneBelowMs: 10 }

export class NodeState {
  readonly rpc: Rpc
  /** Why it last failed or throttled. */
  lastFault: StarlatchError | undefined
  /** While the breaker is open: the one request that is finding out if the node is back. */
  probe: Promise<unknown> | undefined
  #failures = 0
  #failingSince = 0
  #restsUntil = 0
  #behindUntil = 0
  #throttles = 0
  #pausedUntil = 0
  #gapMs = 0
  #nextTurn = 0

  constructor(rpc: Rpc) {
    this.rpc = rpc
  }

  /** Whether the breaker is open. */
  get isOpen(): boolean {
    return this.#failures >= FAILURES_TO_OPEN
  }

  /** Whether other nodes should be asked in its place for now. */
  get isResting(): boolean {
    if (elapsedMs() < this.#behindUntil) return true
    return this.isOpen && (this.probe !== undefined || elapsedMs() < this.#restsUntil)
  }

  /** For how long it has failed every request. */
  get downForMs(): number {
    return this.isOpen ? elapsedMs() - this.#failingSince : 0
  }

  /** How long a request would have to wait for its turn. */
  get waitMs(): number {
    return Math.max(0, Math.max(this.#pausedUntil, this.#nextTurn) - elapsedMs())
  }

  /** Takes the next turn, and returns how long to wait for it. */
  takeTurn(): number {
    const { waitMs } = this
    this.#nextTurn = elapsedMs() + waitMs + this.#gapMs
    return waitMs
  }

  /** Whether the provider has asked for a pause that is not over. */
  get isPaused(): boolean {
    return elapsedMs() < this.#pausedUntil
  }

  answered(): void {
    this.#failures = 0
    this.#throttles = 0
    this.#gapMs = this.#gapMs < GAP.noneBelowMs ? 0 : this.#gapMs * GAP.narrow
  }

  /** A node that has stopped still takes transactions, and never passes them on. */
  fellBehind(): void {
    this.#behindUntil = elapsedMs() + FIRST_REST_MS
  }

  faulted(kind: FaultKind, fault: StarlatchError): void {
    this.lastFault = fault
    if (kind === 'refused') this.#failures = 0
    else if (kind === 'throttled') this.#throttled(fault)
    // Each request to a node that hangs costs a whole timeout, so one is enough.
    else this.#failed(kind === 'failed' ? 1 : FAILURES_TO_OPEN)
  }

  #throttled({ retryAfter }: StarlatchError): void {
    // Requests that were on their way together count as one.
    if (!this.isPaused) {
      this.#throttles++
      this.#gapMs = Math.min(Math.max(this.#gapMs * GAP.widen, GAP.firstMs), GAP.widestMs)
    }
    const pauseMs =
      retryAfter === undefined ? backoffMs(this.#throttles) : retryAfter * 1000 + jittered(100)
    const until = elapsedMs() + Math.min(pauseMs, LONGEST_PAUSE_MS)
    this.#pausedUntil = Math.max(this.#pausedUntil, until)
  }

  #failed(weight: number): void {
    if (this.#failures === 0) this.#failingSince = elapsedMs()
    this.#failures += weight
    const restMs = Math.min(Math.max(FIRST_REST_MS, this.downForMs), LONGEST_REST_MS)
    this.#restsUntil = elapsedMs() + restMs
  }
}
