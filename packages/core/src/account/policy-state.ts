// Reads what the stock policies store. Each keeps one entry for each account and rule.
import type * as xdr from '@stellar/stellar-sdk/xdr'
import * as read from '../values/from-scval.ts'
import * as sc from '../values/to-scval.ts'
import type { PolicyState } from './rule.ts'
import { ruleSignerFromScVal } from './signer.ts'

export const policyStateKey = (account: string, ruleId: number): xdr.ScVal =>
  sc.variant('AccountContext', sc.address(account), sc.u32(ruleId))

export const policyReaders: Record<PolicyState['type'], (value: xdr.ScVal) => PolicyState> = {
  threshold: (value) => ({ type: 'threshold', threshold: read.u32(value) }),

  weightedThreshold(value) {
    const fields = read.struct(value)
    return {
      type: 'weightedThreshold',
      threshold: read.u32(fields.threshold),
      weights: read.map(fields.signer_weights).map(([signer, weight]) => ({
        signer: ruleSignerFromScVal(signer),
        weight: read.u32(weight),
      })),
    }
  },

  spendingLimit(value) {
    const fields = read.struct(value)
    return {
      type: 'spendingLimit',
      limit: read.i128(fields.spending_limit),
      periodLedgers: read.u32(fields.period_ledgers),
      history: read
        .vec(fields.spending_history)
        .map(read.struct)
        .map((spend) => ({
          amount: read.i128(spend.amount),
          ledger: read.u32(spend.ledger_sequence),
        })),
    }
  },
}
