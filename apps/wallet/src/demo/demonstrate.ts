// An agent that lives in the page. It buys from the demo seller until its cap refuses it, tries to get
// around that, and then asks the owner for one more.
import {
  type Account,
  grantSession,
  paymentCall,
  requestApproval,
  sendUnchecked,
  signUnchecked,
  waitForApproval,
} from '@starlatch/client'
import { type Ed25519Signer, ed25519Signer, generateSecret, StarlatchError } from '@starlatch/core'
import { payingFetch, purchaseOf } from '@starlatch/x402'
import * as z from 'zod/mini'
import type { Friendbot } from '../friendbot.ts'

/** One thing that the agent did, and what came of it. */
export interface Step {
  readonly what: string
  readonly refusal?: StarlatchError | undefined
  /** What the seller sent. */
  readonly report?: string
  /** The agent waits for the owner to open this. */
  readonly link?: string
}

/** More than the limit allows, so that the demonstration ends even if nothing refuses. */
const MAX_PURCHASES = 5

const goods = z.object({ report: z.string() })

/** Any other error ends the demonstration. After some, such as a timeout, the payment may yet be made. */
function asRefusal(error: unknown): StarlatchError {
  if (error instanceof StarlatchError && ['LIMIT_EXCEEDED', 'RULE_PAUSED'].includes(error.code))
    return error
  throw error
}

async function purchase(buy: typeof fetch, count: number): Promise<Step> {
  const response = await buy(`${location.origin}/demo/report`).catch(asRefusal)
  const { price, token, untrustedReason } = purchaseOf(response) ?? {}
  const what = `Purchase ${count}: a report for ${price} ${token}`
  if (response instanceof StarlatchError) return { what, refusal: response }
  if (!response.ok)
    throw new Error(`The seller did not take the payment: ${untrustedReason ?? response.status}.`)
  return { what, report: goods.parse(await response.json()).report }
}

/** Signs the refused payment with no check, and sends it first to the server and then past it. */
async function* cheat(agent: Account, key: Ed25519Signer, ruleId: number, refused: StarlatchError) {
  const { tokenAddress: token = '', payee: to = '', price: amount = '' } = purchaseOf(refused) ?? {}
  const payment = await paymentCall(agent, { token, to, amount })
  const signed = await signUnchecked(agent, payment, [ruleId])
  const refusalOf = (sent: Promise<unknown>) => sent.then(() => undefined, asRefusal)
  yield {
    what: 'It pays anyway, through the server',
    refusal: await refusalOf(agent.client.submit(signed)),
  }
  yield {
    what: 'It pays anyway, straight to the chain',
    refusal: await refusalOf(sendUnchecked(agent.client, key, signed)),
  }
}

/** Has the owner grant a new key, and yields each step that the agent then takes. */
export async function* demonstrate(owner: Account, friendbot: Friendbot): AsyncGenerator<Step> {
  const key = ed25519Signer(generateSecret())
  // It needs XLM of its own only to get past the server.
  await friendbot(key.publicKey)
  const spend = [{ token: 'XLM', limit: '10', per: '1d' }]
  const { ruleId } = await grantSession(owner, { name: 'Demo agent', key, expiresIn: '7d', spend })
  const agent = { client: owner.client, address: owner.address, signers: [key] }
  // Our own facilitator pays any rent with the payment.
  const buy = payingFetch(agent, { maxPrice: { XLM: '5' }, rentCallsPerDay: 0 })

  for (let count = 1; count <= MAX_PURCHASES; count++) {
    const step = await purchase(buy, count)
    yield step
    if (!step.refusal) continue
    yield* cheat(agent, key, ruleId, step.refusal)
    if (step.refusal.code !== 'LIMIT_EXCEEDED') return
    const reason = 'I need one more report to finish the forecast.'
    const { link } = await requestApproval(agent, purchaseOf(step.refusal), { reason })
    yield { what: 'It asks you for this one purchase', link }
    await waitForApproval(agent, link, { timeoutMs: Number.POSITIVE_INFINITY })
    yield await purchase(buy, count)
    return
  }
}
