// Rules and grants in plain words.

import { formatSigner } from '../account/key-text.ts'
import { isOneOff } from '../account/one-off.ts'
import type { Allowance, Permissions } from '../account/permissions.ts'
import { mainQuorum } from '../account/quorum.ts'
import { roleOf } from '../account/role.ts'
import { type Policy, policyOfType, type Rule } from '../account/rule.ts'
import { signerId } from '../account/signer.ts'
import type { AccountSnapshot } from '../account/snapshot.ts'
import { money } from '../account/token-text.ts'
import { plainText } from '../errors.ts'
import { formatPeriod, formatTime } from '../values/duration.ts'
import { secondsIn } from '../values/ledger-moment.ts'

type Tokens = Pick<AccountSnapshot, 'tokens'>

export const listOf = (items: readonly string[], word: 'and' | 'or'): string =>
  items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${word} ${items.at(-1)}`

function describeAllowance(
  { token, limit, period, maxPerCall, to }: Allowance,
  known: Tokens,
): string {
  const cap =
    maxPerCall === undefined ? '' : `, at most ${money(known, token, maxPerCall)} at a time`
  return `It may spend up to ${money(known, token, limit)} ${formatPeriod(period)}${cap}, ${to.length > 0 ? `paying only ${listOf(to, 'or')}` : 'paying anyone'}.`
}

export function describePermissions(
  { startsAt, endsAt, anyCall, spend, calls, login }: Permissions,
  known: Tokens,
): string[] {
  const from = startsAt > 0 ? ` from ${formatTime(startsAt)}` : ''
  const functionsOf = (names: readonly string[]) =>
    names.length > 0
      ? listOf(
          names.map((name) => `"${name}"`),
          'and',
        )
      : 'any ordinary function'
  return [
    ...(spend.length > 0
      ? spend.map((allowance) => describeAllowance(allowance, known))
      : ['It may spend no tokens.']),
    ...(anyCall
      ? ['It may call any other contract, and so move what the account has put into one.']
      : []),
    ...calls.map(
      ({ contract, functions }) => `It may call ${functionsOf(functions)} on ${contract}.`,
    ),
    ...(login.length > 0
      ? [
          `It may sign in as the account to ${listOf(
            login.map((domain) => plainText(domain, 128)),
            'and',
          )}.`,
        ]
      : []),
    `It holds${from} until ${endsAt === undefined ? 'it is removed' : formatTime(endsAt)}, and can never change the account.`,
  ]
}

function describePolicy(policy: Policy, { scope }: Rule, known: AccountSnapshot): string[] {
  if (policy.type === 'permissions') {
    if (policy.gone) return ['It has ended, and the network no longer has its terms.']
    const pause = policy.paused ? ['It is paused, and allows nothing until it is resumed.'] : []
    return [...pause, ...describePermissions(policy.permissions, known)]
  }
  if (policy.type === 'spendingLimit' && scope.type === 'call') {
    const period = secondsIn(policy.periodLedgers, known)
    return [
      describeAllowance(
        { token: scope.contract, limit: policy.limit, period, maxPerCall: undefined, to: [] },
        known,
      ),
    ]
  }
  return policy.type === 'unknown'
    ? [`Plugin ${policy.address} sees, and can refuse, each use.`]
    : []
}

function describeSigners(rule: Rule, snapshot: AccountSnapshot): string {
  const quorum = mainQuorum(rule)
  const isWeighted = [...(quorum?.weights.values() ?? [])].some((weight) => weight !== 1)
  const keys = rule.signers.map(
    (signer) =>
      formatSigner(signer, snapshot) +
      (isWeighted ? ` (weight ${quorum?.weights.get(signerId(signer)) ?? 0})` : ''),
  )
  if (!quorum) return 'No known policy checks who signs.'
  if (keys.length === 1 && quorum.threshold === 1) return `Its key is ${keys[0]}.`
  return `It needs ${isWeighted ? 'a weight of ' : ''}${quorum.threshold} ${isWeighted ? 'from' : 'of'} these keys: ${keys.join(', ') || 'none'}.`
}

export function describeRule(rule: Rule, snapshot: AccountSnapshot): string[] {
  const { scope, validUntil } = rule
  const reach = []
  if (['admin', 'unknown'].includes(roleOf(rule, snapshot)))
    reach.push('It has full control: it can move everything, and add or remove any key.')
  else if (scope.type === 'call' && !policyOfType(rule, 'spendingLimit') && !isOneOff(rule))
    reach.push(`It covers every function of ${scope.contract}.`)
  else if (scope.type === 'create' || scope.type === 'createFromRef')
    reach.push('It may create contracts from one code.')
  return [
    describeSigners(rule, snapshot),
    ...reach,
    ...rule.policies.flatMap((policy) => describePolicy(policy, rule, snapshot)),
    ...(validUntil === undefined ? [] : [`It ends with ledger ${validUntil}.`]),
  ]
}
