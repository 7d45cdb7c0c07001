import { pay } from '@starlatch/client'
import { readClassicAccount } from '@starlatch/rpc'
import { expect, test } from 'vitest'
import { closing, codeOf, fundedAccount, metric, serverOn, startLocalnet, testKey } from '#support'

const DAY = 17_280
const LIFE = 'contracts_live_ledgers'

/** Resolves once the server has looked at the rent, with the log's line about that. */
async function keeping(net, relayer, options = {}) {
  const looked = Promise.withResolvers()
  const hear = (fields) => 'unpaid' in fields && looked.resolve(fields)
  const logger = { info: hear, warn: hear, error: (fields) => looked.reject(fields.err) }
  const server = await serverOn(net, { logger, index: false, relayer, ...options })
  return { ...server, look: await looked.promise }
}

/** A localnet whose contracts have about so many days left. */
async function withDaysLeft(days, options?) {
  const net = await closing(startLocalnet({ prices: 'mainnet', ...options }))
  net.advance({ ledgers: (await metric(net, LIFE)) - days * DAY })
  net.catchUp()
  return net
}

test('contracts that are near their end get two more days, on the rough localnet', async () => {
  const net = await withDaysLeft(5, { rough: true, seed: 5, ledgerMs: 100 })
  const { nativeToken, webAuth } = net.contracts
  const server = await keeping(net, { rentBudget: '50' }, { contracts: { nativeToken, webAuth } })
  expect(server.look).toEqual({ paid: 3, unpaid: 0 })
  await expect
    .poll(async () => Math.round((await metric(server, LIFE)) / DAY), { timeout: 40_000 })
    .toBe(7)
})

test('it keeps within its budget, also after a restart, and goes on the next day', async () => {
  const net = await withDaysLeft(5)
  const first = await keeping(net, { rentBudget: '1' })
  await first.stop()
  const again = (options?) => keeping(net, first.relayer, { database: first.database, ...options })
  const second = await again()
  const used = await metric(second, 'budget_used_stroops{budget="rent"}')
  const { balance } = await readClassicAccount(net, first.relayer.sponsorKey.publicKey)
  // Three channels hold 1 XLM each, and their creation cost 300 stroops.
  expect(Number(9997n * 10n ** 7n - 300n - balance)).toBe(used)
  expect([first.look.unpaid > 0, used > 0.8e7, used <= 1e7]).toEqual([true, true, true])
  await second.stop()

  const nextDay = await again({ now: () => Date.now() + 86_400_000 })
  expect(await metric(nextDay, 'budget_used_stroops{budget="rent"}')).toBeGreaterThan(0.8e7)
})

test("it restores what is archived, which a user's payment could not pay for", async () => {
  const net = await withDaysLeft(2)
  const owner = await fundedAccount(net, { signer: testKey() })
  net.advance({ ledgers: 40 * DAY })
  const paying = ({ client }) =>
    codeOf(pay({ ...owner, client }, { token: 'XLM', to: net.contracts.factory, amount: '1' }))
  expect(await paying(await serverOn(net))).toBe('FEE_TOO_HIGH')
  const server = await keeping(net, { rentBudget: '500' })
  expect([server.look.unpaid, await paying(server)]).toEqual([0, 'OK'])
})
