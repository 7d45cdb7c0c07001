// A one-off rule lets an agent make one purchase beyond its grant.
import { grantsOn, type Rule } from './rule.ts'

/** The name of the rule that the approval with this nonce adds. */
export const oneOffName = (nonce: bigint): string =>
  `one-off ${(nonce & 0xffffffffn).toString(16).padStart(8, '0')}`

/**
 * Starlatch puts no other grant on a single contract. This says how to show a rule and when to try it,
 * and never what it may do: that is in its terms, as for any rule.
 */
export const isOneOff = (rule: Rule): boolean =>
  rule.scope.type === 'call' && grantsOn(rule).length > 0 && /^one-off [\da-f]{8}$/.test(rule.name)
