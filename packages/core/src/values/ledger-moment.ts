/** The ledger in which an entry would be used. */
export interface LedgerMoment {
  readonly sequence: number
  /** Its close time, in seconds since 1970. */
  readonly time: number
}
