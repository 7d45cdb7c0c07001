import {
  type AllowanceState,
  allowancesOf,
  assertKnownAccount,
  dateOf,
  describeRule,
  durationText,
  endOf,
  formatAmount,
  formatSigner,
  hasEnded,
  isOneOff,
  isPaused,
  mainQuorum,
  policyOfType,
  type Role,
  type Rule,
  roleOf,
  secondsLeftOf,
  unitOf,
} from '@starlatch/core'
import type { AccountState } from '@starlatch/rpc'
import type { Account } from '../account.ts'
import type { Client } from '../client.ts'
import { readHeldState } from '../payments/holds.ts'
import { findToken, type Token } from '../tokens.ts'
import { stateOf } from './manage.ts'
import { isMovable } from './move.ts'

/** Amounts are in the token's units. A token whose decimals are not known has 0 of them. */
export interface AllowanceInfo {
  readonly token: Token
  readonly limit: string
  readonly left: string
  /** Such as `'1d'`. Absent for a limit on the grant's whole life. */
  readonly per: string | undefined
  readonly maxPerCall: string | undefined
  /** Absent if it may pay anyone. */
  readonly to: readonly string[] | undefined
  /** The next time that more frees up, and how much. */
  readonly frees: { readonly at: Date; readonly amount: string } | undefined
}

export interface RuleInfo {
  readonly ruleId: number
  /** Anyone with an admin key can write this. Never decide anything by it. */
  readonly name: string
  readonly role: Role
  readonly keys: readonly string[]
  /** How many of the keys must sign, or what weight. 0 if no known policy checks. */
  readonly threshold: number
  readonly startsAt: Date | undefined
  /** By the ledger's clock. For a rule that ends with a ledger number it is an estimate. A grant whose terms are gone has none. */
  readonly expiresAt: Date | undefined
  readonly secondsLeft: number | undefined
  readonly ended: boolean
  /** An admin has paused it with `pauseGrant`. */
  readonly paused: boolean
  /** It allows one purchase beside an agent's grant, and came from `approveRequest`. */
  readonly oneOff: boolean
  readonly allowances: readonly AllowanceInfo[]
  /** `functions` is absent if every ordinary one is allowed. */
  readonly calls: readonly { readonly contract: string; readonly functions?: readonly string[] }[]
  readonly login: readonly string[]
  readonly plugins: readonly string[]
  /** Whether `changeGrant` can change it. */
  readonly changeable: boolean
  /** Whether it is under the first permissions policy, and `moveGrant` can move it to the second. */
  readonly movable: boolean
  /** All of the above, in plain sentences. */
  readonly description: readonly string[]
}

function allowanceInfo(
  { limit, left, period, maxPerCall, to, counted }: AllowanceState,
  token: Token,
): AllowanceInfo {
  const show = (units: bigint) => formatAmount(units, token.decimals)
  const [next] = counted
  return {
    token,
    limit: show(limit),
    left: show(left),
    per: period > 0 ? durationText(period) : undefined,
    maxPerCall: maxPerCall === undefined ? undefined : show(maxPerCall),
    to: to.length > 0 ? to : undefined,
    frees:
      next?.freesAt === undefined
        ? undefined
        : { at: dateOf(next.freesAt), amount: show(next.amount) },
  }
}

function ruleInfo(
  client: Client,
  rule: Rule,
  { snapshot, ledger }: AccountState,
  tokens: ReadonlyMap<string, Token>,
): RuleInfo {
  const granted = policyOfType(rule, 'permissions')
  const permissions = granted?.permissions
  const end = granted?.gone ? undefined : endOf(rule, ledger)
  const role = roleOf(rule, snapshot)
  const allowances = allowancesOf(rule, ledger)
  const scoped =
    rule.scope.type === 'call' && allowances.length === 0 ? [{ contract: rule.scope.contract }] : []
  return {
    ruleId: rule.id,
    name: rule.name,
    role,
    keys: rule.signers.map((signer) => formatSigner(signer, snapshot)),
    threshold: Math.min(mainQuorum(rule)?.threshold ?? 0, 2 ** 32),
    startsAt: permissions?.startsAt ? dateOf(permissions.startsAt) : undefined,
    expiresAt: end === undefined ? undefined : dateOf(end),
    secondsLeft: secondsLeftOf(rule, ledger),
    ended: hasEnded(rule, ledger),
    paused: isPaused(rule),
    oneOff: isOneOff(rule),
    allowances: allowances.map((state) => allowanceInfo(state, tokens.get(state.token) as Token)),
    calls:
      permissions?.calls.map(({ contract, functions }) =>
        functions.length > 0 ? { contract, functions } : { contract },
      ) ?? scoped,
    login: permissions?.login ?? [],
    plugins: rule.policies.flatMap(({ type, address }) => (type === 'unknown' ? [address] : [])),
    changeable: permissions !== undefined,
    movable: isMovable(client, rule),
    description: describeRule(rule, snapshot),
  }
}

/** The account's admins, standard signers and sessions, with what each has left. */
export async function listRules(
  account: Pick<Account, 'client' | 'address'>,
  filter: { readonly role?: Role } = {},
): Promise<RuleInfo[]> {
  const rules = await rulesIn(account.client, await stateOf(account))
  return rules.filter(({ role }) => role === (filter.role ?? role))
}

/**
 * The rules as their holder should see them: what sellers hold counts as spent. Without `all`, it has each
 * live rule that lists one of the account's keys, and perhaps others, and reads no more than it must.
 */
export async function listOwnRules(account: Account, { all = false } = {}): Promise<RuleInfo[]> {
  const { client, signers } = account
  const state = await readHeldState(account, all ? {} : { holding: { signers } })
  assertKnownAccount(state.snapshot)
  return rulesIn(client, state)
}

async function rulesIn(client: Client, { snapshot, ledger }: AccountState): Promise<RuleInfo[]> {
  const addresses = new Set(
    snapshot.rules.flatMap((rule) => allowancesOf(rule, ledger).map(({ token }) => token)),
  )
  const found = await Promise.all(
    [...addresses].map(
      async (address) =>
        (await findToken(client, address)) ?? {
          address,
          ...unitOf({ tokens: {} }, address),
        },
    ),
  )
  const tokens = new Map(found.map((token) => [token.address, token]))
  const state = { snapshot: { ...snapshot, tokens: Object.fromEntries(tokens) }, ledger }
  return snapshot.rules.map((rule) => ruleInfo(client, rule, state, tokens))
}
