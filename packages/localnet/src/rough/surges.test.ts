import { callToHostFunction } from '@starlatch/core'
import { invokeOperation } from '@starlatch/rpc'
import { Operation } from '@stellar/stellar-sdk'
import { afterAll, expect, test, vi } from 'vitest'
import { codeOf, contractWasm, fundedKey, rawChain, testKey, transfer, XLM } from '#support'
import { seededSurges } from './surges.ts'

vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] })
afterAll(() => vi.useRealTimers())

const note = Operation.manageData({ name: 'a', value: 'b' }).body

async function surging(surge, options = { ledgerMs: 5000 }) {
  const raw = await rawChain(options)
  const key = fundedKey(raw.net)
  raw.net.surge(surge)
  return { ...raw, key, bidding: (fee) => raw.transaction(key, note, { fee }) }
}

test('a low bid is refused with the fee that is needed, and a high one pays only the price', async () => {
  const { net, key, bidding, send, tick, outcome, account } = await surging({ fee: 5000 })
  const low = await bidding(4999)
  expect(await send(low)).toMatchObject({ status: 'ERROR', code: 'txInsufficientFee', fee: 5000n })
  net.surge({ fee: 3000 })
  expect((await send(low)).status).toBe('TRY_AGAIN_LATER')

  const sent = await send(await bidding(90_000))
  tick()
  expect(await outcome(sent)).toMatchObject({ status: 'SUCCESS', fee: 3000n })
  expect((await account(key)).balance).toBe(10_000n * XLM - 3000n)
})

test('a contract call pays the price beside its resources, and twice that in a fee bump', async () => {
  const raw = await surging({ fee: 100 }, {})
  const { net, key } = raw
  const func = callToHostFunction(transfer(net, key.publicKey, fundedKey(net).publicKey, 1n))
  const { data, auth } = await raw.simulate(key, invokeOperation(func))
  const call = (fee) => raw.transaction(key, invokeOperation(func, auth), { data, fee })
  const feeOf = async (envelope) => (await raw.outcome(await raw.send(envelope))).fee
  const resourceFee = Number(data.resourceFee)
  const calm = await feeOf(await call(resourceFee + 50_000))

  await raw.ask('localnet_surge', { fee: 7000 })
  expect(await feeOf(await call(resourceFee + 50_000))).toBe(calm - 100n + 7000n)
  const bumped = async (bid) => raw.bump(key, await call(0), resourceFee + bid)
  expect((await raw.send(await bumped(13_999))).fee).toBe(data.resourceFee + 14_000n)
  expect(await feeOf(await bumped(50_000))).toBe(calm - 100n + 14_000n)
})

test('a held bid lands if the surge ends within four ledgers', async () => {
  const { bidding, send, tick, outcome } = await surging({ fee: 5000, ledgers: 3, lowBids: 'held' })
  const sent = await send(await bidding(200))
  tick(3)
  expect([sent.status, (await outcome(sent)).status]).toEqual(['PENDING', 'NOT_FOUND'])
  tick()
  expect(await outcome(sent)).toMatchObject({ status: 'SUCCESS', fee: 100n })
})

test('a held bid is dropped after four ledgers, and banned for ten', async () => {
  const { bidding, send, tick } = await surging({ fee: 5000, ledgers: 4, lowBids: 'held' })
  const low = await bidding(200)
  const statuses = []
  for (const ledgers of [0, 3, 1, 9, 1]) {
    tick(ledgers)
    statuses.push((await send(low)).status)
  }
  expect(statuses).toEqual([
    'PENDING',
    'DUPLICATE',
    'TRY_AGAIN_LATER',
    'TRY_AGAIN_LATER',
    'PENDING',
  ])
})

test('only a fee bump of ten times the bid replaces a held one', async () => {
  const raw = await surging({ fee: 1500, lowBids: 'held' })
  const low = await raw.bidding(200)
  const sent = await raw.send(low)
  expect((await raw.send(await raw.bidding(90_000))).status).toBe('TRY_AGAIN_LATER')
  expect(await raw.send(await raw.bump(raw.key, low, 3999))).toMatchObject({
    code: 'txInsufficientFee',
    fee: 4000n,
  })
  expect((await raw.send(await raw.bump(raw.key, low, 4000))).status).toBe('PENDING')
  raw.tick()
  expect(await raw.outcome(sent)).toMatchObject({ status: 'SUCCESS', fee: 3000n })
})

test('a payer must be able to pay for all that it has waiting', async () => {
  const raw = await surging({ fee: 100 })
  const [one, other] = [fundedKey(raw.net), fundedKey(raw.net)]
  const paidFor = async (source, xlm) =>
    raw.send(await raw.bump(raw.key, await raw.transaction(source, note), xlm * XLM))
  expect((await paidFor(one, 6000n)).status).toBe('PENDING')
  expect((await paidFor(other, 6000n)).code).toBe('txInsufficientBalance')
  expect((await paidFor(other, 3000n)).status).toBe('PENDING')
})

test('a new surge shows only at the top of the fee statistics, and leaves them after 50 ledgers', async () => {
  const { net, ask, tick } = await rawChain({ ledgerMs: 5000 })
  tick(50)
  net.surge({ fee: 9000, ledgers: 2 })
  tick(2)
  expect(await ask('getFeeStats')).toMatchObject({
    sorobanInclusionFee: { mode: '100', p95: '100', p99: '9000', max: '9000', ledgerCount: 50 },
    inclusionFee: { p80: '100', p90: '9000', ledgerCount: 10 },
  })
  tick(49)
  expect((await ask('getFeeStats')).sorobanInclusionFee.max).toBe('9000')
  tick()
  expect((await ask('getFeeStats')).sorobanInclusionFee.max).toBe('100')
})

test("the localnet's own payer gets through a surge, and a revert takes the surge back", async () => {
  const { net, ask, outcome } = await rawChain()
  const snapshot = net.snapshot()
  net.surge({ fee: 100_000 })
  expect((await outcome({ hash: net.fund(testKey().publicKey) })).fee).toBeGreaterThan(100_000n)
  expect(net.deploy(contractWasm('splitter'))).toMatch(/^C/)
  net.revert(snapshot)
  net.fund(testKey().publicKey)
  expect((await ask('getFeeStats')).inclusionFee.max).toBe('100')
})

test.each([{}, { fee: 99 }, { fee: 200.5 }, { fee: 200, ledgers: -1 }, { fee: 200, leders: 1 }])(
  'the surge %j is refused',
  async (surge) => {
    const { net } = await rawChain()
    expect(await codeOf(() => net.surge(surge))).toBe('INVALID_INPUT')
  },
)

test('a seed gives each period one surge, of 10 to 1,000 times the base fee', async () => {
  const feesOf = (seed, period) =>
    Array.from({ length: 60 }, (_, i) => seededSurges(seed, 60)(period * 60 + i).fee)
  for (let period = 0; period < 50; period++) {
    const fees = feesOf(7, period)
    expect(fees.map((fee) => (fee > 100 ? '#' : '.')).join('')).toMatch(/^\.*#{4,12}\.*$/)
    expect(Math.max(...fees)).toSatisfy((fee) => fee >= 1000 && fee <= 100_000)
  }
  expect(feesOf(8, 1)).not.toEqual(feesOf(7, 1))

  const { ask, tick } = await rawChain({ rough: { surge: true }, seed: 7 })
  tick(119 - (await ask('getHealth')).latestLedger)
  const highest = Math.max(...feesOf(7, 1).slice(10))
  expect((await ask('getFeeStats')).sorobanInclusionFee.max).toBe(String(highest))
})
