// An agent whose grant is paused, or has ended and been forgotten by the network.
import {
  changeGrant,
  grantSession,
  pauseGrant,
  pay,
  paymentCall,
  resumeGrant,
} from '@starlatch/client'
import { expect, test } from 'vitest'
import {
  balanceOf,
  codeOf,
  fundedAccount,
  fundedKey,
  grantedKey,
  history,
  mcpAgent,
  testKey,
  useLocalnet,
  XLM,
} from '#support'
import { callOnce, connectAgent, getGrants, waitForPairing } from './index.ts'

const net = await useLocalnet()
const first = { ruleId: 1 }
const spend = [{ token: 'XLM', limit: '10', per: '1d' }]
const site = { homeDomain: net.homeDomain }

async function setUp(terms?) {
  const owner = await fundedAccount(net, { signer: testKey() })
  const options = await grantedKey(net, owner, { login: [net.homeDomain], ...terms })
  const to = fundedKey(net).publicKey
  return {
    owner,
    options,
    agent: await connectAgent(options),
    use: await mcpAgent(options),
    payment: { token: 'XLM', to, amount: '1' },
    received: async () => (await balanceOf(net, to)) - 10_000n * XLM,
  }
}

test('a model is told of a pause, and its requestId is still unused after it', async () => {
  const { owner, use, payment, received } = await setUp()
  const order = { ...payment, requestId: 'order-1' }
  const note = expect.stringMatching(/owner has paused/)
  await pauseGrant(owner, first)
  expect(await use('get_allowance')).toMatchObject({
    note,
    allowances: [],
    grants: [{ paused: true, ended: false }],
  })
  const refusal = { ok: false, code: 'RULE_PAUSED', note, allowances: [] }
  for (const input of [order, order, payment, payment])
    expect(await use('pay', input)).toMatchObject(refusal)
  expect(await use('preview', payment)).toMatchObject(refusal)
  expect(await use('sign_in', site)).toMatchObject(refusal)

  await resumeGrant(owner, first)
  expect(await use('get_allowance')).not.toHaveProperty('note')
  expect(await use('pay', order)).toMatchObject({ ok: true, repeated: false })
  expect(await received()).toBe(XLM)
})

test('callOnce spends no id under a pause, and still knows one that was spent before it', async () => {
  const { owner, agent, payment, received } = await setUp()
  const intent = await paymentCall(agent, payment)
  await callOnce(agent, 'before', intent)
  await pauseGrant(owner, first)
  expect(await callOnce(agent, 'before', intent)).toEqual({ status: 'repeated' })
  expect(await codeOf(callOnce(agent, 'during', intent))).toBe('RULE_PAUSED')
  await resumeGrant(owner, first)
  expect((await callOnce(agent, 'during', intent)).status).toBe('sent')
  expect(await received()).toBe(2n * XLM)
})

test('a key pays under the one of its grants that is neither paused nor gone', async () => {
  const { owner, agent, use, payment } = await setUp({ expiresIn: '1h' })
  net.advance({ seconds: 10 * 86_400 })
  const terms = { key: agent.key, expiresIn: '1d' }
  const live = await grantSession(owner, { ...terms, spend })
  const other = await grantSession(owner, { ...terms, spend: [{ token: 'USDC', limit: '1' }] })
  await pauseGrant(owner, other)
  expect(await use('pay', payment)).toMatchObject({ ok: true, allowances: [{ left: '9' }] })
  const { note, grants } = await use('get_allowance')
  expect(note).toBeUndefined()
  expect(grants).toMatchObject([{ ended: true }, { paused: false }, { paused: true }])
  await pauseGrant(owner, live)
  expect(await codeOf(pay(agent, payment))).toBe('RULE_PAUSED')
})

test('a grant whose terms are gone has ended, and works again once it is renewed', async () => {
  const { owner, options, use, payment } = await setUp({ expiresIn: '1h' })
  net.advance({ seconds: 10 * 86_400 })
  expect(await getGrants(await connectAgent(options))).toMatchObject([
    { role: 'session', ended: true, expiresAt: undefined },
  ])
  const note = expect.stringMatching(/has ended.*request_access/)
  expect(await use('get_allowance')).toMatchObject({ note, allowances: [] })
  expect(await use('pay', payment)).toMatchObject({ code: 'RULE_EXPIRED', note })
  expect(await use('sign_in', site)).toMatchObject({ code: 'RULE_EXPIRED', note })
  await changeGrant(owner, { ...first, expiresIn: '1d', spend })
  expect(await use('pay', payment)).toMatchObject({ ok: true })
})

test('a pause is not taken for the answer to a request to renew', async () => {
  const { owner, agent } = await setUp()
  await history(owner)
  let hasRead = () => {}
  const firstLook = new Promise((resolve) => (hasRead = resolve))
  // The second question to the index comes after the terms as they were have been noted.
  let questions = 0
  const client = {
    ...net.client,
    fetch(...request) {
      if (++questions === 2) hasRead()
      return fetch(...request)
    },
  }
  const waiting = codeOf(waitForPairing(client, agent.key, { renewing: true, timeoutMs: 1500 }))
  await firstLook
  await pauseGrant(owner, first)
  expect(await waiting).toBe('RULE_NOT_FOUND')
})
