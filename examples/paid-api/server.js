// An API that charges 0.25 XLM a request, on x402's own packages. Starlatch is only its facilitator.
// Run `npm start` first, then: PAY_TO=C… node examples/paid-api/server.js
import { HTTPFacilitatorClient } from '@x402/core/server'
import { paymentMiddleware, x402ResourceServer } from '@x402/express'
import { ExactStellarScheme } from '@x402/stellar/exact/server'
import express from 'express'

const { PAY_TO, PORT = 8402, STARLATCH_URL = 'http://localhost:4747' } = process.env
if (!PAY_TO) throw new Error('Set PAY_TO to the address that gets the money.')

// In production these two are fixed, such as `stellar:pubnet` and USDC's contract.
const network = 'stellar:localnet'
const { contracts } = await (await fetch(`${STARLATCH_URL}/v1/config`)).json()

// @x402/stellar 2.9 is older than the two fields that @x402/core 2.27 asks of a scheme.
const scheme = Object.assign(new ExactStellarScheme(), {
  defaultAssetTransferMethod: 'default',
  paymentFlows: { default: { supported: ['authorization'], default: 'authorization' } },
})
const facilitator = new HTTPFacilitatorClient({ url: `${STARLATCH_URL}/v1/x402` })
const seller = new x402ResourceServer(facilitator).register(network, scheme)

// The amount is in the token's smallest unit.
const price = { asset: contracts.nativeToken, amount: '2500000' }
const routes = { 'GET /roll': { accepts: { scheme: 'exact', network, payTo: PAY_TO, price } } }

express()
  .use(paymentMiddleware(routes, seller))
  .get('/roll', (_request, response) => response.json({ roll: Math.ceil(Math.random() * 6) }))
  .listen(PORT, '127.0.0.1', (error) => {
    if (error) throw error
    console.log(JSON.stringify({ url: `http://localhost:${PORT}/roll` }))
  })
