// What each known policy is installed with.
import {
  type LedgerMoment,
  type Permissions,
  permissionsToScVal,
  type RuleSigner,
  ruleSignerToScVal,
  sc,
  secondsIn,
} from '@starlatch/core'

export const thresholdParams = (threshold: number) => sc.struct({ threshold: sc.u32(threshold) })

export const spendingLimitParams = (limit: bigint, periodLedgers: number) =>
  sc.struct({ spending_limit: sc.i128(limit), period_ledgers: sc.u32(periodLedgers) })

export const weightedParams = (
  threshold: number,
  weights: readonly { signer: RuleSigner; weight: number }[],
) =>
  sc.struct({
    threshold: sc.u32(threshold),
    signer_weights: sc.map(
      weights.map(({ signer, weight }) => [ruleSignerToScVal(signer), sc.u32(weight)]),
    ),
  })

/** The second permissions policy pays a grant's rent by this, and cannot read it from the network. */
export const ledgerMillis = (ledger: LedgerMoment) => sc.u32(secondsIn(1000, ledger))

/** What a permissions policy is installed with, for a grant that has spent nothing. */
export const grantParams = (generation: 1 | 2, permissions: Permissions, ledger: LedgerMoment) =>
  generation === 1
    ? permissionsToScVal(permissions)
    : sc.variant('Terms', permissionsToScVal(permissions), ledgerMillis(ledger))
