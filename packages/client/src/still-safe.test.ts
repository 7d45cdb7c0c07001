// Two tabs share no memory, and the second one's node has not seen what the first has just done.

import { sc } from '@starlatch/core'
import { httpRpc } from '@starlatch/rpc'
import { describe, expect, test } from 'vitest'
import {
  codeOf,
  contractWasm,
  fundedAccount,
  fundedKey,
  proxyTo,
  testKey,
  useLocalnet,
} from '#support'
import {
  addAdmin,
  attachPlugin,
  changeGrant,
  connectAccount,
  createAccount,
  createClient,
  createRequest,
  grantSession,
  listRules,
  pay,
  removeRule,
  revokeSession,
  signCall,
  signRequest,
  submitRequest,
} from './index.ts'

const net = await useLocalnet({ rough: { lag: 2 }, ledgerMs: 400 })
const spend = [{ token: 'XLM', limit: '10' }]

/** A client whose every answer comes from the node that is furthest behind. */
async function laggingTab() {
  const proxy = await proxyTo(net)
  const oldest = async ({ method, params, forward }) => {
    if (method === 'sendTransaction') return forward()
    const replies = await Promise.all(
      Array.from({ length: 12 }, () => net.rpc.request(method, params)),
    )
    return replies.toSorted((a, b) => a.latestLedger - b.latestLedger)[0]
  }
  proxy.fault = oldest
  const { networkPassphrase, contracts } = net
  const rpc = httpRpc(proxy.url)
  const client = await createClient({ rpc, networkPassphrase, contracts, feePayer: fundedKey(net) })
  return { client, proxy, oldest }
}

async function withTwoAdmins() {
  const [first, second] = [await fundedAccount(net, { signer: testKey() }), testKey()]
  await addAdmin(first, { key: second })
  net.catchUp()
  return { first, second }
}
const ruleIds = async (account) => (await listRules(account)).map(({ ruleId }) => ruleId)
const removing = ({ address }, id) => ({
  contract: address,
  method: 'remove_context_rule',
  args: [sc.u32(id)],
})

describe('the last admin stays when another tab has just removed the other one', () => {
  test.each([
    ['by removeRule', (account) => removeRule(account, { ruleId: 0 })],
    ['by a bare call', (account) => signCall(account, removing(account, 0))],
    [
      'by signing a request',
      async (account) => signRequest(account, await createRequest(account, removing(account, 0))),
    ],
  ])('%s', async (_, removeFirst) => {
    const [{ first }, { client }] = [await withTwoAdmins(), await laggingTab()]
    await removeRule(first, { ruleId: 1 })
    expect(await codeOf(removeFirst({ ...first, client }))).toBe('UNSAFE_CHANGE')
    expect(await ruleIds(first)).toEqual([0])
  })

  test('by sending a request that was signed before', async () => {
    const [{ first }, { client }] = [await withTwoAdmins(), await laggingTab()]
    const request = await signRequest(first, await createRequest(first, removing(first, 0)))
    await removeRule(first, { ruleId: 1 })
    expect(await codeOf(submitRequest(client, request))).toBe('UNSAFE_CHANGE')
  })

  test("while this tab's prompt was open", async () => {
    const [{ first }, { client }] = [await withTwoAdmins(), await laggingTab()]
    const review = () => removeRule(first, { ruleId: 1 }).then(() => true)
    expect(await codeOf(removeRule({ ...first, client, review }, { ruleId: 0 }))).toBe(
      'UNSAFE_CHANGE',
    )
    expect(await ruleIds(first)).toEqual([0])
  })
})

test.each([
  ['between the removal of a rule and that of its recovery', 'activity-hook', undefined, 2],
  ['while a rule whose plugin blocks its removal is ended', 'hostile-plugin', sc.symbol('spin'), 1],
])('an admin stays when another tab removes the other one %s', async (_, name, params, prompt) => {
  const { first, second } = await withTwoAdmins()
  await attachPlugin(first, { ruleId: 0, contract: net.deploy(contractWasm(name)), params })
  let prompts = 0
  async function review() {
    if (++prompts === prompt) await removeRule({ ...first, signers: [second] }, { ruleId: 1 })
    return true
  }
  expect(await codeOf(removeRule({ ...first, review }, { ruleId: 0 }))).toBe('UNSAFE_CHANGE')
  await addAdmin(first, { key: testKey() })
  expect(await ruleIds(first)).toEqual(expect.arrayContaining([2, 3]))
})

