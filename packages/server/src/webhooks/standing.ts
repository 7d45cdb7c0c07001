// Whether the maker of a webhook is still an admin. The chain's state has the last word. The index's
// history can only stop a webhook, by showing a removal that the state no longer does.
import type { Activity } from '@starlatch/client'
import { type AccountSnapshot, hasEnded, isEnough, type Rule, roleOf } from '@starlatch/core'
import type { Admin } from '../auth/access.ts'
import { fingerprint } from '../auth/signed-by.ts'
import { storableKey } from '../indexer/facts.ts'

/** Why a webhook has stopped. The last two are for one whose maker is not known. */
export const STOP_REASONS = ['maker-removed', 'admin-removed', 'history-missing'] as const

export type StopReason = (typeof STOP_REASONS)[number]

/** What is known of an account since a webhook was made. */
export interface Evidence {
  readonly snapshot: AccountSnapshot
  /** The changes to its keys and grants, oldest first. It is empty if there are no new ones to look at. */
  readonly history: readonly Activity[]
  /** The first ledger after the webhook was made. */
  readonly since: number
}

/** An admin rule ends by ledger alone, so the time plays no part. */
const isAdminIn = (ledger: number, rule: Rule, snapshot: AccountSnapshot) =>
  roleOf(rule, snapshot) === 'admin' && !hasEnded(rule, { sequence: ledger, time: 0 })

const adminRules = (snapshot: AccountSnapshot) =>
  snapshot.rules.filter((rule) => isAdminIn(snapshot.ledger + 1, rule, snapshot))

/** Whether keys that were on rule `from`, and are on rule `to` now, were on neither for a while. */
function wereOut(
  own: readonly string[],
  { from, to }: { from: number | undefined; to: number },
  { history, since }: Evidence,
): boolean {
  const changesTo = (rule: number | undefined) =>
    history.filter(({ ledger, ruleId }) => ledger >= since && ruleId === rule)
  const namesOwn = ({ keys }: Activity) => keys.some((key) => own.includes(key))
  if (from === to) return changesTo(from).some(namesOwn)

  // The index cannot name the keys of an account that it meets for the first time.
  const mayBeOwn = (change: Activity) => change.keys.length === 0 || namesOwn(change)
  const left = changesTo(from).find((one) => one.type === 'signer.removed' && mayBeOwn(one))
  const joined = changesTo(to).findLast((one) => one.type === 'signer.added' && mayBeOwn(one))
  // A batch can remove the old rule before it adds the new one. Nothing happens in between.
  return (
    left !== undefined && joined !== undefined && joined.id > left.id && joined.hash !== left.hash
  )
}

/** Whether the keys that made a webhook are all on an admin rule, are enough for it, and have been admins throughout. */
export function makerStands(maker: Admin['signedBy'], evidence: Evidence): boolean {
  const { snapshot } = evidence
  return adminRules(snapshot).some((rule) => {
    const signers = rule.signers.filter((signer) => maker.keys.includes(fingerprint(signer)))
    if (signers.length < maker.keys.length || !isEnough(rule, signers)) return false
    const own = signers.map((signer) => storableKey(signer, snapshot.contracts))
    return !wereOut(own, { from: maker.rule, to: rule.id }, evidence)
  })
}

/** Each signer's place on an admin rule, as `rule id:signer id`. Neither id is ever used again. */
export const adminSeats = (snapshot: AccountSnapshot): string[] =>
  adminRules(snapshot).flatMap(({ id, signerIds }) =>
    signerIds.map((signerId) => `${id}:${signerId}`),
  )

/** The index keeps no roles, so a rule counts as an admin's unless something shows that it was not. */
function mayHaveBeenAdmin(ruleId: number | undefined, { snapshot, history, since }: Evidence) {
  const own = history.filter((change) => change.ruleId === ruleId)
  const birth = own.find(({ type, name }) => type === 'signer.added' && name !== undefined)
  const granted = own.find(({ type }) => type === 'grant.made')
  // A rule that was given its grant later on was something else before.
  if (granted) return granted.ledger >= since && granted.hash !== birth?.hash
  const rule = snapshot.rules.find(({ id }) => id === ruleId)
  if (!rule) return !own.some(({ type }) => type.startsWith('grant'))
  const role = roleOf(rule, snapshot)
  if (role === 'admin') return isAdminIn(since - 1, rule, snapshot)
  const hasGrant = rule.policies.some(({ type }) => ['permissions', 'spendingLimit'].includes(type))
  // If it was born without a grant, it got one in ledgers that the index has not read.
  return role === 'unknown' || (hasGrant && birth !== undefined)
}

/**
 * For a webhook whose maker is not known: whether any admin has been removed since it was made.
 * `seats` are those that were last seen. Until `areAdmins`, they are of all the account's rules.
 */
export function lostAnAdmin(seats: readonly string[], areAdmins: boolean, evidence: Evidence) {
  const { snapshot, history, since } = evidence
  const held = adminSeats(snapshot)
  const lostSeats = seats.filter((seat) => !held.includes(seat))
  if (areAdmins && lostSeats.length > 0) return true
  const takesPower = ({ type, ledger }: Activity) =>
    ledger >= since && (type === 'signer.removed' || type === 'grant.made')
  const touched = new Set([
    ...lostSeats.map((seat) => Number.parseInt(seat, 10)),
    ...history.filter(takesPower).map(({ ruleId }) => ruleId),
  ])
  return [...touched].some((ruleId) => mayHaveBeenAdmin(ruleId, evidence))
}
