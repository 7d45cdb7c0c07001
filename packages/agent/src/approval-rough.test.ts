// Each step builds on the one before it, on nodes that lag and throttle.
import { approveRequest, pauseGrant, pay } from '@starlatch/client'
import { expect, test } from 'vitest'
import {
  balanceOf,
  codeOf,
  fundedAccount,
  fundedKey,
  grantedKey,
  testKey,
  useLocalnet,
  XLM,
} from '#support'
import { freshClient } from '../../../tests/support/x402.ts'
import { connectAgent, getGrants, requestApproval, waitForApproval } from './index.ts'

const net = await useLocalnet({ rough: true, prices: 'mainnet', ledgerMs: 150, seed: 15 })

test('two tabs pay a link once, and a tab that has not seen a one-off rule stops it', async () => {
  const owner = await fundedAccount(net, { signer: testKey() })
  const to = fundedKey(net).publicKey
  const agent = await connectAgent(await grantedKey(net, owner))
  const [{ ruleId }] = await getGrants(agent)
  const otherTab = { ...owner, client: await freshClient(net) }
  const before = await balanceOf(net, to)
  const payment = { token: 'XLM', to, amount: '25' }

  const { link } = await requestApproval(agent, payment)
  await Promise.all([
    waitForApproval(agent, link),
    approveRequest(owner, link),
    approveRequest(otherTab, link),
  ])

  const tokenAddress = net.contracts.nativeToken
  const purchase = { result: 'refused', price: '25', tokenAddress, payee: to }
  await approveRequest(otherTab, (await requestApproval(agent, purchase)).link)
  await pauseGrant(owner, { ruleId })
  expect(await codeOf(pay(agent, payment))).toBe('RULE_PAUSED')
  expect(await balanceOf(net, to)).toBe(before + 25n * XLM)
})
