// A webhook stops when the admin who made it is removed.
import {
  addAdmin,
  call,
  grantSession,
  pauseGrant,
  pay,
  removeRule,
  replaceAdmin,
  signIn,
  signUnchecked,
} from '@starlatch/client'
import { ruleSignerToScVal, sc } from '@starlatch/core'
import { readSnapshot } from '@starlatch/rpc'
import { expect, test } from 'vitest'
import {
  addRule,
  bearer,
  caughtUp,
  closing,
  firstGeneration,
  fundedAccount,
  http,
  latestLedger,
  listed,
  OPERATOR_TOKEN,
  proxyTo,
  relay,
  serverOn,
  startLocalnet,
  testKey,
  threshold,
  transfer,
  unknownBuild,
  useLocalnet,
  webhookReceiver,
  XLM,
} from '#support'

const shared = await useLocalnet()
const eventually = (look) => expect.poll(() => look(), { timeout: 30_000 })

/** An account with a second admin, who has a webhook. So have its owner and the operator. */
async function setUp({ net = shared, options = {}, rule = async () => ({}) } = {}) {
  const [owner, key] = [await fundedAccount(net, { signer: testKey() }), testKey()]
  const ruleId = await addRule(net, owner, { signers: [key], ...(await rule(key)) })
  const webhooks = { allowPrivate: true, retrySeconds: Array(500).fill(0.1) }
  const server = await serverOn(net, { webhooks, relayer: { channels: 1 }, ...options })
  const api = (token, body?, path = '') =>
    http(`${server.url}/v1/webhooks${path}`, body, bearer(token))

  async function subscribe(token) {
    const receiver = await webhookReceiver()
    const types = ['payment.made', 'payment.refused']
    const { id } = await api(token, { url: receiver.url, account: owner.address, types })
    const shown = async (as = OPERATOR_TOKEN) =>
      (await api(as)).webhooks.find((webhook) => webhook.id === id)
    const amounts = () => [...new Set(receiver.received.map(({ data }) => data.amount))]
    return { id, token, receiver, shown, amounts }
  }
  const tokenOf = async (signers) => (await signIn({ ...owner, signers }, server)).token
  const theirs = await subscribe(await tokenOf([key]))
  const others = [await subscribe(await tokenOf(owner.signers)), await subscribe(OPERATOR_TOKEN)]
  const shop = net.contracts.factory

  return {
    ...{ net, server, owner, key, ruleId, api, theirs, others },
    manage: (method, ...args) =>
      call(owner, { contract: owner.address, method, args, unsafe: true }),
    pay: (amount) => pay(owner, { token: 'XLM', to: shop, amount }),
    refuse: async () =>
      relay(
        server,
        await signUnchecked(owner, transfer(net, owner.address, shop, 99_999n * XLM), [0]),
      ),
    /** The others get the amount, and the second admin's webhook stops without it. */
    async expectStoppedBefore(amount) {
      for (const { amounts } of others) await eventually(amounts).toContain(amount)
      await eventually(theirs.shown).toMatchObject({ stopped: { reason: 'maker-removed' } })
      expect(theirs.amounts()).not.toContain(amount)
      for (const { shown } of others) expect((await shown()).stopped).toBeNull()
    },
  }
}

const removeIt = ({ owner, ruleId }) => removeRule(owner, { ruleId })
async function takeOff({ net, owner, ruleId, manage }) {
  const { rules } = await readSnapshot(net, owner.address, { ruleIds: [ruleId] })
  await manage('remove_signer', sc.u32(ruleId), sc.u32(rules[0].signerIds[0]))
}
const withAnother = async (key) => ({
  signers: [key, testKey()],
  policies: [threshold(shared, 1)],
})

test.each([
  ['their rule is removed', undefined, removeIt],
  ['their key is taken off a rule that stays', withAnother, takeOff],
  [
    'their key is no longer enough for any rule',
    withAnother,
    async ({ net, owner, ruleId, key }) => {
      await addRule(net, owner, { signers: [testKey(), key], policies: [threshold(net, 2)] })
      await removeRule(owner, { ruleId })
    },
  ],
  [
    'their rule expires',
    async () => ({ validUntil: (await latestLedger(shared)) + 50 }),
    ({ net }) => net.advance({ ledgers: 50 }),
  ],
  [
    'all that is left to them is a session',
    undefined,
    async ({ net, owner, ruleId, key }) => {
      await addRule(net, owner, { contract: net.contracts.nativeToken, signers: [key] })
      await removeRule(owner, { ruleId })
    },
  ],
  [
    'their rule is put under code that nobody knows',
    undefined,
    ({ net, ruleId, manage }) => {
      const plugin = net.deploy(unknownBuild('threshold-policy'))
      const [, terms] = threshold(net, 1)
      return manage('add_policy', sc.u32(ruleId), sc.address(plugin), terms)
    },
  ],
])('a webhook stops when %s', async (_, rule, remove) => {
  const world = await setUp({ rule })
  await world.pay('1')
  await eventually(world.theirs.amounts).toEqual(['1'])
  await remove(world)
  await world.pay('2')
  await world.expectStoppedBefore('2')
})

