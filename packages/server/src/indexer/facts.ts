// Turns events into facts about accounts. Anyone can publish an event of any name, so each counts
// only if it comes from an account whose code is known or from one of the server's own policies, or
// concerns such an account. A policy is known by address: a contract could publish an event and only
// then take on a policy's code.

import type { Activity, Client } from '@starlatch/client'
import { formatSigner, type RuleSigner, read, ruleSignerFromScVal } from '@starlatch/core'
import type * as xdr from '@stellar/stellar-sdk/xdr'
import type { Context } from '../context.ts'
import { activityOf } from './activity.ts'
import { ACCOUNT_EVENTS, type ChainEvent, POLICY_EVENTS } from './events.ts'
import { type Kinds, kindsOf } from './kinds.ts'
import { nearlyUsed } from './limits.ts'
import { attribute, paymentsIn } from './payments.ts'
import { notBefore } from './read-account.ts'

export type Fact = { readonly account: string } & (
  | { readonly kind: 'activity'; readonly activity: Activity }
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

const addressIn = (value: xdr.ScVal | undefined) => read.attempt(() => read.address(value)) ?? []

const signerIn = ({ name, value }: ChainEvent): RuleSigner | undefined =>
  name === 'signer_registered'
    ? read.attempt(() => ruleSignerFromScVal(read.field(value, 'signer')))
    : undefined

/** An account that has since changed its code was still an account when its earlier events happened. */
async function accountsAmong(db: Context['db'], kinds: Kinds): Promise<Set<string>> {
  const known = Object.keys(kinds).filter((address) => kinds[address]?.startsWith('account'))
  const others = Object.keys(kinds).filter((address) => kinds[address] === 'unknown')
  const indexed = await db
    .selectFrom('accounts')
    .select('address')
    .where('address', 'in', ['', ...others])
    .execute()
  return new Set([...known, ...indexed.map(({ address }) => address)])
}

export async function factsOf(context: Context, events: readonly ChainEvent[]): Promise<Fact[]> {
  const client = notBefore(context.client, events.at(-1)?.ledger ?? 0)
  const kinds = await kindsOf(
    client,
    events.flatMap((event) => {
      const signer = signerIn(event)
      const isToken = !ACCOUNT_EVENTS.includes(event.name) && !POLICY_EVENTS.includes(event.name)
      return [
        ...(isToken ? [] : [event.contract]),
        ...event.topics.flatMap(addressIn),
        ...(signer?.type === 'external' ? [signer.verifier] : []),
      ]
    }),
  )
  const accounts = await accountsAmong(context.db, kinds)
  const isAccount = (address: string) => accounts.has(address)
  // An account's address is known beforehand, so it can be paid before it is deployed.
  const mayReceive = (address: string) => isAccount(address) || kinds[address] === 'missing'
  const facts: Fact[] = []
  const authorized = attribute(client)
  const found = events.map(async (event): Promise<Fact[]> => {
    if (event.name === 'executable_update')
      return isAccount(event.contract) ? [{ kind: 'upgrade', account: event.contract }] : []
    if (ACCOUNT_EVENTS.includes(event.name))
      return (isAccount(event.contract) && read.attempt(() => accountFacts(event, kinds))) || []
    const activities = POLICY_EVENTS.includes(event.name)
      ? (await policyActivity(client, event)).filter(({ account }) => isAccount(account))
      : await paymentsIn(client, event, { isAccount, mayReceive }, authorized)
    return activities.map((activity) => ({ kind: 'activity', account: activity.account, activity }))
  })
  for (const some of await Promise.all(found)) facts.push(...some)
  return facts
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

async function policyActivity(client: Client, event: ChainEvent): Promise<Activity[]> {
  const { spendingLimitPolicy, permissionsPolicy } = client.contracts
  const isStock = event.name.startsWith('spending_limit')
  if (event.contract !== (isStock ? spendingLimitPolicy : permissionsPolicy)) return []
  const [account, ruleId] = [
    read.address(event.topics[0]),
    read.u32(read.field(event.value, 'context_rule_id')),
  ]
  const type = GRANT_EVENTS[event.name.split('_').at(-1) ?? '']
  if (type) return [{ ...activityOf(event, account, type), ruleId }]
  const left = await nearlyUsed(client, event, account, ruleId)
  return left ? [{ ...activityOf(event, account, 'limit.nearly_used'), ruleId, ...left }] : []
}
