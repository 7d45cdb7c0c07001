import { InMemoryTransport } from '@modelcontextprotocol/client'
import { revokeSession } from '@starlatch/client'
import { asSigner } from '@starlatch/core'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import {
  balanceOf,
  contractWasm,
  fundedAccount,
  fundedKey,
  grantedKey,
  mcpAgent,
  mcpClient,
  memoRequired,
  testKey,
  useLocalnet,
  XLM,
} from '#support'
import { mcpServerFactory } from '../index.ts'

const net = await useLocalnet()
const owner = await fundedAccount(net, { signer: testKey() })
const splitter = net.deploy(contractWasm('splitter'))

/** An agent whose first request to the relayer is held up: `before` it is passed on, or `after`. */
async function setUp(when?, changes = {}) {
  const [reached, released] = [Promise.withResolvers(), Promise.withResolvers()]
  onTestFinished(() => released.resolve())
  let relays = 0
  async function holding(url, init) {
    if (!url.endsWith('/v1/relay') || relays++ > 0 || !when) return fetch(url, init)
    const answer = when === 'after' && (await fetch(url, init))
    reached.resolve()
    await released.promise
    return answer || fetch(url, init)
  }
  const calls = [{ contract: splitter, functions: ['split'] }]
  const options = { ...(await grantedKey(net, owner, { calls })), fetch: holding, ...changes }
  const [use, { publicKey: to }] = [await mcpAgent(options), fundedKey(net)]
  const splitTo = (to) => ({
    contract: splitter,
    method: 'split',
    args: { from: owner.address, token: net.contracts.nativeToken, to: [to], amount: String(XLM) },
  })
  return {
    use,
    options,
    splitTo,
    inputs: { pay: { token: 'XLM', to, amount: '1' }, call_contract: splitTo(to) },
    reached: reached.promise,
    release: released.resolve,
    received: async () => (await balanceOf(net, to)) / XLM - 10_000n,
    /** Asks, and cancels once the call is with the relayer. */
    async cancel(name, input) {
      const abort = new AbortController()
      const asking = use.client.callTool({ name, arguments: input }, { signal: abort.signal })
      await reached.promise
      abort.abort()
      await expect(asking).rejects.toThrow()
    },
  }
}

function moveClock(ms) {
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + ms, shouldAdvanceTime: true })
  onTestFinished(() => vi.useRealTimers())
}

describe.each(['pay', 'call_contract'])(
  'a cancelled %s, asked again with no requestId,',
  (name) => {
    test('pays once while the first is in flight', async () => {
      const { use, inputs, cancel, release, received } = await setUp('before')
      await cancel(name, inputs[name])
      const again = use(name, inputs[name])
      await use('preview', inputs[name])
      release()
      expect(await again).toMatchObject({ ok: true, repeated: true, hash: expect.any(String) })
      expect(await received()).toBe(1n)
    })

    test('pays once after the first has landed, and the next is a new payment', async () => {
      const { use, inputs, cancel, release, received } = await setUp('after')
      await cancel(name, inputs[name])
      release()
      await use('preview', inputs[name])
      expect(await use(name, inputs[name])).toMatchObject({
        repeated: true,
        note: expect.stringContaining('new requestId'),
      })
      expect(await received()).toBe(1n)
      expect([(await use(name, inputs[name])).repeated, await received()]).toEqual([false, 2n])
    })
  },
)

