// One payment settles once, and a repeat buys nothing.
import { grantSession, sendUnchecked } from '@starlatch/client'
import { getTransaction } from '@starlatch/rpc'
import { expect, test } from 'vitest'
import {
  balanceOf,
  fundedAccount,
  fundedKey,
  http,
  latestLedger,
  metric,
  proxyTo,
  relay,
  serverOn,
  testKey,
  useLocalnet,
  XLM,
} from '#support'
import { facilitatorAt } from '../support/x402.ts'
import { paymentBy, reasonIn, requestFor } from './payments.ts'

const net = await useLocalnet()
const payTo = fundedKey(net).publicKey
const owner = await fundedAccount(net, { signer: testKey() })
const DUPLICATE = 'duplicate_settlement'

/** A server with one channel, whose node can be kept from telling what became of a transaction. */
async function forgetfulServer(settings = {}) {
  const proxy = await proxyTo(net)
  const relayer = { timeoutMs: 1000, channels: 1, ...settings }
  const server = await serverOn(net, { x402: true, rpc: proxy.url, index: false, relayer })
  const hide = () => {
    proxy.fault = ({ method, forward }) => (method === 'getTransaction' ? 'drop' : forward())
  }
  return { ...server, ...facilitatorAt(server), proxy, hide }
}

test('of many requests at once, in other envelopes and under other signatures, one succeeds', async () => {
  const server = await serverOn(net, { x402: true })
  const { verify, settle } = facilitatorAt(server)
  const before = await balanceOf(net, payTo)
  const payment = await paymentBy(net, owner, { payTo })
  const { signed, offer, nonce } = payment
  const forms = [
    payment,
    payment,
    requestFor(signed, offer, { fee: 200 }),
    await paymentBy(net, owner, { payTo, nonce, credentials: 'legacy' }),
    await paymentBy(net, owner, { payTo, nonce, expiration: (await latestLedger(net)) + 40 }),
  ]
  const answers = await Promise.all(forms.map(settle))
  expect(answers.map(reasonIn).sort()).toEqual(['OK', ...Array(4).fill(DUPLICATE)])
  expect(new Set(answers.map(({ transaction }) => transaction)).size).toBe(1)

  await server.stop()
  await server.start()
  const dearer = await paymentBy(net, owner, { payTo, nonce, amount: 6n })
  for (const form of [...forms, dearer])
    expect([await verify(form), await settle(form)].map(reasonIn)).toEqual([DUPLICATE, DUPLICATE])
  expect(await balanceOf(net, payTo)).toBe(before + 5n)
})

test('a payment that was relayed, or sent by someone else, buys nothing', async () => {
  const { verify, settle } = facilitatorAt(net)
  const key = testKey()
  const spend = [{ token: 'XLM', limit: '2', per: '1d' }]
  const { ruleId } = await grantSession(owner, { key, expiresIn: '1d', spend })
  const senders = [
    (signed) => relay(net, signed),
    // This one uses up the cap, which the chain would name as the cause.
    (signed) => sendUnchecked(net, fundedKey(net), signed),
  ]
  for (const send of senders) {
    const payment = await paymentBy(
      net,
      { ...owner, signers: [key], ruleId },
      { payTo, amount: XLM },
    )
    expect(reasonIn(await verify(payment))).toBe('OK')
    expect((await send(payment.signed)).hash).toHaveLength(64)
    expect([await verify(payment), await settle(payment)].map(reasonIn)).toEqual([
      DUPLICATE,
      DUPLICATE,
    ])
  }
})

test('an outcome that is unknown comes with its hash, and one later request gets the success', async () => {
  const server = await forgetfulServer()
  const { verify, settle } = server
  const payment = await paymentBy(net, owner, { payTo })
  server.hide()
  const pending = await settle(payment)
  expect(pending).toMatchObject({ success: false, errorReason: 'settlement_pending' })
  expect((await getTransaction(net, pending.transaction)).status).toBe('SUCCESS')
  expect(reasonIn(await verify(payment))).toBe(DUPLICATE)
  // Its success must not go to a dearer payment under the same nonce.
  const dearer = await paymentBy(net, owner, { payTo, nonce: payment.nonce, amount: XLM })
  expect(reasonIn(await settle(dearer))).toBe(DUPLICATE)

  server.proxy.fault = undefined
  await server.stop()
  await server.start()
  const answers = await Promise.all([payment, payment, payment].map(settle))
  expect(answers.map(reasonIn).sort()).toEqual(['OK', DUPLICATE, DUPLICATE])
})

