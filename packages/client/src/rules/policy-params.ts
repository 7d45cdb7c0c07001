// What OpenZeppelin's stock policies are installed with.
import { type RuleSigner, ruleSignerToScVal, sc } from '@starlatch/core'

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
