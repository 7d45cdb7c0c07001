import { inspect } from 'node:util'
import { grantStandard, pay, revokeSession } from '@starlatch/client'
import { describe, expect, test } from 'vitest'
import {
  addRule,
  codeOf,
  fundedAccount,
  grantedKey,
  stockSession,
  testKey,
  useLocalnet,
} from '#support'
import { connectAgent, getGrants } from './index.ts'

const net = await useLocalnet()
const owner = await fundedAccount(net, { signer: testKey() })
const connect = (key, account = owner.address) =>
  connectAgent({ url: net.url, account, signer: key })
const paying = (agent, amount) =>
  codeOf(pay(agent, { token: 'XLM', to: net.contracts.factory, amount }))

describe.each([
  ['the permissions policy', async () => (await grantedKey(net, owner)).signer],
  ['the stock limit', async () => (await stockSession(net, owner)).key.secret],
])('under %s', (_name, newSecret) => {
  test('an agent finds its rule, pays up to the limit, and is told what is left', async () => {
    const agent = await connect(await newSecret())
    expect([await paying(agent, '6.5'), await paying(agent, '3.6')]).toEqual([
      'OK',
      'LIMIT_EXCEEDED',
    ])
    expect(await getGrants(agent)).toMatchObject([
      { role: 'session', allowances: [{ left: '3.5', per: '1d', frees: { amount: '6.5' } }] },
    ])
    expect(await paying(agent, '3.5')).toBe('OK')
  })

  test('a revoked key neither pays nor connects', async () => {
    const secret = await newSecret()
    const agent = await connect(secret)
    await revokeSession(owner, { key: agent.key })
    expect(await paying(agent, '1')).toBe('SIGNER_NOT_IN_RULE')
    await expect(connect(secret)).rejects.toThrow(/has no grant .* revoked/)
  })
})

test('a standard key connects, and an admin key does not', async () => {
  const key = testKey()
  await grantStandard(owner, { key, spend: [{ token: 'XLM', limit: '1' }] })
  expect(await codeOf(connect(key))).toBe('OK')
  expect(await codeOf(connect(owner.signers[0]))).toBe('FORBIDDEN')
})

test('a session key that is later made an admin is refused from then on', async () => {
  const agent = await connectAgent(await grantedKey(net, owner))
  await addRule(net, owner, { signers: agent.signers })
  expect(await codeOf(getGrants(agent))).toBe('FORBIDDEN')
})

test('a grant that has ended is listed as such, and pays nothing', async () => {
  const agent = await connectAgent(await grantedKey(net, owner, { expiresIn: '1h' }))
  net.advance({ seconds: 3601 })
  expect(await getGrants(agent)).toMatchObject([{ ended: true }])
  expect(await paying(agent, '1')).toBe('RULE_EXPIRED')
})

test('the agent holds its secret where it cannot be printed', async () => {
  const options = await grantedKey(net, owner)
  expect(inspect(await connectAgent(options), { depth: null })).not.toContain(options.signer)
})

test('a wrong key or account is named, and the secret is not repeated', async () => {
  const { secret, publicKey } = testKey()
  await expect(connect(publicKey)).rejects.toThrow(/This is a public key/)
  await expect(connect(secret, publicKey)).rejects.toThrow(/account must be a C… address/)
  const { message } = await connect(secret, secret).catch((error) => error)
  expect([message.includes('this is a secret key'), message.includes(secret)]).toEqual([
    true,
    false,
  ])
  expect(await codeOf(connect(secret, net.contracts.factory))).toBe('UNKNOWN_CODE')
})
