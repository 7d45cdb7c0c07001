// The shapes of the tools' results. Nothing that a stranger could have written is put in as prose.
import type { RuleInfo } from '@starlatch/client'
import { type ErrorCode, inertJson, StarlatchError } from '@starlatch/core'
import * as z from 'zod'

const allowance = z.object({
  token: z.string(),
  tokenAddress: z.string(),
  left: z.string(),
  limit: z.string(),
  per: z.string().optional().describe("Absent if the limit is for the grant's whole life"),
  maxPerCall: z.string().optional(),
  to: z.array(z.string()).optional().describe('The only addresses that may be paid'),
  freesAt: z.string().optional().describe('When more frees up'),
  freesAmount: z.string().optional(),
})

export const allowancesSchema = z.array(allowance)

/** What can be spent now, which is nothing under a grant that is paused or has ended. */
export const allowancesIn = (grants: readonly RuleInfo[]): z.infer<typeof allowancesSchema> =>
  grants
    .filter(({ ended, paused }) => !ended && !paused)
    .flatMap(({ allowances }) => allowances)
    .map(({ token, to, frees, ...rest }) => ({
      ...rest,
      token: token.symbol,
      tokenAddress: token.address,
      to: to && [...to],
      freesAt: frees?.at.toISOString(),
      freesAmount: frees?.amount,
    }))

export const approvalLinkSchema = z
  .string()
  .describe("With a refusal at the grant's cap: a link in which the owner can allow this once")

/** Any tool's result may be a refusal in place of its own fields. */
export const orRefusal = <Shape extends z.ZodRawShape>(shape: Shape) =>
  z
    .object(shape)
    .partial()
    .extend({
      ok: z.boolean(),
      code: z.string().optional(),
      error: z.string().optional(),
      note: z.string().optional().describe('What to do next'),
      hash: z.string().optional().describe('The transaction, if one was sent'),
      allowances: allowancesSchema.optional().describe('What is left, and when more frees up'),
    })

/** Fields with `ok: false` are a refusal that has more to say than an error can. */
export function toolResult(fields: object, isError = 'ok' in fields && fields.ok === false) {
  const text = inertJson({ ok: !isError, ...fields }, (_key, value) => {
    if (value instanceof Uint8Array)
      return [...value].map((byte) => byte.toString(16).padStart(2, '0')).join('')
    return typeof value === 'bigint' ? String(value) : value
  })
  return {
    content: [{ type: 'text' as const, text }],
    structuredContent: JSON.parse(text),
    isError,
  }
}

const PAUSED =
  'The owner has paused the grant. Nothing can be paid, called or signed in to until the owner resumes it. Tell the user, and do not keep trying.'

const ENDED =
  'The grant has ended, and allows nothing. Ask the owner to renew it, or make a link with request_access.'

/** What a model should do next, after each of these refusals. */
const NOTES: Partial<Record<ErrorCode, string>> = {
  TRANSACTION_UNCONFIRMED:
    'To learn the outcome, call this tool again with exactly the same arguments. It will not be made twice.',
  RULE_PAUSED: PAUSED,
  RULE_EXPIRED: ENDED,
}

/** Why none of the grants can be used, if that is so. */
export function standstill(grants: readonly RuleInfo[]): string | undefined {
  const live = grants.filter(({ ended }) => !ended)
  if (live.length === 0) return ENDED
  return live.every(({ paused }) => paused) ? PAUSED : undefined
}

/** An error that is not ours could quote anything that the process holds. */
export const refusalOf = (error: unknown) =>
  error instanceof StarlatchError
    ? {
        code: error.code,
        error: error.message,
        hash: error.hash,
        note: NOTES[error.code],
      }
    : { code: 'INTERNAL', error: 'The tool failed.' }
