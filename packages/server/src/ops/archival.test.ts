import { codeKey } from '@starlatch/rpc'
import { expect, test } from 'vitest'
import { metric, proxyTo, serverOn, useLocalnet } from '#support'

const net = await useLocalnet()
const LIFE = 'contracts_live_ledgers'

test('a scrape makes one call, and downloads no code', async () => {
  const proxy = await proxyTo(net)
  const server = await serverOn(net, { rpc: proxy.url, index: false })
  const sizes = []
  proxy.fault = async ({ method, forward }) => {
    const result = await forward()
    if (method !== 'getHealth') sizes.push(JSON.stringify(result).length)
    return result
  }
  expect(await metric(server, 'sponsor_balance_stroops')).toBeGreaterThan(0)
  expect(sizes).toHaveLength(1)
  expect(sizes[0]).toBeLessThan(10_000)
})

test("the code's life counts where it is the shorter, and is read again once the contracts are extended", async () => {
  const proxy = await proxyTo(net)
  const code = codeKey(net.contracts.accountWasmHash).toXdr('base64')
  let extension = 0
  proxy.fault = async ({ forward }) => {
    const result = await forward()
    for (const entry of result.entries ?? []) {
      if (entry.key === code) entry.liveUntilLedgerSeq = result.latestLedger + 500
      if (entry.liveUntilLedgerSeq) entry.liveUntilLedgerSeq += extension
    }
    return result
  }
  const server = await serverOn(net, { rpc: proxy.url, relayer: false })
  expect(await metric(server, LIFE)).toBe(500)
  extension = 100
  await expect.poll(() => metric(server, LIFE), { timeout: 20_000 }).toBe(600)
})

test('a metric counts down the ledgers until the contracts are archived', async () => {
  const first = await metric(net, LIFE)
  net.advance({ ledgers: 1000 })
  expect(await metric(net, LIFE)).toBe(first - 1000)
  net.advance({ ledgers: first })
  expect(await metric(net, LIFE)).toBe(0)
})
