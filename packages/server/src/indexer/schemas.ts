// The JSON of an `Activity` and of a `RuleInfo`, for the API's description.
import { activityTypes } from '@starlatch/client'
import * as z from 'zod'

const [text, texts, time] = [z.string(), z.array(z.string()), z.iso.datetime()]

export const activitySchema = z.object({
  id: text.describe('Sorts in the order of the chain'),
  type: z.enum(activityTypes),
  account: text,
  ledger: z.int(),
  time,
  hash: text.optional(),
  ruleId: z.int().optional(),
  keys: texts.describe('The keys that signed a payment, or that were added or removed'),
  name: text.optional(),
  token: text.optional(),
  units: text.optional().describe("In the token's smallest unit"),
  amount: text.optional().describe("In the token's units, if the server knows the token"),
  symbol: text.optional(),
  counterparty: text.optional(),
  code: text.optional(),
  reason: text.optional(),
})

const allowance = z.object({
  token: z.object({ address: text, symbol: text, decimals: z.int() }),
  limit: text,
  left: text,
  per: text.optional().describe("Absent for a limit on the grant's whole life"),
  maxPerCall: text.optional(),
  to: texts.optional().describe('Absent if it may pay anyone'),
  frees: z.object({ at: time, amount: text }).optional(),
})

export const ruleSchema = z.object({
  ruleId: z.int(),
  name: text.describe('Any admin can write this. Decide nothing by it'),
  role: z.enum(['admin', 'standard', 'session', 'unknown']),
  keys: texts,
  threshold: z.int(),
  startsAt: time.optional(),
  expiresAt: time.optional(),
  secondsLeft: z.number().optional(),
  ended: z.boolean(),
  allowances: z.array(allowance),
  calls: z.array(z.object({ contract: text, functions: texts.optional() })),
  login: texts,
  plugins: texts,
  changeable: z.boolean(),
  description: texts,
})

export const TYPES_FAULT = `It takes one or more of ${activityTypes.join(', ')}`

/** As a query or a form has them. */
export const typesAsText = z
  .string()
  .transform((text) => text.split(',').map((type) => type.trim()))
  .pipe(z.array(z.enum(activityTypes, TYPES_FAULT)))
  .describe('Types, with commas between')
