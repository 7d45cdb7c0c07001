// Tests of your own contract, on the real Soroban host, with real signatures.
// Run: npx vitest run --root examples/test-suite
import { readFileSync } from 'node:fs'
import { nativeToScVal } from '@stellar/stellar-sdk'
import { call, getBalance, grantSession, parseAmount } from 'starlatch'
import { connectAgent } from 'starlatch/agent'
import { fundedAccount, startLocalnet, testKey } from 'starlatch/testing'
import { afterAll, beforeEach, expect, test } from 'vitest'

const address = (value) => nativeToScVal(value, { type: 'address' })
const amount = (value) => nativeToScVal(parseAmount(value, 7), { type: 'i128' })

const net = await startLocalnet()
afterAll(net.close)

// A pool that sells USDC for XLM. Its source is in contracts/examples/swap.
const wasm = readFileSync(new URL('../../contracts/wasm/swap.wasm', import.meta.url))
const { nativeToken, usdcToken } = net.contracts
const pool = net.deploy(wasm, [address(nativeToken), address(usdcToken), amount('0.1')])
net.fund(pool, 'XLM')
net.fund(pool, 'USDC')

const owner = await fundedAccount(net)
const key = testKey()
await grantSession(owner, {
  key,
  expiresIn: '7d',
  spend: [
    { token: 'XLM', limit: '50', per: '1d' },
    { token: 'USDC', limit: '1' },
  ],
  calls: [{ contract: pool, functions: ['swap'] }],
})
const agent = await connectAgent({ url: net.url, account: owner.address, signer: key })

// Each test starts from here.
beforeEach(() => {
  const snapshot = net.snapshot()
  return () => net.revert(snapshot)
})

/** `subCalls` are the transfers that the pool may make in the trader's name. */
function swap(trader, xlm) {
  const transfer = (contract, value) => ({
    contract,
    method: 'transfer',
    args: [address(trader.address), address(pool), amount(value)],
  })
  return call(trader, {
    contract: pool,
    method: 'swap',
    args: [address(trader.address), amount(xlm), amount('0')],
    subCalls: [transfer(nativeToken, xlm), transfer(usdcToken, '0.1')],
  })
}

test('the owner swaps with a passkey', async () => {
  await swap(owner, '100')
  expect((await getBalance(owner, 'XLM')).amount).toBe('9900')
})

test('the agent swaps up to its limit, and again the next day', async () => {
  await swap(agent, '50')
  await expect(swap(agent, '1')).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' })
  net.advance({ seconds: 25 * 3600 })
  await swap(agent, '1')
  expect((await getBalance(owner, 'XLM')).amount).toBe('9949')
})

test('the agent cannot swap after a week', async () => {
  net.advance({ seconds: 7 * 24 * 3600 })
  await expect(swap(agent, '1')).rejects.toMatchObject({ code: 'RULE_EXPIRED' })
})
