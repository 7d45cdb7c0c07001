import type { RuleInfo } from '@starlatch/client'
import { formatTime, quote } from '@starlatch/core'

export const ruleLines = ({
  ruleId,
  name,
  role,
  ended,
  description,
  allowances,
}: RuleInfo): string[] => [
  `Rule ${ruleId} ${quote(name)}: ${role}${ended ? ', ended' : ''}`,
  ...description.map((line) => `  ${line}`),
  ...allowances.map(({ token, left, limit, frees }) => {
    const more = frees
      ? `; ${frees.amount} frees up at ${formatTime(frees.at.getTime() / 1000)}`
      : ''
    return `  Left: ${left} of ${limit} ${token.symbol}${more}.`
  }),
]
