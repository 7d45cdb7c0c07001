// Reads what the known policies store. Each keeps one entry for each account and rule.
import type * as xdr from '@stellar/stellar-sdk/xdr'
import * as read from '../values/from-scval.ts'
import * as sc from '../values/to-scval.ts'
import { isPermissionsKind, isPolicyKind, type PolicyKind } from './known-code.ts'
import { permissionsFromScVal, tallyFromScVal } from './permissions.ts'
import type { Granted, Policy, PolicyState } from './rule.ts'
import { ruleSignerFromScVal } from './signer.ts'
import type { ContractKind } from './snapshot.ts'

export const policyStateKey = (account: string, ruleId: number): xdr.ScVal =>
  sc.variant('AccountContext', sc.address(account), sc.u32(ruleId))

/** The permissions policy has one more entry, for the whole account. */
export const protectedKey = (account: string): xdr.ScVal =>
  sc.variant('Protected', sc.address(account))

/** What a policy has stored for one rule, and for its account. */
export interface StoredPolicy {
  readonly persistent?: xdr.ScVal
  /** An entry under the same key that is still live. Only the second permissions policy has one. */
  readonly temporary?: { readonly value: xdr.ScVal; readonly liveUntil: number }
  readonly protectedContracts: readonly string[]
}

function grantFromScVal(value: xdr.ScVal, { protectedContracts }: StoredPolicy) {
  const fields = read.struct(value)
  return {
    type: 'permissions',
    permissions: permissionsFromScVal(fields.permissions),
    tallies: read.vec(fields.tallies).map(tallyFromScVal),
    protectedContracts,
  } as const
}

/** A grant that the second policy no longer has. It has ended, and keeps its role. */
export const goneGrant = (
  address: string,
  anyCall: boolean,
  protectedContracts: readonly string[],
): Granted => ({
  address,
  type: 'permissions',
  generation: 2,
  gone: true,
  permissions: { startsAt: 0, endsAt: 0, anyCall, spend: [], calls: [], login: [] },
  tallies: [],
  protectedContracts,
})

const readers: Record<PolicyKind, (value: xdr.ScVal, stored: StoredPolicy) => PolicyState> = {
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

  permissions: (value, stored) => ({ ...grantFromScVal(value, stored), generation: 1 }),

  permissionsV2: (value, stored) => ({
    ...grantFromScVal(value, stored),
    generation: 2,
    paused: read.bool(read.field(value, 'paused')),
    liveUntil: stored.temporary?.liveUntil,
  }),
}

/** Beside a standard signer's temporary entry, the second policy keeps this, so that the role outlasts it. */
export const isRoleMark = (value: xdr.ScVal | undefined): boolean => value?.type === 'scvBool'

/** State that cannot be read makes a policy unknown, so the rest of the account stays usable. */
export function policyFromState(
  address: string,
  kind: ContractKind | undefined,
  stored: StoredPolicy,
): Policy {
  if (!isPolicyKind(kind)) return { address, type: 'unknown' }
  const isSecond = kind === 'permissionsV2'
  const state = (isSecond ? stored.temporary?.value : undefined) ?? stored.persistent
  if (isSecond && (!state || isRoleMark(state)))
    return goneGrant(address, isRoleMark(state), stored.protectedContracts)
  if (!state) return { address, type: 'uninstalled' }
  return { address, ...(read.attempt(() => readers[kind](state, stored)) ?? { type: 'unknown' }) }
}

/** The policy as it will be once it is given `params`. For a permissions policy, those are the bare terms. */
export function policyFromParams(
  address: string,
  kind: ContractKind | undefined,
  params: xdr.ScVal,
  protectedContracts: readonly string[],
): Policy {
  let persistent = params
  if (kind === 'threshold') persistent = read.field(params, 'threshold') ?? params
  if (isPermissionsKind(kind))
    persistent = sc.struct({ permissions: params, tallies: sc.vec([]), paused: sc.bool(false) })
  return policyFromState(address, kind, { persistent, protectedContracts })
}
