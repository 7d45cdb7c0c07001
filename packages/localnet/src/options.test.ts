import { expect, test } from 'vitest'
import { conditionsOf } from './options.ts'

test('rough turns on every condition, or those that are named', () => {
  const off = { lag: 0, throttle: undefined, surge: undefined, simulateInLatest: false }
  expect(conditionsOf({ rough: true })).toMatchObject({
    ledgerMs: 5000,
    lag: 2,
    throttle: { bursts: 0.01 },
    surge: { every: 60 },
    simulateInLatest: true,
  })
  expect(conditionsOf({ rough: false })).toMatchObject({ ...off, ledgerMs: 0 })
  expect(conditionsOf({ rough: { lag: 1 }, ledgerMs: 300 })).toMatchObject({
    ...off,
    lag: 1,
    ledgerMs: 300,
  })
  const throttle = { perSecond: 5 }
  expect(conditionsOf({ rough: { throttle } })).toMatchObject({ ...off, throttle, ledgerMs: 0 })
})

test.each([
  [{ rough: { lagg: true } }, 'no rough condition "lagg". There are lag, throttle'],
  [{ price: 'mainnet' }, 'no localnet option "price"'],
  [{ lag: true }, 'It is `rough.lag`'],
  [{ rough: { toString: true } }, 'no rough condition'],
  [{ rough: 'lag' }, '`rough` must be'],
  [{ rough: ['lag'] }, '`rough` must be'],
  [{ rough: { lag: -1 } }, '`rough.lag` must be'],
  [{ rough: { throttle: { perMinute: 5 } } }, '`rough.throttle` must be'],
  [{ rough: { throttle: { failures: 20 } } }, '`rough.throttle` must be'],
  [{ rough: { surge: { every: 2 } } }, '`rough.surge` must be'],
  [{ rough: true, ledgerMs: 0 }, 'need a `ledgerMs` above 0'],
  [{ ledgerMs: 2 ** 31 }, '`ledgerMs` must be'],
  [{ seed: 0.5 }, '`seed` must be'],
  [{ prices: 'pubnet' }, '`prices` must be'],
])('%j is refused', (options, words) => {
  expect(() => conditionsOf(options)).toThrow(
    expect.objectContaining({ code: 'INVALID_INPUT', message: expect.stringContaining(words) }),
  )
})

test("an object that also holds a program's own settings still serves", () => {
  expect(conditionsOf({ ledgerMs: 300, verbose: true }).ledgerMs).toBe(300)
})
