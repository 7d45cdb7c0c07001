import { expect, test } from 'vitest'
import {
  balanceOf,
  closing,
  codeOf,
  fundedAccount,
  fundedKey,
  grantedKey,
  proxyTo,
  startLocalnet,
  testKey,
  transfer,
  useLocalnet,
  XLM,
} from '#support'
import { callOnce, connectAgent } from './index.ts'

const net = await useLocalnet()
const owner = await fundedAccount(net, { signer: testKey() })

async function setUp() {
  const [options, { publicKey: shop }] = [await grantedKey(net, owner), fundedKey(net)]
  return {
    options,
    agent: await connectAgent(options),
    paying: (xlm) => transfer(net, owner.address, shop, xlm * XLM),
    received: async () => (await balanceOf(net, shop)) / XLM - 10_000n,
  }
}

test('a repeated id pays once, and another id pays again', async () => {
  const { agent, paying, received } = await setUp()
  expect(await callOnce(agent, 'order-1', paying(1n))).toMatchObject({
    status: 'sent',
    receipt: { hash: expect.any(String) },
  })
  expect(await callOnce(agent, 'order-1', paying(1n))).toEqual({ status: 'repeated' })
  expect(await callOnce(agent, 'order-2', paying(1n))).toMatchObject({
    status: 'sent',
    receipt: { hash: expect.any(String) },
  })
  expect(await received()).toBe(2n)
})

test('an id holds across a restart 23 hours later, even with no allowance left', async () => {
  const { agent, options, paying, received } = await setUp()
  await callOnce(agent, 'order', paying(10n))
  net.advance({ seconds: 23 * 3600 })
  expect(await callOnce(await connectAgent(options), 'order', paying(10n))).toEqual({
    status: 'repeated',
  })
  expect(await received()).toBe(10n)
})

test('an id is forgotten after two days', async () => {
  const { agent, paying, received } = await setUp()
  await callOnce(agent, 'order', paying(1n))
  net.advance({ seconds: 48 * 3600 })
  await callOnce(agent, 'order', paying(1n))
  expect(await received()).toBe(2n)
})

/** `callOnce` from a copy of its module, which shares no memory with the others, as in another process. */
const elsewhere = async (copy) => (await import(/* @vite-ignore */ `./once.ts?${copy}`)).callOnce
const statuses = (outcomes) => outcomes.map(({ status }) => status).sort()

test('of two calls at the same moment with one id, one is sent', async () => {
  const { agent, paying, received } = await setUp()
  const outcomes = await Promise.all([1, 2].map(() => callOnce(agent, 'order', paying(1n))))
  expect([statuses(outcomes), await received()]).toEqual([['repeated', 'sent'], 1n])
})

test('processes that race with one id pay once between them, and one of them is told `sent`', async () => {
  const { options, paying, received } = await setUp()
  const racers = await Promise.all(
    [undefined, undefined, fundedKey(net), fundedKey(net)].map(async (feePayer, i) => {
      const [agent, once] = [await connectAgent({ ...options, feePayer }), await elsewhere(i)]
      return () => once(agent, 'order', paying(1n))
    }),
  )
  const outcomes = await Promise.all(racers.map((race) => race()))
  expect(statuses(outcomes).filter((status) => status === 'sent')).toHaveLength(1)
  expect(await received()).toBe(1n)
})

test("a call that meets another process's in flight waits for it, and is not told that it failed", async () => {
  const slow = await closing(startLocalnet({ ledgerMs: 400 }))
  const account = await fundedAccount(slow, { signer: testKey() })
  const [options, { publicKey: shop }] = [await grantedKey(slow, account), fundedKey(slow)]
  const agents = [await connectAgent(options), await connectAgent(options)]
  const outcomes = await Promise.all(
    [callOnce, await elsewhere(0)].map((once, i) =>
      once(agents[i], 'order', transfer(slow, account.address, shop, XLM)),
    ),
  )
  expect([statuses(outcomes), await balanceOf(slow, shop)]).toEqual([
    ['landed', 'sent'],
    10_001n * XLM,
  ])
})

test('a call whose very bytes another process gave the relayer first is not `sent`', async () => {
  const { options, paying, received } = await setUp()
  async function second(url, init) {
    if (url.endsWith('/v1/relay')) await (await fetch(url, init)).text()
    return fetch(url, init)
  }
  const agent = await connectAgent({ ...options, fetch: second })
  expect([await callOnce(agent, 'order', paying(1n)), await received()]).toEqual([
    { status: 'landed' },
    1n,
  ])
})

test('a call whose answers are all lost is not taken for a repeat', async () => {
  const { options, paying, received } = await setUp()
  async function losing(url, init) {
    const answer = await fetch(url, init)
    return url.endsWith('/v1/relay') ? Promise.reject(new Error('lost')) : answer
  }
  const agent = await connectAgent({ ...options, fetch: losing })
  expect(await callOnce(agent, 'order', paying(1n))).toEqual({ status: 'landed' })
  expect(await received()).toBe(1n)
})

test("one agent's ids do not block another's", async () => {
  const [first, second] = [await setUp(), await setUp()]
  for (const { agent, paying } of [first, second]) await callOnce(agent, 'order', paying(1n))
  expect([await first.received(), await second.received()]).toEqual([1n, 1n])
})

test('a refusal leaves the id free', async () => {
  const { agent, paying, received } = await setUp()
  expect(await codeOf(callOnce(agent, 'order', paying(11n)))).toBe('LIMIT_EXCEEDED')
  await callOnce(agent, 'order', paying(10n))
  expect(await received()).toBe(10n)
})

test('a node that is down is an error, never "done already"', async () => {
  const [{ options, paying, received }, proxy] = [await setUp(), await proxyTo(net)]
  const agent = await connectAgent({ ...options, rpc: proxy.url })
  proxy.fault = () => 'drop'
  expect(await codeOf(callOnce(agent, 'order', paying(1n)))).toBe('NODE_UNAVAILABLE')
  proxy.fault = undefined
  await callOnce(agent, 'order', paying(1n))
  expect(await received()).toBe(1n)
})

test.each([undefined, '', ' ', {}])(
  'the id %o is refused, since every later call would pass for a repeat',
  async (id) => {
    const { agent, paying, received } = await setUp()
    expect([await codeOf(callOnce(agent, id, paying(1n))), await received()]).toEqual([
      'INVALID_INPUT',
      0n,
    ])
  },
)
