import { expect, onTestFinished, test, vi } from 'vitest'
import { closing, keptLog, loginServer, serverOn, startLocalnet, useLocalnet } from '#support'

const net = await useLocalnet()

async function warningsOf(start, options) {
  const { logger, logged } = keptLog()
  await start(net, { logger, ...options })
  return logged.map(({ message }) => message)
}

test.each([
  [{ relayer: { dailyBudgt: '1' } }, '`relayer.dailyBudgt` (did you mean `relayer.dailyBudget`?)'],
  [{ approve: () => false }, '`approve` (did you mean `relayer.approve`?)'],
  [{ trusted_proxies: 1 }, '`trusted_proxies` (did you mean `trustedProxies`?)'],
  [
    { rateLimits: { check: 1 }, webhooks: { secret: 'hunter2' } },
    '`rateLimits.check`, `webhooks.secret`',
  ],
  [{ constructor: 1, 'a\nb': 1 }, '`constructor`, `a\\u{a}b`'],
])('a server given %o names what it does not read, and no value', async (options, named) => {
  expect(await warningsOf(serverOn, options)).toEqual([`\`createServer\` does not read ${named}.`])
})

test('options of a part that is not there are named too', async () => {
  expect(await warningsOf(serverOn, { index: false, indexTokens: ['XLM'] })).toEqual([
    'With its index off, `createServer` does not read `indexTokens`.',
  ])
  expect(await warningsOf(loginServer, { relayer: {} })).toEqual([
    '`createWebAuth` does not read `relayer`.',
  ])
})

test('known options, ones that are undefined, and free-form ones get no warning', async () => {
  const options = { indexTokens: ['XLM'], other: undefined, stellarToml: { VERSION: '2' } }
  expect(await warningsOf(serverOn, options)).toEqual([])
})

test('without a logger the warning goes to the console', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  onTestFinished(() => warn.mockRestore())
  await closing(startLocalnet({ server: { index: false } }))
  await serverOn(net, { relayer: { aprove: () => false } })
  expect(warn.mock.calls).toEqual([[expect.stringContaining('`relayer.aprove`')]])
})
