import { Operation } from '@stellar/stellar-sdk'
import { afterEach, expect, test, vi } from 'vitest'
import { closing, fundedKey, rawChain, startLocalnet } from '#support'

afterEach(() => vi.useRealTimers())

/** The status of each of so many calls in a row. */
const statuses = ({ ask }, count) =>
  Promise.all(
    Array.from({ length: count }, () =>
      ask('getHealth').then(
        () => 200,
        ({ status }) => status,
      ),
    ),
  )

test('a rate limit lets so many calls through each second, and says how long to wait', async () => {
  vi.useFakeTimers({ toFake: ['performance'] })
  const raw = await rawChain({ rough: { throttle: { perSecond: 3 } } })
  expect(await statuses(raw, 4)).toEqual([200, 200, 200, 429])
  await expect(raw.ask('getHealth')).rejects.toMatchObject({ status: 429, retryAfter: 1 })
  expect(await raw.ask('localnet_snapshot')).toEqual({ id: 1 })
  vi.advanceTimersByTime(340)
  expect(await statuses(raw, 2)).toEqual([200, 429])
  vi.advanceTimersByTime(60_000)
  expect(await statuses(raw, 4)).toEqual([200, 200, 200, 429])
})

test('from a seed, a few calls fail, and a burst refuses all for a second', async () => {
  vi.useFakeTimers({ toFake: ['performance'] })
  const run = async (seed) => {
    const raw = await rawChain({ rough: { throttle: true }, seed })
    const seconds = []
    for (let second = 0; second < 40; second++) {
      seconds.push((await statuses(raw, 20)).join(' '))
      vi.advanceTimersByTime(1000)
    }
    return seconds
  }
  const seconds = await run(7)
  for (const second of seconds) expect(second).not.toMatch(/429 (200|50)/)
  const all = seconds.join(' ').split(' ')
  expect(new Set(all)).toEqual(new Set(['200', '429', '502', '503']))
  expect(all.filter((status) => status === '200').length / all.length).toBeGreaterThan(0.8)
  expect(await run(7)).toEqual(seconds)
  expect(await run(8)).not.toEqual(seconds)
})

test('a transaction lands after a 502, and not after a 503', async () => {
  const raw = await rawChain({ rough: { throttle: { failures: 0.6 } } })
  const key = fundedKey(raw.net)
  const sequence = () => raw.account(key).then(({ seqNum }) => seqNum, sequence)
  const landed = new Set()
  for (let i = 0; i < 20; i++) {
    const before = await sequence()
    const note = Operation.manageData({ name: 'a', value: String(i) }).body
    const envelope = await raw.transaction(key, note, { sequence: before + 1n })
    const { status } = await raw.send(envelope).catch((error) => error)
    landed.add(`${status} ${(await sequence()) - before}`)
  }
  expect(landed).toEqual(new Set(['PENDING 1', '502 1', '503 0']))
})

test('over HTTP the refusals are real statuses, and the start meets none of them', async () => {
  const call = { jsonrpc: '2.0', id: 1, method: 'getHealth' }
  const post = ({ rpcUrl }, body) => fetch(rpcUrl, { method: 'POST', body: JSON.stringify(body) })
  const busy = await closing(startLocalnet({ rough: { throttle: { bursts: 1 } } }))
  const refusal = await post(busy, call)
  expect([refusal.status, await refusal.json()]).toEqual([429, { message: expect.any(String) }])
  expect(Object.fromEntries(refusal.headers)).toMatchObject({
    'retry-after': '1',
    'access-control-expose-headers': 'retry-after',
  })
  expect(await (await post(busy, [call])).json()).toMatchObject([{ id: 1, error: { code: 429 } }])
  expect((await fetch(`${busy.friendbotUrl}?addr=${busy.contracts.factory}`)).status).toBe(200)

  const broken = await closing(startLocalnet({ rough: { throttle: { failures: 1 } } }))
  const failure = await post(broken, call)
  expect(await failure.text()).toMatch(`<h1>${failure.status} `)
  expect([502, 503]).toContain(failure.status)
})
