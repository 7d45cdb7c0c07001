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
import { type AccountState, awaitRecentState, confirmingAbsence } from '@starlatch/rpc'
import type { Account } from '../account.ts'
import { type ManageOptions, manage, ruleIn, stateOf } from './manage.ts'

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

/** The rules that `attachPlugin` made beside an admin's, which would keep its keys in control. */
const recoveriesOf = (rule: Rule, snapshot: AccountSnapshot): Rule[] =>
  snapshot.rules.filter(
    (other) =>
      rule.scope.type === 'default' &&
      !isGrant(rule, snapshot) &&
      other.scope.type === 'call' &&
      other.scope.contract === snapshot.address &&
      sameHolders(rule, other),
  )

/** A rule and those that must go with it. It throws if the account could not do without them. */
function removal({ snapshot, ledger }: AccountState, ruleId: number): [Rule, ...Rule[]] {
  const rule = ruleIn(snapshot, ruleId)
  const going: [Rule, ...Rule[]] = [rule, ...recoveriesOf(rule, snapshot)]
  const rules = snapshot.rules.filter((other) => !going.includes(other))
  assertNoDanger(dangersOfChange(snapshot, { ...snapshot, rules }, ledger))
  return going
}

/** "There is no such rule" tells an owner that a key is dead, so old state must not be its cause. */
const PROVEN = { needsProof: true }

/** Resolves to `undefined` if a plugin blocks it. */
const remove = (account: Account, rule: Rule, options?: ManageOptions) =>
  manage(account, 'remove_context_rule', [sc.u32(rule.id)], options).catch((error) =>
    isBlockedByPlugin(error, rule) ? undefined : Promise.reject(error),
  )

/** Removes an admin, a standard signer or a session. It refuses to remove the last admin. */
export async function removeRule(
  account: Account,
  { ruleId }: { readonly ruleId: number },
): Promise<Receipt> {
  const look = async () => {
    const state = await stateOf(account)
    return { state, going: removal(state, ruleId) }
  }
  const { state, going } = await confirmingAbsence(account.client, look, PROVEN)
  const [rule] = going
  if (isGrant(rule, state.snapshot)) return (await remove(account, rule)) ?? disarm(account, rule)

  let recoveries: Rule[] | undefined
  const recheck = (recent: AccountState) => {
    recoveries = removal(recent, ruleId).slice(1)
  }
  // The guard of one call sees one rule go. `removal` has judged all that go together.
  const removed = await remove(account, rule, { unsafe: true, recheck })
  if (!recoveries) {
    await awaitRecentState(account.client)
    recheck(await stateOf(account))
  }
  let receipt = removed ?? (await disarm(account, rule))
  for (const recovery of recoveries ?? [])
    receipt =
      (await remove(account, recovery, { unsafe: true })) ?? (await disarm(account, recovery))
  return receipt
}

const isGrant = (rule: Rule, snapshot: AccountSnapshot) => isLimited(roleOf(rule, snapshot))

const rulesWith = (key: string, snapshot: AccountSnapshot) =>
  snapshot.rules.filter(({ signers }) =>
    signers.some((signer) => formatSigner(signer, snapshot) === key),
  )

/** Ends a session or a standard signer at once: one rule by its id, or each that a key is in. An admin's rule stays. */
export async function revokeSession(
  account: Account,
  which: { readonly ruleId: number } | { readonly key: KeyInput },
): Promise<Receipt> {
  const key = 'key' in which ? formatKey(parseKey(which.key)) : ''
  const look = async (): Promise<Rule> => {
    const { snapshot } = await stateOf(account)
    const rules = 'ruleId' in which ? [ruleIn(snapshot, which.ruleId)] : rulesWith(key, snapshot)
    const grant = rules.find((rule) => isGrant(rule, snapshot))
    if (grant) return grant
    const [admin] = rules
    throw admin
      ? new StarlatchError(
          'INVALID_INPUT',
          `${ruleLabel(admin)} is an admin, not a session. Remove it with \`removeRule\`.`,
        )
      : new StarlatchError('RULE_NOT_FOUND', `${account.address} has no session for key ${key}.`)
  }
  // What is known goes at once, since a stolen key must not wait for proof.
  const first = await confirmingAbsence(account.client, look, PROVEN)
  let receipt = await removeRule(account, { ruleId: first.id })
  if ('ruleId' in which) return receipt
  // The receipt's ledger closed after this call began, so what is read now has every earlier grant.
  const { snapshot } = await stateOf(account).catch((cause) =>
    Promise.reject(unsure(receipt, cause)),
  )
  for (const rule of rulesWith(key, snapshot)) {
    if (rule.id !== first.id && isGrant(rule, snapshot))
      receipt = await removeRule(account, { ruleId: rule.id })
  }
  return receipt
}

const unsure = ({ hash }: Receipt, cause: unknown) =>
  new StarlatchError(
    'TRANSACTION_UNCONFIRMED',
    'One session of the key was revoked, and then the node failed, so it may have others. Revoke it again.',
    { hash, cause },
  )