describe('a payment that is asked for again with no requestId is one payment', () => {
  test('if the cancelled one had a requestId', async () => {
    const { use, inputs, cancel, release, received } = await setUp('after')
    await cancel('pay', { ...inputs.pay, requestId: 'order' })
    release()
    expect([(await use('pay', inputs.pay)).repeated, await received()]).toEqual([true, 1n])
  })

  test('if the client gave up without a word', async () => {
    const { use, inputs, reached, release, received } = await setUp('before')
    const first = use('pay', inputs.pay)
    await reached
    moveClock(5000)
    const again = use('pay', inputs.pay)
    await use('preview', inputs.pay)
    release()
    expect([(await first).hash, await received()]).toEqual([(await again).hash, 1n])
  })

  test('if the tool ran out of time, which it says before the client would', async () => {
    const { use, inputs, release, received } = await setUp('after', { answerWithinMs: 1500 })
    expect(await use('pay', inputs.pay)).toMatchObject({
      code: 'TRANSACTION_UNCONFIRMED',
      note: expect.stringContaining('same arguments'),
    })
    release()
    await expect.poll(async () => (await use('pay', inputs.pay)).ok, { timeout: 30_000 }).toBe(true)
    expect(await received()).toBe(1n)
  })

  test('if the first ended unconfirmed and landed later, even with a refusal in between', async () => {
    let [relay, held] = ['swallow', undefined]
    async function unsure(url, init) {
      if (!url.endsWith('/v1/relay') || relay === 'work') return fetch(url, init)
      held ??= () => fetch(url, { ...init, signal: undefined })
      if (relay === 'swallow')
        return Response.json({ code: 'TRANSACTION_UNCONFIRMED', error: 'Queued.' }, { status: 504 })
      return Response.json({ code: 'BUDGET_EXCEEDED', error: 'No budget.' }, { status: 429 })
    }
    const { use, inputs, received } = await setUp(undefined, { fetch: unsure })
    expect((await use('pay', inputs.pay)).code).toBe('TRANSACTION_UNCONFIRMED')
    relay = 'refuse'
    const refused = await use('pay', inputs.pay)
    expect(refused.code).toBe('TRANSACTION_UNCONFIRMED')
    expect(JSON.stringify(refused)).toContain('BUDGET_EXCEEDED')
    relay = 'work'
    await held()
    expect([(await use('pay', inputs.pay)).repeated, await received()]).toEqual([true, 1n])
  })

  test('if the cancellation crossed the answer on its way', async () => {
    const { options, inputs, received } = await setUp()
    const [near, far] = InMemoryTransport.createLinkedPair()
    await mcpServerFactory(options)().connect(far)
    const use = await mcpClient(near)
    const sending = vi.spyOn(near, 'send')
    await use('pay', inputs.pay)
    const params = { requestId: sending.mock.lastCall[0].id }
    await near.send({ jsonrpc: '2.0', method: 'notifications/cancelled', params })
    expect([(await use('pay', inputs.pay)).repeated, await received()]).toEqual([true, 1n])
  })

  test('if the server was started anew with the same memory, for half a day', async () => {
    const memory = new Map()
    const { options, inputs, cancel, release, received } = await setUp('after', { memory })
    await cancel('pay', inputs.pay)
    release()
    const restarted = () => mcpAgent({ ...options, memory: new Map(memory) })
    expect([(await (await restarted())('pay', inputs.pay)).repeated, await received()]).toEqual([
      true,
      1n,
    ])
    for (const [key, text] of memory)
      memory.set(key, text.replace(/"at":\d+/, `"at":${Date.now() - 13 * 3_600_000}`))
    expect([(await (await restarted())('pay', inputs.pay)).repeated, await received()]).toEqual([
      false,
      2n,
    ])
  })
})

test.each(['the same process', 'a new one'])(
  'a payment that was made is not called refused once the grant is gone, in %s',
  async (where) => {
    const memory = new Map()
    const { use, options, inputs, cancel, release, received } = await setUp('after', { memory })
    await cancel('pay', inputs.pay)
    release()
    await revokeSession(owner, { key: asSigner(options.signer) })
    const again = where === 'a new one' ? await mcpAgent(options) : use
    expect([(await again('pay', inputs.pay)).repeated, await received()]).toEqual([true, 1n])
    expect((await again('pay', inputs.pay)).code).toBe('SIGNER_NOT_IN_RULE')
  },
)

test('two equal payments whose results were delivered are two, and leave nothing to remember', async () => {
  const memory = new Map()
  const { use, inputs, received } = await setUp(undefined, { memory })
  for (const amount of ['1', '1', '99']) await use('pay', { ...inputs.pay, amount })
  expect([await received(), memory.size]).toEqual([2n, 0])
})

test('a new requestId pays again after a cancelled payment', async () => {
  const { use, inputs, cancel, received } = await setUp('after')
  await cancel('pay', inputs.pay)
  await use('pay', { ...inputs.pay, requestId: 'a second one' })
  expect(await received()).toBe(2n)
})

test('a model is told of a recipient that needs a memo, and has no way past that', async () => {
  const [{ use, inputs, splitTo }, to] = [await setUp(), await memoRequired(net)]
  const payment = { ...inputs.pay, to }
  for (const [name, input] of [
    ['preview', payment],
    ['pay', payment],
    ['call_contract', splitTo(to)],
  ])
    expect((await use(name, input)).code).toBe('MEMO_REQUIRED')
  expect((await use('pay', { ...payment, unsafe: true })).ok).toBe(false)
  expect(await balanceOf(net, to)).toBeLessThan(10_000n * XLM)
})