test('a payment that gets no channel in time is never sent, unless it is settled again', async () => {
  const server = await forgetfulServer()
  const [first, second] = [
    await paymentBy(net, owner, { payTo }),
    await paymentBy(net, owner, { payTo }),
  ]
  const before = await balanceOf(net, payTo)
  server.hide()
  expect(reasonIn(await server.settle(first))).toBe('settlement_pending')
  expect(await server.settle(second)).toMatchObject({
    errorReason: 'settle_exact_stellar_transaction_submission_failed',
    transaction: '',
  })
  server.proxy.fault = undefined
  await expect.poll(() => metric(server, 'relay_jobs_unfinished'), { timeout: 30_000 }).toBe(0)
  expect(await balanceOf(net, payTo)).toBe(before + 5n)
  expect(reasonIn(await server.settle(second))).toBe('OK')
})

test('a payment that failed in its ledger says so, and can be settled again', async () => {
  const proxy = await proxyTo(net)
  const { settle } = facilitatorAt(
    await serverOn(net, { x402: true, rpc: proxy.url, index: false }),
  )
  const payer = await fundedAccount(net, { signer: testKey() })
  const all = await balanceOf(net, payer.address)
  const [payment, drain] = [
    await paymentBy(net, payer, { payTo }),
    await paymentBy(net, payer, { payTo, amount: all }),
  ]
  proxy.fault = async ({ method, forward }) => {
    if (method === 'sendTransaction') await relay(net, drain.signed)
    return forward()
  }
  const failed = await settle(payment)
  expect(failed.errorReason).toBe('settle_exact_stellar_transaction_failed')
  expect((await getTransaction(net, failed.transaction)).status).toBe('FAILED')
  proxy.fault = undefined
  net.fund(payer.address)
  expect(reasonIn(await settle(payment))).toBe('OK')
})

test('a payment that someone else sends while ours is on its way is no success and no plain failure', async () => {
  const proxy = await proxyTo(net)
  const { settle } = facilitatorAt(
    await serverOn(net, { x402: true, rpc: proxy.url, index: false }),
  )
  const payment = await paymentBy(net, owner, { payTo })
  proxy.fault = async ({ method, forward }) => {
    if (method === 'sendTransaction') await relay(net, payment.signed)
    return forward()
  }
  for (const _ of ['first', 'again']) {
    expect(await settle(payment)).toMatchObject({
      errorReason: 'settlement_pending',
      errorMessage: expect.stringContaining('Another transaction has used this signature'),
      transaction: expect.stringMatching(/^\w{64}$/),
    })
  }
})

test('of two servers with one sponsor and a database each, one gives the success', async () => {
  const sponsorKey = fundedKey(net)
  const bothSend = Promise.withResolvers()
  const sending = new Set()
  const facilitators = []
  for (const name of ['first', 'second']) {
    const proxy = await proxyTo(net)
    const relayer = { sponsorKey, channels: 1, timeoutMs: 3000 }
    const server = await serverOn(net, { x402: true, rpc: proxy.url, index: false, relayer })
    const facilitator = facilitatorAt(server)
    // Its channel is there once this passes.
    expect(reasonIn(await facilitator.verify(await paymentBy(net, owner, { payTo })))).toBe('OK')
    proxy.fault = async ({ method, forward }) => {
      if (method !== 'sendTransaction') return forward()
      if (sending.add(name).size === 2) bothSend.resolve()
      return bothSend.promise.then(forward)
    }
    facilitators.push(facilitator)
  }
  const before = await balanceOf(net, payTo)
  const payment = await paymentBy(net, owner, { payTo })
  const answers = await Promise.all(facilitators.map(({ settle }) => settle(payment)))
  expect(await balanceOf(net, payTo)).toBe(before + 5n)
  expect(answers.map(reasonIn).sort()).toEqual(['OK', 'settlement_pending'])
})

test('a success that is still to be given goes to nobody whom `approve` refuses', async () => {
  const server = await forgetfulServer({ approve: ({ headers }) => !headers['x-stranger'] })
  const payment = await paymentBy(net, owner, { payTo })
  server.hide()
  expect(reasonIn(await server.settle(payment))).toBe('settlement_pending')
  server.proxy.fault = undefined
  await expect.poll(() => metric(server, 'relay_jobs_unfinished'), { timeout: 30_000 }).toBe(0)
  const { paymentPayload, paymentRequirements } = payment
  const body = { paymentPayload, paymentRequirements }
  const stolen = await http(`${server.url}/v1/x402/settle`, body, { 'x-stranger': 'yes' })
  expect([stolen, await server.settle(payment)].map(reasonIn)).toEqual([DUPLICATE, 'OK'])
})
