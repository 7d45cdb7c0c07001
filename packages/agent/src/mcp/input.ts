// A tool's arguments. The SDK would refuse wrong ones without a code, and list every fault in them.
import type { StandardSchemaWithJSON } from '@modelcontextprotocol/server'
import { quote, StarlatchError, sizeFault } from '@starlatch/core'
import type * as z from 'zod'

const MAX_FAULTS = 3

/** Shows clients the schema, and lets every value through to `readInput`. */
export const listedOnly = ({ '~standard': standard }: z.ZodType): StandardSchemaWithJSON => ({
  '~standard': { ...standard, validate: (value) => ({ value }) },
})

/** Zod's message for an unknown field repeats every one. Its others hold none of the input. */
function faultText(issue: z.core.$ZodIssue): string {
  if (issue.code !== 'unrecognized_keys') return `${quote(issue.path.join('.'))}: ${issue.message}.`
  return `There is no field ${quote([...issue.path, issue.keys[0]].join('.'))}.`
}

/** The arguments as the schema reads them. A refusal names the first few faults. */
export function readInput<Input>(schema: z.ZodType<Input>, given: unknown): Input {
  const excess = sizeFault(given)
  if (excess) throw new StarlatchError('TOO_LARGE', `The input ${excess}.`)
  const result = schema.safeParse(given)
  if (result.success) return result.data
  const { issues } = result.error
  // The items of a list tend to be wrong in one way, which is said once.
  const faults = issues
    .slice(0, MAX_FAULTS)
    .filter(({ path }, i) => typeof path.at(-1) !== 'number' || path[0] !== issues[i - 1]?.path[0])
    .map(faultText)
  const unnamed = issues.length - faults.length
  if (unnamed > 0) faults.push(`Further faults: ${unnamed}.`)
  throw new StarlatchError('INVALID_INPUT', `The input does not fit the tool. ${faults.join(' ')}`)
}
