import * as z from 'zod'
import { type Route, route } from '../http/route.ts'
import type { Facilitator } from './facilitator.ts'
import { requestSchema } from './terms.ts'

const payment = { method: 'POST', bucket: 'x402', input: requestSchema } as const

const reason = z.string().optional().describe("For a refusal: x402's word for it")
const message = z.string().optional().describe('For a refusal: our code, a colon and the cause')
const payer = z.string().optional()

/** A payment that is refused gets a 200 too, as x402's sellers expect. */
export const x402Routes = (facilitator: Facilitator): Route[] => [
  route({
    method: 'GET',
    path: '/v1/x402/supported',
    summary: 'The x402 payments that this server settles',
    bucket: 'read',
    output: z.object({
      kinds: z.array(
        z.object({
          x402Version: z.int(),
          scheme: z.string(),
          network: z.string(),
          extra: z.object({ areFeesSponsored: z.boolean() }),
        }),
      ),
      extensions: z.array(z.string()),
      signers: z.record(z.string(), z.array(z.string())),
    }),
    handle: facilitator.supported,
  }),
  route({
    ...payment,
    path: '/v1/x402/verify',
    summary: 'Says whether an x402 payment would be settled now',
    output: z.object({
      isValid: z.boolean(),
      invalidReason: reason,
      invalidMessage: message,
      payer,
    }),
    async handle(input, { headers }, visit, turn) {
      await turn()
      return facilitator.verify(input, { ...visit, headers })
    },
  }),
  route({
    ...payment,
    path: '/v1/x402/settle',
    summary: 'Checks and sends an x402 payment. One request for a payment gets a success',
    output: z.object({
      success: z.boolean(),
      errorReason: reason,
      errorMessage: message,
      transaction: z.string().describe('The hash, or empty if none is known'),
      network: z.string(),
      payer,
    }),
    async handle(input, { headers }, visit, turn) {
      await turn()
      return facilitator.settle(input, { ...visit, headers })
    },
  }),
]
