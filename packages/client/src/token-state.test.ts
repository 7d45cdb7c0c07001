import { sc } from '@starlatch/core'
import { expect, test } from 'vitest'
import { fundedAccount, fundedKey, latestLedger, proxyTo, useLocalnet, XLM } from '#support'
import { call, createAccount, createClient, getBalance, getBalances } from './index.ts'
import { assetAllowance } from './token-state.ts'

const net = await useLocalnet()
const { nativeToken, factory } = net.contracts

test("Stellar assets' balances need no simulation: funded, never funded, or archived", async () => {
  const proxy = await proxyTo(net)
  const client = await createClient({ url: net.url, rpc: proxy.url })
  const { address } = await createAccount(net.client, { signer: fundedKey(net) })
  const amounts = async () => (await getBalances({ client, address })).map(({ amount }) => amount)
  net.fund(address)
  expect(await amounts()).toEqual(['10000', '0'])
  net.advance({ seconds: 40 * 86_400 })
  expect(await amounts()).toEqual(['10000', '0'])
  expect(proxy.calls).not.toContain('simulateTransaction')
})

test('a classic account, and a token that is no Stellar asset, are still asked by simulation', async () => {
  const holder = { client: net.client, address: fundedKey(net).publicKey }
  expect((await getBalance(holder, 'XLM')).units).toBe(10_000n * XLM)
  await expect(
    getBalance({ ...holder, address: nativeToken }, { address: factory, decimals: 0 }),
  ).rejects.toMatchObject({ code: 'CALL_FAILED' })
})

test('an approval counts up to its last ledger, though its entry lives on', async () => {
  const account = await fundedAccount(net)
  const pair = { from: account.address, spender: factory }
  const approved = (token = nativeToken) => assetAllowance(net, token, pair)
  expect([await approved(), await approved(factory)]).toEqual([0n, undefined])

  const last = (await latestLedger(net)) + 20
  const args = [sc.address(account.address), sc.address(factory), sc.i128(5n), sc.u32(last)]
  await call(account, { contract: nativeToken, method: 'approve', args })
  net.advance({ ledgers: last - (await latestLedger(net)) })
  expect(await approved()).toBe(5n)
  net.advance({ ledgers: 1 })
  expect(await approved()).toBe(0n)
})
