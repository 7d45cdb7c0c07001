import {
  type AccountSnapshot,
  assertNoDanger,
  dangersOfChange,
  formatKey,
  formatSigner,
  isLimited,
  type KeyInput,
  parseKey,
  quorumsOf,
  type Rule,
  roleOf,
  ruleLabel,
  StarlatchError,
  sameHolders,
  sc,
} from '@starlatch/core'
import type { Receipt } from '@starlatch/rpc'
import type { Account } from '../account.ts'
import { manage, ruleIn, stateOf } from './manage.ts'

/** Whether the call failed in a plugin's uninstall hook in a way that the account cannot catch, such as by using up the budget. */
export const isBlockedByPlugin = (error: unknown, { policies }: Rule): boolean =>
  error instanceof StarlatchError &&
  ['CALL_FAILED', 'FEE_TOO_HIGH'].includes(error.code) &&
  policies.some(({ type }) => type === 'unknown')

/** Ends a rule without running any of its hooks. Nobody can use it afterwards. */
export async function disarm(account: Account, rule: Rule): Promise<Receipt> {
  const { ledger } = await stateOf(account)
  // An end in the past is refused, so it leaves the transaction a minute to land.
  let receipt = await manage(
    account,
    'update_context_rule_valid_until',
    [sc.u32(rule.id), sc.u32(ledger.sequence + 12)],
    { unsafe: true },
  )
  for (const id of quorumsOf(rule).length > 0 ? rule.signerIds : []) {
    receipt = await manage(account, 'remove_signer', [sc.u32(rule.id), sc.u32(id)], {
      unsafe: true,
    })
  }
  return receipt
}

/** Removes an admin, a standard signer or a session. It refuses to remove the last admin. */
export async function removeRule(
  account: Account,
  { ruleId }: { readonly ruleId: number },
): Promise<Receipt> {
  const { snapshot, ledger } = await stateOf(account)
  const rule = ruleIn(snapshot, ruleId)
  // The rule that `attachPlugin` made beside an admin's would keep its keys in control.
  const isRecovery = (other: Rule) =>
    rule.scope.type === 'default' &&
    !isGrant(rule, snapshot) &&
    other.scope.type === 'call' &&
    other.scope.contract === account.address &&
    sameHolders(rule, other)
  const recoveries = snapshot.rules.filter(isRecovery)
  const rules = snapshot.rules.filter((other) => other !== rule && !recoveries.includes(other))
  assertNoDanger(dangersOfChange(snapshot, { ...snapshot, rules }, ledger))

  const remove = (one: Rule) =>
    manage(account, 'remove_context_rule', [sc.u32(one.id)], {
      unsafe: recoveries.length > 0,
    }).catch((error) =>
      isBlockedByPlugin(error, one) ? disarm(account, one) : Promise.reject(error),
    )
  let receipt = await remove(rule)
  for (const recovery of recoveries) receipt = await remove(recovery)
  return receipt
}

const isGrant = (rule: Rule, snapshot: AccountSnapshot) => isLimited(roleOf(rule, snapshot))

/** Ends a session or a standard signer at once: one rule by its id, or each that a key is in. An admin's rule stays. */
export async function revokeSession(
  account: Account,
  which: { readonly ruleId: number } | { readonly key: KeyInput },
): Promise<Receipt> {
  const { snapshot } = await stateOf(account)
  const key = 'key' in which ? formatKey(parseKey(which.key)) : undefined
  const rules =
    'ruleId' in which
      ? [ruleIn(snapshot, which.ruleId)]
      : snapshot.rules.filter(({ signers }) =>
          signers.some((signer) => formatSigner(signer, snapshot) === key),
        )
  const grants = rules.filter((rule) => isGrant(rule, snapshot))
  const [admin] = grants.length > 0 ? [] : rules
  if (admin)
    throw new StarlatchError(
      'INVALID_INPUT',
      `${ruleLabel(admin)} is an admin, not a session. Remove it with \`removeRule\`.`,
    )
  let receipt: Receipt | undefined
  for (const { id } of grants) receipt = await removeRule(account, { ruleId: id })
  if (!receipt)
    throw new StarlatchError('RULE_NOT_FOUND', `${account.address} has no session for key ${key}.`)
  return receipt
}
