// An agent that asks an owner for 0.5 XLM a day, buys from server.js until it is refused, and then
// asks the owner for one more. Start server.js first, then: node examples/paid-api/buyer.js
import { createClient } from 'starlatch'
import {
  connectAgent,
  requestApproval,
  requestPairing,
  waitForApproval,
  waitForPairing,
} from 'starlatch/agent'
import { payingFetch, purchaseOf } from 'starlatch/x402'

const { API_URL = 'http://localhost:8402/roll', STARLATCH_URL: url = 'http://localhost:4747' } =
  process.env

const show = (link) => console.log(JSON.stringify({ openInYourWallet: link }))

// A real agent stores the secret, and has the owner confirm that the account is theirs.
const { secret, key, link } = requestPairing(url, {
  name: 'Example buyer',
  expiresIn: '7d',
  spend: [{ token: 'XLM', limit: '0.5', per: '1d' }],
})
show(link)
const account = await waitForPairing(await createClient({ url }), key)
const agent = await connectAgent({ url, account, signer: secret })

const paidFetch = payingFetch(agent, { maxPrice: { XLM: '0.30' } })

async function buy() {
  const response = await paidFetch(API_URL)
  if (!response.ok) throw new Error(`The seller answered ${response.status}.`)
  const { price, token } = purchaseOf(response)
  console.log(`Paid ${price} ${token}, and got ${await response.text()}`)
}

try {
  for (;;) await buy()
} catch (error) {
  if (error.code !== 'LIMIT_EXCEEDED') throw error
  console.log(error.message)
  const request = await requestApproval(agent, purchaseOf(error), { reason: 'One last roll' })
  show(request.link)
  await waitForApproval(agent, request.link)
  await buy()
}
