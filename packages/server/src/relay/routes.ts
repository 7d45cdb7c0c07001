import * as z from 'zod'
import { Document, type Route, route } from '../http/route.ts'
import { checkResultSchema } from './check.ts'
import type { Relayer } from './relayer.ts'
import { decodeSignedCall, MAX_CALL_BODY_BYTES, signedCallSchema } from './signed-call.ts'

const signedCall = {
  method: 'POST',
  bucket: 'relay',
  input: signedCallSchema,
  maxBodyBytes: MAX_CALL_BODY_BYTES,
} as const

export const relayRoutes = (relayer: Relayer): Route[] => [
  route({
    ...signedCall,
    bucket: 'read',
    path: '/v1/check',
    summary: "Judges a call's authorization for the next ledger",
    output: checkResultSchema,
    async handle(input, _request, visit, turn) {
      const call = decodeSignedCall(input)
      await turn()
      return relayer.check(call, visit)
    },
  }),
  route({
    ...signedCall,
    path: '/v1/relay',
    summary: 'Pays the fee for a call, and answers once a ledger holds it',
    output: z.object({ hash: z.string(), status: z.literal('SUCCESS') }),
    async handle(input, { headers }, visit, turn) {
      const call = decodeSignedCall(input)
      await turn()
      const { isRepeat, ...answer } = await relayer.relay(call, { ...visit, headers })
      // In a header, so that the same request always gets the same body.
      return new Document(
        'application/json',
        JSON.stringify(answer),
        isRepeat ? { 'x-repeated': 'true' } : {},
      )
    },
  }),
]
