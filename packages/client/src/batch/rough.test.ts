// Each step builds on the one before it, on nodes that lag and throttle.
import { expect, test } from 'vitest'
import {
  balanceOf,
  codeOf,
  firstGeneration,
  fundedAccount,
  fundedKey,
  testKey,
  useLocalnet,
  XLM,
} from '#support'
import { batch, grantSession, moveGrant, pauseGrant, replaceAdmin, resumeGrant } from '../index.ts'

const net = await useLocalnet({ rough: true, prices: 'mainnet', ledgerMs: 150, seed: 14 })

test('a grant is moved, used in batches, paused and resumed, and the owner is replaced', async () => {
  const owner = await fundedAccount(net, { signer: testKey() })
  const [key, heir, shop] = [testKey(), testKey(), fundedKey(net).publicKey]
  const spend = [{ token: 'XLM', limit: '10', per: '1d' }]
  const grant = await grantSession(firstGeneration(owner), { key, expiresIn: '1d', spend })
  const before = await balanceOf(net, shop)
  const payments = ['1', '3'].map((amount) => ({ token: 'XLM', to: shop, amount }))
  const pays = () => codeOf(batch({ ...owner, signers: [key] }, payments))

  await moveGrant(owner, grant)
  expect(await pays()).toBe('OK')
  await pauseGrant(owner, grant)
  expect(await pays()).toBe('RULE_PAUSED')
  await replaceAdmin(owner, { ruleId: 0, key: heir })
  await resumeGrant({ ...owner, signers: [heir] }, grant)
  expect([await pays(), await pays()]).toEqual(['OK', 'LIMIT_EXCEEDED'])
  expect(await balanceOf(net, shop)).toBe(before + 8n * XLM)
})
