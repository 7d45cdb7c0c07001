// An agent that asks an owner for 10 XLM a day, and then pays a shop until it is refused.
// Run `npm start` first, then: SHOP=C… node examples/agent/agent.js
import { createClient, pay } from 'starlatch'
import { connectAgent, getGrants, requestPairing, waitForPairing } from 'starlatch/agent'

const {
  SHOP,
  STARLATCH_URL: url = 'http://localhost:4747',
  STARLATCH_ACCOUNT,
  STARLATCH_SESSION_SECRET,
} = process.env

async function pair() {
  const { secret, key, link } = requestPairing(url, {
    name: 'Example agent',
    expiresIn: '7d',
    spend: [{ token: 'XLM', limit: '10', per: '1d', to: [SHOP] }],
  })
  console.log(JSON.stringify({ openInYourWallet: link }))
  // A real agent stores the secret, and has the owner confirm that the account is theirs.
  return { signer: secret, account: await waitForPairing(await createClient({ url }), key) }
}

if (!SHOP) throw new Error('Set SHOP to the address to pay.')
const granted = STARLATCH_SESSION_SECRET
  ? { signer: STARLATCH_SESSION_SECRET, account: STARLATCH_ACCOUNT }
  : await pair()
const agent = await connectAgent({ url, ...granted })

try {
  for (;;) {
    await pay(agent, { token: 'XLM', to: SHOP, amount: '4' })
    const [{ allowances }] = await getGrants(agent)
    console.log(`Paid 4 XLM, and ${allowances[0].left} is left.`)
  }
} catch (error) {
  if (error.code !== 'LIMIT_EXCEEDED') throw error
  console.log(error.message)
}
