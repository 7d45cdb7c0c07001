// What the index's routes take and give. The API's description is made from these.
import { activityTypes } from '@starlatch/client'
import * as z from 'zod'

const text = z.string()
const texts = z.array(text)
const time = z.iso.datetime()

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
  change: z
    .enum(['paused', 'resumed', 'moved'])
    .optional()
    .describe('What a `grant.changed` did. Absent for new terms'),
  token: text.optional(),
  units: text.optional().describe("In the token's smallest unit"),
  amount: text.optional().describe("In the token's units, if the server knows the token"),
  symbol: text.optional(),
  counterparty: text.optional(),
  payments: z.int().optional().describe('How many payments a refused batch had, if more than one'),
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
  paused: z.boolean(),
  allowances: z.array(allowance),
  calls: z.array(z.object({ contract: text, functions: texts.optional() })),
  login: texts,
  plugins: texts,
  changeable: z.boolean(),
  movable: z.boolean(),
  oneOff: z.boolean(),
  description: texts,
})

export const TYPES_FAULT = `It takes one or more of ${activityTypes.join(', ')}`

const ONE_TYPE = `\\s*(${activityTypes.join('|').replaceAll('.', '\\.')})\\s*`

/** As a query or a form has them. */
export const typesAsText = z
  .string()
  .transform((text) => text.split(',').map((type) => type.trim()))
  .pipe(z.array(z.enum(activityTypes, TYPES_FAULT)))
  .meta({ description: 'Types, with commas between', pattern: `^${ONE_TYPE}(,${ONE_TYPE})*$` })

// The next two only describe. `parseAddress` and `parseKey` do the checking, and say what is wrong.

/** A `C…` address, in either case. */
export const contractText = (description: string) =>
  text.meta({ description, pattern: '^\\s*[Cc][A-Za-z2-7]{55}\\s*$' })

/** A pattern has no flag for case. */
const inAnyCase = (word: string) =>
  word.replace(/[a-z]/g, (letter) => `[${letter.toUpperCase()}${letter}]`)

const KEY_FORMS = [
  `(${inAnyCase('account')}:\\s*)?[GgCc][A-Za-z2-7]{55}`,
  `${inAnyCase('p256')}:\\s*[\\w-]{87}`,
  `${inAnyCase('passkey')}:\\s*[\\w-]{88,342}`,
]

/** A public key as text. */
export const keyText = text.meta({
  description: 'A key: G…, passkey:…, p256:… or account:…',
  pattern: `^\\s*(${KEY_FORMS.join('|')})\\s*$`,
})

/** A number in a query, where all is text. */
export const wholeNumber = (least: number, most: number) =>
  z.preprocess(
    (given) => (/^\d{1,10}$/.test(String(given)) ? Number(given) : given),
    z
      .int('It must be a whole number')
      .min(least, `It must be ${least} or more`)
      .max(most, `It must be ${most} or less`),
  )
