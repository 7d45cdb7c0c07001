// What the client asks of a node. `npm run bench -- calls` gives the waits, and the server's share.
import { describe, expect, test } from 'vitest'
import { codeOf, fundedAccount, fundedKey, testKey, useLocalnet } from '#support'
import {
  changeGrant,
  connectAccount,
  createClient,
  grantSession,
  listRules,
  pay,
  revokeSession,
} from './index.ts'

const net = await useLocalnet()
const payment = { token: 'XLM', to: fundedKey(net).publicKey, amount: '1' }
const spend = [{ token: 'XLM', limit: '100' }]

/** The account through a new client, which counts its round trips and its bytes up to the prompt. */
async function counted({ address, signers }) {
  let [trips, bytes, trip] = [0, 0, undefined]
  async function request(method, params) {
    // Requests that are sent before any of them is answered make one round trip.
    trip ??= new Promise((resolve) => setTimeout(resolve)).then(() => {
      trips++
      trip = undefined
    })
    await trip
    const result = await net.rpc.request(method, params)
    if (method === 'getLedgerEntries') bytes += JSON.stringify([params, result]).length
    return result
  }
  const client = await createClient({ url: net.url, rpc: { request } })
  let atPrompt = null
  const review = () => {
    atPrompt = { trips, bytes }
    return true
  }
  const account = { client, address, signers, review }
  async function costOf(action) {
    ;[trips, bytes] = [0, 0]
    await action(account)
    return atPrompt
  }
  return { account, costOf }
}

const paying = (account) => pay(account, payment)

test('a warm client waits for one round trip before a payment, and for at most three before a grant', async () => {
  const { account, costOf } = await counted(await fundedAccount(net))
  await connectAccount(account.client, account)
  const swap = net.contracts.webAuth
  const granting = (terms) => (owner) =>
    grantSession(owner, { key: testKey(), expiresIn: '1d', ...terms })
  const trips = []
  for (const action of [
    paying,
    granting({ spend }),
    granting({ spend }),
    granting({ spend, calls: [{ contract: swap }] }),
    paying,
  ])
    trips.push((await costOf(action)).trips)
  expect(trips).toEqual([1, 2, 2, 3, 1])
})

describe.each([
  ['other keys', () => testKey()],
  ['the same key', (key) => key],
])('what a payment reads does not grow with the ended sessions of %s', (_, keyFor) => {
  test('for the owner or the agent, warm or cold', async () => {
    const [owner, key] = [await fundedAccount(net, { signer: testKey() }), testKey()]
    async function bytesAfter(sessions) {
      for (let i = 0; i < sessions; i++) {
        await grantSession(owner, { key: keyFor(key), expiresIn: '1h', spend })
        net.advance({ seconds: 3601 })
      }
      await grantSession(owner, { key, expiresIn: '1h', spend })
      const bytes = []
      for (const signers of [owner.signers, [key]]) {
        const { costOf } = await counted({ ...owner, signers })
        bytes.push((await costOf(paying)).bytes, (await costOf(paying)).bytes)
      }
      net.advance({ seconds: 3601 })
      return bytes
    }
    const [few, many] = [await bytesAfter(8), await bytesAfter(40)]
    expect(many.map((bytes, i) => bytes / few[i]).filter((growth) => growth > 1.25)).toEqual([])
  })
})

test('nor does it grow with the sessions that the same client has granted', async () => {
  const { account, costOf } = await counted(await fundedAccount(net, { signer: testKey() }))
  async function bytesAfter(sessions) {
    for (let i = 0; i < sessions; i++)
      await grantSession(account, { key: testKey(), expiresIn: '1h', spend })
    net.advance({ seconds: 3601 })
    return (await costOf(paying)).bytes
  }
  const [few, many] = [await bytesAfter(2), await bytesAfter(12)]
  expect(many / few).toBeLessThan(1.1)
})

test('what a client remembers of an account never decides a payment', async () => {
  const [owner, key] = [await fundedAccount(net, { signer: testKey() }), testKey()]
  const { account: agent } = await counted({ ...owner, signers: [key] })
  const outcome = (token = 'XLM') =>
    codeOf(pay(agent, { ...payment, token, to: net.contracts.factory }))
  const grant = (terms) => grantSession(owner, { key, expiresIn: '1h', ...terms })
  const { ruleId } = await grant({ spend })
  expect([await outcome(), await outcome('USDC')]).toEqual(['OK', 'SPENDING_NOT_ALLOWED'])

  for (let i = 0; i < 6; i++) await grantSession(owner, { key: testKey(), expiresIn: '1d', spend })
  await grant({ spend: [{ token: 'USDC', limit: '100' }] })
  expect([await outcome(), await outcome('USDC')]).toEqual(['OK', 'OK'])
  net.advance({ seconds: 3601 })
  expect(await outcome()).toBe('RULE_EXPIRED')
  await changeGrant(owner, { ruleId, expiresIn: '1h', spend })
  expect(await outcome()).toBe('OK')
  await revokeSession(owner, { key })
  expect([await outcome(), (await listRules(agent)).length]).toEqual(['SIGNER_NOT_IN_RULE', 7])
})