test('it goes on when a grant is moved and paused, and is told of both', async () => {
  const { owner, api, theirs } = await setUp()
  const receiver = await webhookReceiver()
  await api(theirs.token, { url: receiver.url, types: ['grant.changed', 'grant.revoked'] })
  const terms = { key: testKey(), expiresIn: '1d', login: ['example.com'] }
  await pauseGrant(owner, await grantSession(firstGeneration(owner), terms))
  const changes = () => receiver.received.map(({ data }) => data.change).sort()
  await eventually(changes).toEqual(['moved', 'paused'])
  expect(await theirs.shown(theirs.token)).toMatchObject({ stopped: null })
})

test('it goes on when its maker moves to another admin rule, and when others come and go', async () => {
  const { owner, key, ruleId, theirs, pay } = await setUp()
  await replaceAdmin(owner, { ruleId, keys: [key, testKey()], threshold: 1 })
  await removeRule(owner, await addAdmin(owner, { key: testKey() }))
  await pay('1')
  await eventually(theirs.amounts).toEqual(['1'])
  expect(await theirs.shown()).toMatchObject({ madeBy: 'admin', stopped: null })
})

test('it stops if its maker was out while the server was down, though they are back', async () => {
  const world = await setUp()
  await world.server.stop()
  await removeIt(world)
  await world.pay('2')
  await addAdmin(world.owner, { key: world.key })
  await world.server.start()
  await world.expectStoppedBefore('2')
})

test('it stops if its maker was off the rule for a while', async () => {
  const world = await setUp({ rule: withAnother })
  const { net, server, ruleId, key, manage } = world
  await server.stop()
  await takeOff(world)
  await world.pay('2')
  await manage('add_signer', sc.u32(ruleId), ruleSignerToScVal(listed(net, key)))
  await server.start()
  await world.expectStoppedBefore('2')
})

test('it stops for a removal in ledgers that the node has dropped', async () => {
  const world = await setUp({ net: await closing(startLocalnet()) })
  await world.server.stop()
  await removeIt(world)
  world.net.advance({ ledgers: 121_000 })
  await world.server.start()
  await eventually(world.theirs.shown).toMatchObject({ stopped: { reason: 'maker-removed' } })
})

test('with the index off it gets refusals until the removal, and none after', async () => {
  const world = await setUp()
  const { server, theirs, others } = world
  await server.stop()
  server.settings.index = false
  await server.start()
  await world.refuse()
  await eventually(() => theirs.receiver.received.length).toBe(1)
  await removeIt(world)
  await world.refuse()
  await eventually(theirs.shown).toMatchObject({ stopped: { reason: 'maker-removed' } })
  await eventually(() => others[0].receiver.received.length).toBe(2)
  expect(theirs.receiver.received).toHaveLength(1)
})

test('a stopped webhook drops its queue, is listed at once, and gives its place to a new one', async () => {
  const world = await setUp()
  const { api, theirs, others } = world
  const [{ token, receiver }] = others
  theirs.receiver.status = 500
  await world.pay('1')
  const failures = async () => (await api(token, undefined, `/${theirs.id}/failures`)).failures
  await eventually(failures).toHaveLength(1)
  for (let count = 3; count < 10; count++) await api(token, { url: receiver.url })
  expect((await api(token, { url: receiver.url })).http).toBe(400)

  await removeIt(world)
  expect((await theirs.shown(token)).stopped).toEqual({
    reason: 'maker-removed',
    time: expect.stringMatching(/Z$/),
  })
  expect([await failures(), (await api(token, {}, `/${theirs.id}/retry`)).retried]).toEqual([[], 0])
  expect((await api(token, { url: receiver.url })).http).toBe(200)
  expect([await theirs.shown(), (await api(token)).webhooks.length]).toEqual([undefined, 10])
})

test('while the chain cannot be read, a new delivery waits and an older one is still tried', async () => {
  const proxy = await proxyTo(shared)
  let ahead = 0
  const options = { rpc: proxy.url, now: () => Date.now() + ahead }
  const { server, owner, theirs, others, pay } = await setUp({ options })
  theirs.receiver.status = 500
  await pay('1')
  await eventually(theirs.amounts).toEqual(['1'])
  await caughtUp(server)

  // The index knows the account by now, and needs none of its entries.
  const account = Buffer.from(sc.address(owner.address).toXdr()).subarray(-32)
  const isOfAccount = (key) => Buffer.from(key, 'base64').includes(account)
  proxy.fault = ({ params, forward }) =>
    params?.keys?.some(isOfAccount) ? new Response('', { status: 403 }) : forward()
  await pay('2')
  await eventually(others[1].amounts).toContain('2')
  const tries = theirs.receiver.received.length
  await eventually(() => theirs.receiver.received.length).toBeGreaterThan(tries + 1)
  expect(theirs.amounts()).toEqual(['1'])

  proxy.fault = undefined
  ahead = 60_000
  await eventually(theirs.amounts).toEqual(['1', '2'])
})

test('on the rough localnet, nothing reaches a removed admin through a node that lags', async () => {
  const net = await closing(startLocalnet({ rough: true, seed: 4, ledgerMs: 250 }))
  const world = await setUp({ net })
  await world.pay('1')
  await eventually(world.theirs.amounts).toEqual(['1'])
  await removeIt(world)
  await Promise.all([world.refuse(), world.pay('2')])
  await world.expectStoppedBefore('2')
  expect(world.theirs.amounts()).toEqual(['1'])
})
