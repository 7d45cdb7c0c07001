// Turns events into facts about accounts. Anyone can publish an event of any name, so each counts
// only if it comes from an account whose code is known or from one of the server's own policies, or
// concerns such an account. A policy is known by address: a contract could publish an event and only
// then take on a policy's code.

import type { Activity, Client } from '@starlatch/client'
import { formatSigner, type RuleSigner, read, ruleSignerFromScVal } from '@starlatch/core'
import { activityOf } from './activity.ts'
import { type Authorization, signedBy } from './authorization.ts'
import type { ChainEvent } from './chain-event.ts'
import type { Kinds } from './kinds.ts'
import { nearlyUsed, type StockLimits } from './limits.ts'
import { movementOf, paymentMade, paymentReceived } from './payments.ts'
import { ACCOUNT_EVENTS, POLICY_EVENTS } from './scope.ts'

export type Fact = {
  readonly account: string
} /** `early` is a payment to an address at which nothing is deployed yet. */ & (
  | { readonly kind: 'activity' | 'early'; readonly activity: Activity }
  | { readonly kind: 'signer'; readonly signerId: number; readonly key: string }
  | {
      readonly kind: 'rule'
      readonly ruleId: number
      readonly name: string
      readonly isFirst: boolean
    }
  /** Without `signerIds`, the whole rule goes. The activity's keys are filled in from the index. */
  | {
      readonly kind: 'members'
      readonly activity: Activity & { ruleId: number }
      readonly signerIds?: readonly number[]
    }
  | { readonly kind: 'upgrade' }
)

/** What had to be looked up before events could be understood. */
export interface Evidence {
  readonly kinds: Kinds
  /** The accounts that the index follows, among the events' addresses. */
  readonly accounts: ReadonlySet<string>
  /** Addresses that it would follow. An account's is known beforehand, so it can be paid before it is deployed. */
  readonly undeployed: ReadonlySet<string>
  readonly stockLimits: StockLimits
  /** By hash, for each transaction in which an account paid. */
  readonly authorizations: ReadonlyMap<string, Authorization>
}

export function isOwnPolicyEvent({ contracts }: Client, { name, contract }: ChainEvent): boolean {
  const isStock = name.startsWith('spending_limit')
  const policy = isStock ? contracts.spendingLimitPolicy : contracts.permissionsPolicy
  return POLICY_EVENTS.includes(name) && contract === policy
}

export function factsOf(client: Client, event: ChainEvent, evidence: Evidence): Fact[] {
  if (ACCOUNT_EVENTS.includes(event.name)) {
    if (!evidence.accounts.has(event.contract)) return []
    if (event.name === 'executable_update') return [{ kind: 'upgrade', account: event.contract }]
    return read.attempt(() => accountFacts(event, evidence.kinds)) ?? []
  }
  const activities = isOwnPolicyEvent(client, event)
    ? [read.attempt(() => policyActivity(client, event, evidence))]
    : paymentsIn(client, event, evidence)
  return activities
    .filter((activity) => activity !== undefined)
    .map((activity) => ({
      kind: evidence.accounts.has(activity.account) ? 'activity' : 'early',
      account: activity.account,
      activity,
    }))
}

function paymentsIn(client: Client, event: ChainEvent, evidence: Evidence) {
  const movement = movementOf(client, event)
  if (!movement) return []
  const { accounts, undeployed, kinds, authorizations } = evidence
  const { from, to, amount } = movement
  const authorization = accounts.has(from) ? authorizations.get(event.hash) : undefined
  const spending = { account: from, token: event.contract, amount }
  const chain = { contracts: kinds, networkPassphrase: client.networkPassphrase }
  return [
    authorization && paymentMade(client, event, movement, signedBy(authorization, spending, chain)),
    accounts.has(to) || undeployed.has(to) ? paymentReceived(client, event, movement) : undefined,
  ]
}

function accountFacts(event: ChainEvent, contracts: Kinds): Fact[] {
  const account = event.contract
  const id = read.u32(event.topics[0])
  const field = (name: string) => read.field(event.value, name)
  const members = (type: Activity['type'], signerIds?: number[], name?: string): Fact => ({
    kind: 'members',
    account,
    signerIds,
    activity: { ...activityOf(event, account, type), ruleId: id, name },
  })
  // PostgreSQL cannot store a NUL.
  const rule = (isFirst: boolean) =>
    ({
      kind: 'rule',
      account,
      ruleId: id,
      name: storableName(read.string(field('name'))),
      isFirst,
    }) as const
  switch (event.name) {
    case 'signer_registered':
      return [
        {
          kind: 'signer',
          account,
          signerId: id,
          key: storableKey(ruleSignerFromScVal(field('signer')), contracts),
        },
      ]
    case 'context_rule_added':
      return [
        rule(id === 0),
        members('signer.added', read.vec(field('signer_ids')).map(read.u32), rule(false).name),
      ]
    case 'context_rule_meta_updated':
      return [rule(false)]
    case 'context_rule_removed':
      return [members('signer.removed')]
    default:
      return [
        members(event.name === 'signer_added' ? 'signer.added' : 'signer.removed', [
          read.u32(field('signer_id')),
        ]),
      ]
  }
}

/** A real key is far shorter. PostgreSQL refuses to index a long one, and a false account could have it. */
const MAX_KEY_LENGTH = 600

export const storableKey = (signer: RuleSigner, contracts: Kinds): string =>
  formatSigner(signer, { contracts }).slice(0, MAX_KEY_LENGTH)

export const storableName = (name: string): string => name.replaceAll('\0', '\ufffd')

const GRANT_EVENTS: Record<string, Activity['type']> = {
  granted: 'grant.made',
  installed: 'grant.made',
  changed: 'grant.changed',
  revoked: 'grant.revoked',
  uninstalled: 'grant.revoked',
}

function policyActivity(client: Client, event: ChainEvent, evidence: Evidence) {
  const account = read.address(event.topics[0])
  if (!evidence.accounts.has(account)) return undefined
  const ruleId = read.u32(read.field(event.value, 'context_rule_id'))
  const type = GRANT_EVENTS[event.name.split('_').at(-1) ?? '']
  if (type) return { ...activityOf(event, account, type), ruleId }
  const left = nearlyUsed(client, event, evidence.stockLimits)
  return left && { ...activityOf(event, account, 'limit.nearly_used'), ruleId, ...left }
}
