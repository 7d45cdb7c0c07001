import type { RuleInfo } from '@starlatch/client'
import { formatTime, quote } from '@starlatch/core'

function stateOf({ ended, paused }: RuleInfo): string {
  if (ended) return ', ended'
  return paused ? ', paused' : ''
}

/** A rule as the listings print it. */
export const ruleLines = (rule: RuleInfo): string[] => [
  `Rule ${rule.ruleId} ${quote(rule.name)}: ${rule.oneOff ? 'one purchase' : rule.role}${stateOf(rule)}`,
  ...rule.description.map((line) => `  ${line}`),
  ...rule.allowances.map(({ token, left, limit, frees }) => {
    const more = frees
      ? `; ${frees.amount} frees up at ${formatTime(frees.at.getTime() / 1000)}`
      : ''
    return `  Left: ${left} of ${limit} ${token.symbol}${more}.`
  }),
  ...(rule.movable && !rule.ended
    ? [
        `  It is under the first permissions policy. To use batches: starlatch session move ${rule.ruleId}`,
      ]
    : []),
]
