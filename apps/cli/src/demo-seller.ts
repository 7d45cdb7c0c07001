// An x402 seller for the wallet's demo agent and the README. Only `starlatch dev` serves it.
// It settles through the server's own facilitator, over HTTP, as any other seller would.
import { ed25519Signer, generateSecret, parseJson } from '@starlatch/core'
import type { RunningLocalnet } from '@starlatch/devnet'
import { fetchJson } from '@starlatch/rpc'
import express, { type Request, type Response } from 'express'
import * as z from 'zod/mini'

export const DEMO_PATH = '/demo/report'

/** 4 XLM. */
const PRICE_STROOPS = '40000000'

const REPORTS = [
  'Clear skies over Andromeda.',
  'A light solar wind from the east.',
  'Meteor showers, clearing by dawn.',
]

const supported = z.object({ kinds: z.tuple([z.object({ network: z.string() })], z.unknown()) })
const settlement = z.looseObject({ success: z.boolean(), errorReason: z.optional(z.string()) })

const encoded = (value: unknown) => Buffer.from(JSON.stringify(value)).toString('base64')

const decoded = (header: string): unknown => parseJson(Buffer.from(header, 'base64'))

type Site = Pick<RunningLocalnet, 'url' | 'contracts'>

/** `site` gives the localnet, which starts after its routes are made. */
export function demoSeller(site: () => Site): express.Express {
  // The first payment creates this account.
  const payTo = ed25519Signer(generateSecret()).publicKey
  let sold = 0

  const facilitator = (path: string, body?: object) =>
    fetchJson({ url: `${site().url}/v1/x402/${path}`, body, unavailable: 'SERVER_UNAVAILABLE' })

  async function sell(request: Request, response: Response) {
    const { url, contracts } = site()
    const [{ network }] = supported.parse(await facilitator('supported')).kinds
    const offer = {
      scheme: 'exact',
      network,
      asset: contracts.nativeToken,
      amount: PRICE_STROOPS,
      payTo,
      maxTimeoutSeconds: 300,
      extra: { areFeesSponsored: true },
    }
    function demand(error: string) {
      const resource = { url: url + DEMO_PATH, description: 'A space weather report' }
      const required = { x402Version: 2, error, resource, accepts: [offer] }
      response.status(402).set('payment-required', encoded(required)).json(required)
    }

    const header = request.get('payment-signature')
    if (header === undefined) return demand('Payment required')
    const payment = { x402Version: 2, paymentPayload: decoded(header), paymentRequirements: offer }
    // Settling verifies too, and succeeds once for a payment, so the goods can come after it.
    const answer = await facilitator('settle', payment).catch((error) => {
      if (error.status !== 400) throw error
      return { success: false, errorReason: 'invalid_payload' }
    })
    const settled = settlement.parse(answer)
    if (!settled.success) return demand(settled.errorReason ?? 'Not settled')
    const report = REPORTS[sold++ % REPORTS.length]
    response.set('payment-response', encoded(settled)).json({ report })
  }

  return express()
    .disable('x-powered-by')
    .get(DEMO_PATH, (request, response) => {
      response.set('cache-control', 'no-store')
      sell(request, response).catch(() =>
        response.status(502).json({ error: 'The facilitator did not answer.' }),
      )
    })
}
