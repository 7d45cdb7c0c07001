import type { Method, Node } from './method.ts'

const PERCENTILES = [10, 20, 30, 40, 50, 60, 70, 80, 90, 95, 99]

/** As on a real node, the statistics are of past ledgers: a new surge shows only at their top. */
export const getFeeStats: Method = (node) => ({
  sorobanInclusionFee: distribution(node, 50),
  inclusionFee: distribution(node, 10),
  latestLedger: node.latest.sequence,
})

/** Each ledger weighs the same, as if all were equally full. */
function distribution({ latest, market, store }: Node, window: number) {
  const ledgerCount = Math.min(window, latest.sequence)
  const first = latest.sequence - ledgerCount + 1
  const fees = Array.from({ length: ledgerCount }, (_, i) => market.priceOf(first + i).fee)
  fees.sort((a, b) => a - b)
  const timesOf = (fee: number) => fees.lastIndexOf(fee) - fees.indexOf(fee)
  const percentile = (rank: number) => String(fees[Math.ceil((rank * ledgerCount) / 100) - 1])
  return {
    max: percentile(100),
    min: String(fees[0]),
    mode: String(fees.reduce((mode, fee) => (timesOf(fee) > timesOf(mode) ? fee : mode))),
    ...Object.fromEntries(PERCENTILES.map((rank) => [`p${rank}`, percentile(rank)])),
    transactionCount: String(store.transactionCount(first, latest.sequence)),
    ledgerCount,
  }
}
