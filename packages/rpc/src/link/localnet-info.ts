/** What the localnet adds, as `localnet`, to each answer that has a `latestLedger`. No real node does. */
export interface LocalnetInfo {
  /** Changes when the chain is taken back or started anew, which voids all that was seen of it. */
  readonly epoch: string
  /** The time between ledgers, or 0 if each transaction closes one at once. */
  readonly ledgerMs: number
  /** No node is ahead of this answer, so there is no need to wait for a newer ledger. */
  readonly isLatest: boolean
}
