// The difference between two states of an account, in plain words.
import { roleOf } from '../account/role.ts'
import { grantsOn, isPaused, NEW_RULE_ID, type Rule, ruleLabel } from '../account/rule.ts'
import type { AccountSnapshot } from '../account/snapshot.ts'
import { quote } from '../errors.ts'
import { describeRule } from './rules.ts'

const ROLE_NOUNS = {
  admin: 'an admin',
  standard: 'a standard signer',
  session: 'a session',
  unknown: 'a possible admin',
}

/** A pause, its end, or one half of a move. None of them changes a grant's terms. */
function describeGrantStep(was: Rule, rule: Rule): string | undefined {
  const label = `r${ruleLabel(rule).slice(1)}`
  const [before, after] = [grantsOn(was), grantsOn(rule)]
  // One call changes one policy, and these steps hand the very same terms on.
  const terms = new Set([...before, ...after].map(({ permissions }) => permissions))
  if (terms.size !== 1 || before.length === 0 || after.length === 0) return undefined
  if (after.length > before.length)
    return `Move ${label} to the second permissions policy, with its terms and what it has spent.`
  if (after.length < before.length)
    return `Take ${label} off its ${after[0]?.generation === 2 ? 'first' : 'second'} permissions policy. The other holds it to the same terms.`
  if (isPaused(was) === isPaused(rule)) return undefined
  return isPaused(rule) ? `Pause ${label}, until it is resumed.` : `Resume ${label}.`
}

/** Whether the rule gains a grant that has no tally to carry over. */
const startsAfresh = (was: Rule, rule: Rule) =>
  grantsOn(rule).some(
    ({ address, gone }) =>
      !gone && !grantsOn(was).some((old) => old.address === address && !old.gone),
  )

/** `after` is what one call makes of `before`. */
export function describeChanges(before: AccountSnapshot, after: AccountSnapshot): string[] {
  const text = (rule: Rule | undefined, snapshot: AccountSnapshot) =>
    rule ? describeRule(rule, snapshot) : []
  const lines =
    before.wasmHash === after.wasmHash ? [] : [`Replace the account's code with ${after.wasmHash}.`]
  for (const rule of before.rules.filter(({ id }) => !after.rules.some((kept) => kept.id === id))) {
    lines.push(
      `Remove r${ruleLabel(rule).slice(1)}, ${ROLE_NOUNS[roleOf(rule, before)]}.`,
      ...text(rule, before).slice(0, 1),
    )
  }
  for (const rule of after.rules) {
    const was = before.rules.find(({ id }) => id === rule.id)
    const step = was && describeGrantStep(was, rule)
    if (step) lines.push(step)
    if (step || was === rule || text(was, before).join() === text(rule, after).join()) continue
    const noun = ROLE_NOUNS[roleOf(rule, after)]
    lines.push(
      rule.id >= NEW_RULE_ID
        ? `Add ${noun} named ${quote(rule.name)}.`
        : `Change r${ruleLabel(rule).slice(1)}, which will be ${noun}.`,
    )
    lines.push(...text(rule, after))
    if (was && startsAfresh(was, rule))
      lines.push('Under these terms it starts with nothing spent, and is not paused.')
  }
  return lines
}
