// Turns events into facts about accounts. Anyone can publish an event of any name, so each counts
// only if it comes from an account whose code is known or from one of the server's own policies, or
// concerns such an account. A policy is known by address: a contract could publish an event and only
// then take on a policy's code.

import type { Activity, Client } from '@starlatch/client'
import { formatSigner, type RuleSigner, read, ruleSignerFromScVal } from '@starlatch/core'
import { activityOf } from './activity.ts'
import { amountFields } from './amounts.ts'
import { type Authorization, signedBy } from './authorization.ts'
import { type ChainEvent, idBefore } from './chain-event.ts'
import type { Kinds } from './kinds.ts'
import { nearlyUsed, type StockLimits } from './limits.ts'
import { type Movement, movementOf, paymentMade, paymentReceived } from './payments.ts'
import { ACCOUNT_EVENTS, POLICY_EVENTS } from './scope.ts'
import { silentlyNearlyUsed, type WrittenGrant } from './silent-limits.ts'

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
  /** For the same transactions: the grants that each wrote under the second policy. */
  readonly grants: ReadonlyMap<string, readonly WrittenGrant[]>
  /** The page's events, by the hash of their transaction. A page holds whole transactions. */
  readonly transactions: ReadonlyMap<string, readonly ChainEvent[]>
}

/** Whether it is a policy's event, from one of the policies that the server is configured with. */
export function isOwnPolicyEvent({ contracts }: Client, { name, contract }: ChainEvent): boolean {
  const policies = name.startsWith('spending_limit')
    ? [contracts.spendingLimitPolicy]
    : [contracts.permissionsPolicy, contracts.permissionsPolicyV2]
  return POLICY_EVENTS.includes(name) && policies.includes(contract)
}

/** The events that came before one in its transaction. */
const eventsBefore = ({ id, hash }: ChainEvent, { transactions }: Evidence) =>
  transactions.get(hash)?.filter((other) => other.id < id) ?? []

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
  const { accounts, undeployed } = evidence
  const { from, to } = movement
  return [
    ...(accounts.has(from) ? spendingIn(client, event, movement, evidence) : []),
    accounts.has(to) || undeployed.has(to) ? paymentReceived(client, event, movement) : undefined,
  ]
}

/** An account's payment. Its first in a transaction also brings the warnings that have no event. */
function spendingIn(client: Client, event: ChainEvent, movement: Movement, evidence: Evidence) {
  const authorization = evidence.authorizations.get(event.hash)
  if (!authorization) return []
  const { from: account, to, amount } = movement
  const token = event.contract
  const earlier = eventsBefore(event, evidence).flatMap((other) => {
    const moved = movementOf(client, other)
    return moved?.from === account ? { ...moved, token: other.contract } : []
  })
  const alike = earlier.filter(
    (other) => other.token === token && other.to === to && other.amount === amount,
  )
  const spending = { account, token, amount, to, repeat: alike.length }
  const chain = { contracts: evidence.kinds, networkPassphrase: client.networkPassphrase }
  return [
    ...(earlier.length === 0 ? silentWarnings(client, event, account, evidence) : []),
    paymentMade(client, event, movement, signedBy(authorization, spending, chain)),
  ]
}

/** They sort just before the payment, where the first policy's events would be. */
function silentWarnings(
  client: Client,
  payment: ChainEvent,
  account: string,
  { authorizations, grants }: Evidence,
): Activity[] {
  const authorization = authorizations.get(payment.hash)
  const entries = authorization && 'entries' in authorization ? authorization.entries : []
  const time = Date.parse(payment.time) / 1000
  return (grants.get(payment.hash) ?? [])
    .filter((written) => written.account === account)
    .flatMap((written) =>
      silentlyNearlyUsed(written, entries, time).map(({ token, left }) => ({
        ruleId: written.ruleId,
        ...amountFields(client, token, left),
      })),
    )
    .map((fields, i) => ({
      ...activityOf(payment, account, 'limit.nearly_used'),
      id: idBefore(payment, i),
      ...fields,
    }))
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

/** The changes that the second policy names, besides new terms. */
const CHANGES = ['paused', 'resumed', 'moved'] as const

function changeIn({ value }: ChainEvent): Activity['change'] {
  const named = read.attempt(() => read.symbol(read.field(value, 'change')))
  return CHANGES.find((change) => change === named)
}

const ruleIdIn = ({ value }: ChainEvent) => read.u32(read.field(value, 'context_rule_id'))

/** The first policy says `revoked` as it lets go of a grant that the second has just taken over. */
function endsAMove(client: Client, revoked: ChainEvent, evidence: Evidence): boolean {
  const { permissionsPolicy, permissionsPolicyV2 } = client.contracts
  if (revoked.contract !== permissionsPolicy) return false
  const last = eventsBefore(revoked, evidence).findLast(
    (other) =>
      [permissionsPolicy, permissionsPolicyV2].includes(other.contract) &&
      other.parties[0] === revoked.parties[0] &&
      ruleIdIn(other) === ruleIdIn(revoked) &&
      (other.name === 'permissions_revoked' || changeIn(other) === 'moved'),
  )
  // After a revocation by the second policy, the move is undone and this one is real.
  return last !== undefined && changeIn(last) === 'moved'
}

function policyActivity(
  client: Client,
  event: ChainEvent,
  evidence: Evidence,
): Activity | undefined {
  const account = read.address(event.topics[0])
  if (!evidence.accounts.has(account)) return undefined
  const ruleId = ruleIdIn(event)
  const type = GRANT_EVENTS[event.name.split('_').at(-1) ?? '']
  if (type === 'grant.revoked' && endsAMove(client, event, evidence)) return undefined
  if (type) return { ...activityOf(event, account, type), ruleId, change: changeIn(event) }
  const left = nearlyUsed(client, event, evidence.stockLimits)
  return left && { ...activityOf(event, account, 'limit.nearly_used'), ruleId, ...left }
}
