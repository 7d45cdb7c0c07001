// Reads what the known policies store. Each keeps one entry for each account and rule.
import type * as xdr from '@stellar/stellar-sdk/xdr'
import * as read from '../values/from-scval.ts'
import * as sc from '../values/to-scval.ts'
import { permissionsFromScVal, tallyFromScVal } from './permissions.ts'
import type { Policy, PolicyState } from './rule.ts'
import { ruleSignerFromScVal } from './signer.ts'
import type { ContractKind } from './snapshot.ts'

export const policyStateKey = (account: string, ruleId: number): xdr.ScVal =>
  sc.variant('AccountContext', sc.address(account), sc.u32(ruleId))

/** The permissions policy has one more entry, for the whole account. */
export const protectedKey = (account: string): xdr.ScVal =>
  sc.variant('Protected', sc.address(account))

const readers: Record<
  PolicyState['type'],
  (value: xdr.ScVal, protectedContracts: string[]) => PolicyState
> = {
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
        .vec(fields.spending_history ?? sc.vec([]))
        .map(read.struct)
        .map((spend) => ({
          amount: read.i128(spend.amount),
          ledger: read.u32(spend.ledger_sequence),
        })),
    }
  },

  permissions(value, protectedContracts) {
    const fields = read.struct(value)
    const permissions = permissionsFromScVal(fields.permissions)
    return {
      type: 'permissions',
      permissions,
      tallies: read.vec(fields.tallies).map(tallyFromScVal),
      protectedContracts,
    }
  },
}

const isPolicyKind = (kind: string | undefined): kind is PolicyState['type'] =>
  Object.hasOwn(readers, kind ?? '')

/** State that cannot be read makes a policy unknown, so the rest of the account stays usable. */
export function policyFromState(
  address: string,
  kind: ContractKind | undefined,
  state: xdr.ScVal | undefined,
  protectedContracts: string[],
): Policy {
  if (!isPolicyKind(kind)) return { address, type: 'unknown' }
  if (!state) return { address, type: 'uninstalled' }
  return {
    address,
    ...(read.attempt(() => readers[kind](state, protectedContracts)) ?? { type: 'unknown' }),
  }
}

/** The policy as it will be once it is installed with `params`. */
export function policyFromParams(
  address: string,
  kind: ContractKind | undefined,
  params: xdr.ScVal,
  protectedContracts: string[],
): Policy {
  let state = params
  if (kind === 'threshold') state = read.field(params, 'threshold') ?? params
  if (kind === 'permissions') state = sc.struct({ permissions: params, tallies: sc.vec([]) })
  return policyFromState(address, kind, state, protectedContracts)
}
