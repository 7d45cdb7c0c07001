// The shapes of the tools' results. Nothing that a stranger could have written is put in as prose.
import type { RuleInfo } from '@starlatch/client'
import { inertJson, StarlatchError } from '@starlatch/core'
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

export const allowancesIn = (grants: readonly RuleInfo[]): z.infer<typeof allowancesSchema> =>
  grants
    .filter(({ ended }) => !ended)
    .flatMap(({ allowances }) => allowances)
    .map(({ token, to, frees, ...rest }) => ({
      ...rest,
      token: token.symbol,
      tokenAddress: token.address,
      to: to && [...to],
      freesAt: frees?.at.toISOString(),
      freesAmount: frees?.amount,
    }))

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

export function toolResult(fields: object, isError = false) {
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

const ASK_AGAIN =
  'To learn the outcome, call this tool again with exactly the same arguments. It will not be made twice.'

/** An error that is not ours could quote anything that the process holds. */
export const refusalOf = (error: unknown) =>
  error instanceof StarlatchError
    ? {
        code: error.code,
        error: error.message,
        hash: error.hash,
        note: error.code === 'TRANSACTION_UNCONFIRMED' ? ASK_AGAIN : undefined,
      }
    : { code: 'INTERNAL', error: 'The tool failed.' }
