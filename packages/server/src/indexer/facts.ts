// Turns events into facts about accounts. Anyone can publish an event of any name, so each counts
// only if it comes from an account or a policy whose code is known, or concerns such an account.
import type { Activity, Client } from '@starlatch/client'
import {
  type ContractKind,
  describeContracts,
  formatSigner,
  instanceKey,
  type RuleSigner,
  read,
  readEntries,
  ruleSignerFromScVal,
} from '@starlatch/core'
import type * as xdr from '@stellar/stellar-sdk/xdr'
import { ACCOUNT_EVENTS, type ChainEvent, POLICY_EVENTS } from './events.ts'
import { nearlyUsed } from './limits.ts'
import { attribute, paymentsIn } from './payments.ts'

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

export const activityOf = (
  { id, ledger, time, hash }: ChainEvent,
  account: string,
  type: Activity['type'],
): Activity => ({
  id,
  type,
  account,
  ledger,
  time,
  hash,
  keys: [],
})

export type Kinds = Readonly<Record<string, ContractKind>>

export async function kindsOf(client: Client, addresses: readonly string[]): Promise<Kinds> {
  const contracts = [...new Set(addresses)].filter((address) => address.startsWith('C'))
  return describeContracts(await readEntries(client, contracts.map(instanceKey)), contracts)
    .contracts
}

const addressIn = (value: xdr.ScVal | undefined) => read.attempt(() => read.address(value)) ?? []

const signerIn = ({ name, value }: ChainEvent): RuleSigner | undefined =>
  name === 'signer_registered'
    ? read.attempt(() => ruleSignerFromScVal(read.field(value, 'signer')))
    : undefined

export async function factsOf(client: Client, events: readonly ChainEvent[]): Promise<Fact[]> {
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
  const isAccount = (address: string) => kinds[address]?.startsWith('account') === true
  const facts: Fact[] = []
  const authorized = attribute(client)
  const found = events.map(async (event): Promise<Fact[]> => {
    if (event.name === 'executable_update') return [{ kind: 'upgrade', account: event.contract }]
    if (ACCOUNT_EVENTS.includes(event.name))
      return (isAccount(event.contract) && read.attempt(() => accountFacts(event, kinds))) || []
    const activities = POLICY_EVENTS.includes(event.name)
      ? await policyActivity(client, event, kinds)
      : await paymentsIn(client, event, isAccount, authorized)
    return activities
      .filter(({ account }) => isAccount(account))
      .map((activity) => ({ kind: 'activity', account: activity.account, activity }))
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
          key: formatSigner(ruleSignerFromScVal(field('signer')), { contracts }),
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

export const storableName = (name: string): string => name.replaceAll('\0', '\ufffd')

const GRANT_EVENTS: Record<string, Activity['type']> = {
  granted: 'grant.made',
  installed: 'grant.made',
  changed: 'grant.changed',
  revoked: 'grant.revoked',
  uninstalled: 'grant.revoked',
}

async function policyActivity(
  client: Client,
  event: ChainEvent,
  kinds: Kinds,
): Promise<Activity[]> {
  if (
    kinds[event.contract] !==
    (event.name.startsWith('spending_limit') ? 'spendingLimit' : 'permissions')
  )
    return []
  const [account, ruleId] = [
    read.address(event.topics[0]),
    read.u32(read.field(event.value, 'context_rule_id')),
  ]
  const type = GRANT_EVENTS[event.name.split('_').at(-1) ?? '']
  if (type) return [{ ...activityOf(event, account, type), ruleId }]
  const left = await nearlyUsed(client, event, account, ruleId)
  return left ? [{ ...activityOf(event, account, 'limit.nearly_used'), ruleId, ...left }] : []
}
