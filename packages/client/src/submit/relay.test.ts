// What the client makes of a refusal that follows another answer. A proxy before the server gives those.
import { expect, test } from 'vitest'
import { codeOf, fundedAccount, relay, transfer, useLocalnet } from '#support'
import { signCall } from '../actions/call.ts'
import { createClient } from '../client.ts'
import { isOfAnotherSender } from './relay.ts'

const net = await useLocalnet()
const owner = await fundedAccount(net)
const payment = () => signCall(owner, transfer(net, owner.address, net.contracts.factory, 1n))

const lost = () => new Response('', { status: 502 })
const refusing =
  (code, status, seconds = 3600) =>
  () =>
    Response.json({ error: 'No.', code }, { status, headers: { 'retry-after': String(seconds) } })

/** Its first relays get these answers, and later ones reach the server. */
const clientHearing = (...answers) =>
  createClient({
    url: net.url,
    rpc: net.rpc,
    fetch: async (url, init) =>
      (url.endsWith('/v1/relay') && answers.shift()?.()) || fetch(url, init),
  })

test.each([
  ['BUDGET_EXCEEDED', 429],
  ['NOT_SPONSORED', 403],
  ['PAYER_UNFUNDED', 503],
  ['SERVER_BUSY', 503],
])('%s is final, unless an earlier answer was lost', async (code, status) => {
  const [signed, refusal] = [await payment(), refusing(code, status)]
  const submitting = async (...answers) => codeOf((await clientHearing(...answers)).submit(signed))
  expect([await submitting(refusal), await submitting(lost, refusal)]).toEqual([
    code,
    'TRANSACTION_UNCONFIRMED',
  ])
})

test('a busy server is asked again, and is believed when it says that another sent the call', async () => {
  const signed = await payment()
  await relay(net, signed)
  const isAnothers = async (first) =>
    isOfAnotherSender(await (await clientHearing(first)).submit(signed))
  expect([await isAnothers(refusing('SERVER_BUSY', 503, 0)), await isAnothers(lost)]).toEqual([
    true,
    false,
  ])
})