test('an admin that another tab has just added lets the old one go', async () => {
  const [first, { client }] = [await fundedAccount(net, { signer: testKey() }), await laggingTab()]
  await addAdmin(first, { key: testKey() })
  await removeRule({ ...first, client }, { ruleId: 0 })
  expect(await ruleIds({ ...first, client })).toEqual([1])
})

describe('without evidence that its state is recent, an admin is not removed:', () => {
  test('the node stays at one ledger', async () => {
    const [{ first }, { client, proxy }] = [await withTwoAdmins(), await laggingTab()]
    const { latestLedger } = await net.rpc.request('getHealth')
    proxy.fault = async ({ forward }) => ({ ...(await forward()), latestLedger })
    await expect(removeRule({ ...first, client }, { ruleId: 1 })).rejects.toThrow(
      /not known to be recent/,
    )
    expect(proxy.calls).not.toContain('sendTransaction')
  })

  test('its ledgers are twenty minutes old by the clock, though a session is still revoked', async () => {
    const [{ first }, { client, proxy }] = [await withTwoAdmins(), await laggingTab()]
    const key = testKey()
    await grantSession(first, { key, expiresIn: '1d', spend })
    net.catchUp()
    proxy.fault = async ({ forward }) => ({
      ...(await forward()),
      latestLedgerCloseTime: String(Math.floor(Date.now() / 1000) - 1200),
    })
    await expect(removeRule({ ...first, client }, { ruleId: 1 })).rejects.toThrow(
      /20 minutes, by this device's clock/,
    )
    await revokeSession({ ...first, client }, { key })
    expect(await ruleIds({ ...first, client })).toEqual([0, 1])
  })
})

describe('no key is left alive that another tab has just granted', () => {
  test.each([
    ['its only session', []],
    ['a second session', [{ login: ['shop.example'] }]],
  ])('%s', async (_, earlier) => {
    const [owner, key, { client }] = [
      await fundedAccount(net, { signer: testKey() }),
      testKey(),
      await laggingTab(),
    ]
    for (const terms of earlier) await grantSession(owner, { key, expiresIn: '1d', ...terms })
    net.catchUp()
    await grantSession(owner, { key, expiresIn: '1d', spend })
    await revokeSession({ ...owner, client }, { key })
    expect(await ruleIds({ ...owner, client })).toEqual([0])
    expect(await codeOf(revokeSession({ ...owner, client }, { key }))).toBe('RULE_NOT_FOUND')
  })

  test('nor one whose other session that tab revokes at the same moment', async () => {
    const [owner, key] = [await fundedAccount(net, { signer: testKey() }), testKey()]
    const { ruleId } = await grantSession(owner, { key, expiresIn: '1d', spend })
    await grantSession(owner, { key, expiresIn: '1d', login: ['shop.example'] })
    let elsewhere = null
    const review = () => {
      elsewhere ??= removeRule(owner, { ruleId })
      return elsewhere.then(() => true)
    }
    await revokeSession({ ...owner, review }, { key })
    expect(await ruleIds(owner)).toEqual([0])
  })

  test('nor is an end that it has just brought forward put back', async () => {
    const [owner, { client }] = [
      await fundedAccount(net, { signer: testKey() }),
      await laggingTab(),
    ]
    const { ruleId } = await grantSession(owner, { key: testKey(), expiresIn: '7d', spend })
    const review = () => changeGrant(owner, { ruleId, expiresIn: '1h', spend }).then(() => true)
    const tab = { ...owner, client }
    expect(await codeOf(changeGrant({ ...tab, review }, { ruleId, spend }))).toBe('UNSAFE_CHANGE')
    await changeGrant(tab, { ruleId, spend })
    expect((await listRules(tab))[1].secondsLeft).toBeLessThanOrEqual(3600)
  })
})

test('an account and money that another process has just made are not called missing', async () => {
  const [signer, to, { client }] = [testKey(), fundedKey(net).publicKey, await laggingTab()]
  const { address } = await createAccount(net.client, { signer })
  const account = await connectAccount(client, { address, signers: [signer] })
  net.fund(address)
  expect(await codeOf(pay(account, { token: 'XLM', to, amount: '9000' }))).toBe('OK')
  expect(await codeOf(pay(account, { token: 'XLM', to, amount: '9000' }))).toBe(
    'INSUFFICIENT_BALANCE',
  )
})
