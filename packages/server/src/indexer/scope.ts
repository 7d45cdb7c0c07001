// What the index follows, and the filters with which it asks a node for no more than that.
import type { Client } from '@starlatch/client'
import { parseAddress, quote, StarlatchError, sc } from '@starlatch/core'

export const ACCOUNT_EVENTS = [
  'context_rule_added',
  'context_rule_meta_updated',
  'context_rule_removed',
  'signer_registered',
  'signer_added',
  'signer_removed',
  'executable_update',
]
export const POLICY_EVENTS = [
  'permissions_granted',
  'permissions_changed',
  'permissions_revoked',
  'allowance_spent',
  'spending_limit_installed',
  'spending_limit_changed',
  'spending_limit_uninstalled',
  'spending_limit_enforced',
]
/** A holder signs for these, so they can count in any token. */
const HOLDER_EVENTS = ['transfer', 'burn']
/** These count only in a token that the operator has named. */
const ISSUER_EVENTS = ['mint', 'clawback']
export const TOKEN_EVENTS = [...HOLDER_EVENTS, ...ISSUER_EVENTS]

/** A node takes five filters, each with up to five contracts and five patterns of topics. */
const PER_FILTER = 5
/** The events of accounts and policies fill three filters, which leaves two. */
const MAX_TOKENS = 10
/** Of the 25 patterns, the accounts' own events take seven, and each account two. */
const MAX_ACCOUNTS = 9

export interface ScopeOptions {
  /** Index payments in these tokens alone: up to 10 of `tokens` and `XLM`, by name or address. */
  readonly indexTokens?: readonly string[]
  /** Index these accounts alone: up to 9 addresses, which need not be deployed yet. */
  readonly indexAccounts?: readonly string[]
}

interface EventFilter {
  readonly contractIds?: readonly string[]
  readonly topics: readonly (readonly string[])[]
}

export interface Scope {
  readonly filters: readonly EventFilter[]
  hasAccount(address: string): boolean
  hasToken(address: string): boolean
}

const inFives = <T>(items: readonly T[]): T[][] =>
  Array.from({ length: Math.ceil(items.length / PER_FILTER) }, (_, i) =>
    items.slice(PER_FILTER * i, PER_FILTER * (i + 1)),
  )

const named = (names: readonly string[]) =>
  names.map((name) => [sc.symbol(name).toXdr('base64'), '**'])

const fromAnyContract = (patterns: EventFilter['topics']): EventFilter[] =>
  inFives(patterns).map((topics) => ({ topics }))

const fromTokens = (tokens: readonly string[], names: readonly string[]): EventFilter[] =>
  inFives(tokens).map((contractIds) => ({ contractIds, topics: named(names) }))

/** Tokens and policies put an account first or second after the event's name. */
function mentioning(account: string) {
  const topic = sc.address(account).toXdr('base64')
  return [
    ['*', topic, '**'],
    ['*', '*', topic, '**'],
  ]
}

/** No pattern tells a smart account from a classic one, so to follow every account is to read every transfer. */
function filtersFor(client: Pick<Client, 'tokens'>, tokens?: string[], accounts?: string[]) {
  if (accounts) return fromAnyContract([...named(ACCOUNT_EVENTS), ...accounts.flatMap(mentioning)])
  const own = fromAnyContract(named([...ACCOUNT_EVENTS, ...POLICY_EVENTS]))
  if (tokens) return [...own, ...fromTokens(tokens, TOKEN_EVENTS)]
  const configured = [...new Set(client.tokens.map(({ address }) => address))]
  if (configured.length > PER_FILTER) return [...own, ...fromAnyContract(named(TOKEN_EVENTS))]
  return [
    ...own,
    ...fromAnyContract(named(HOLDER_EVENTS)),
    ...fromTokens(configured, ISSUER_EVENTS),
  ]
}

const fault = (message: string) => new StarlatchError('INVALID_CONFIG', message)

function tokenAddress({ tokens }: Pick<Client, 'tokens'>, text: string): string {
  const token = tokens.find(({ symbol, address }) => text === symbol || text === address)
  if (token) return token.address
  const names = tokens.map(({ symbol }) => symbol).join(', ')
  throw fault(`The index can be limited to ${names}, and ${quote(text)} is none of those.`)
}

function addressesIn(list: unknown, what: string, most: number, parse: (text: string) => string) {
  if (list === undefined) return undefined
  if (!Array.isArray(list)) throw fault(`The ${what} to index must be a list.`)
  const addresses = [...new Set(list.map((text) => parse(text)))]
  if (addresses.length <= most) return addresses
  throw fault(
    `A node's filters can limit the index to ${most} ${what}, and not ${addresses.length}.`,
  )
}

/** By default: every known account, in every token. It refuses a scope that a node's filters cannot hold. */
export function indexScope(client: Pick<Client, 'tokens'>, options: ScopeOptions): Scope {
  const tokens = addressesIn(options.indexTokens, 'tokens', MAX_TOKENS, (text) =>
    tokenAddress(client, text),
  )
  const accounts = addressesIn(options.indexAccounts, 'accounts', MAX_ACCOUNTS, (text) =>
    parseAddress(text, 'C', 'An account to index'),
  )
  if (accounts?.length === 0) throw fault('To index no account, turn the index off.')
  return {
    filters: filtersFor(client, tokens, accounts),
    hasAccount: (address) => accounts?.includes(address) ?? true,
    hasToken: (address) => tokens?.includes(address) ?? true,
  }
}
