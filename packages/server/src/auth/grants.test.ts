// Signing in under either permissions policy, and what becomes of the token.
import {
  grantSession,
  grantStandard,
  moveGrant,
  pauseGrant,
  resumeGrant,
  signIn,
} from '@starlatch/client'
import { heldSigners, signUnderRules } from '@starlatch/core'
import { readSnapshot } from '@starlatch/rpc'
import { expect, test } from 'vitest'
import {
  bearer,
  codeOf,
  decodeEntries,
  encodeEntries,
  firstGeneration,
  fundedAccount,
  http,
  testKey,
  useLocalnet,
} from '#support'

const net = await useLocalnet()
const owner = await fundedAccount(net, { signer: testKey() })

async function granted(generation, grant = grantSession, expiresIn = '10m') {
  const key = testKey()
  const granting = generation === 1 ? firstGeneration(owner) : owner
  const { ruleId } = await grant(granting, { key, expiresIn, login: [net.homeDomain] })
  return { ...owner, signers: [key], ruleId }
}

const me = (token) => http(`${net.url}/v1/me`, undefined, bearer(token))

/** The server's own answer, to a client that does not ask the judge first. */
async function uncheckedLogin({ address, signers, ruleId }) {
  const url = `${net.url}/auth/contracts`
  const entries = decodeEntries((await http(`${url}?account=${address}`)).authorization_entries)
  const snapshot = await readSnapshot(net, address)
  const signed = await Array.fromAsync(entries, (entry) =>
    entry.address === address
      ? signUnderRules(
          { ...entry, expiration: snapshot.ledger + 10 },
          {
            ...net.client,
            form: '0.8',
            ruleIds: [ruleId],
            signers: heldSigners(snapshot, signers),
          },
        )
      : [entry],
  )
  const { token, code } = await http(url, { authorization_entries: encodeEntries(signed.flat()) })
  return token ? 'OK' : code
}

test.each([
  [1, 'session', grantSession],
  [2, 'session', grantSession],
  [1, 'standard', grantStandard],
  [2, 'standard', grantStandard],
])(
  "under policy %i, a %s key's token has that role, and ends with the grant",
  async (generation, role, grant) => {
    const { claims } = await signIn(await granted(generation, grant), net)
    expect(claims.role).toBe(role)
    expect(claims.exp - claims.iat).toBeGreaterThan(500)
    expect(claims.exp - claims.iat).toBeLessThanOrEqual(600)
  },
)

test('a token outlasts a move, and a pause stops it and new logins until the grant is resumed', async () => {
  const agent = await granted(1)
  const { ruleId } = agent
  const { token } = await signIn(agent, net)
  const state = async () => [
    (await me(token)).code ?? 'OK',
    await codeOf(signIn(agent, net)),
    await uncheckedLogin(agent),
  ]
  await moveGrant(owner, { ruleId })
  expect(await state()).toEqual(['OK', 'OK', 'OK'])
  await pauseGrant(owner, { ruleId })
  expect(await state()).toEqual(['TOKEN_REVOKED', 'RULE_PAUSED', 'RULE_PAUSED'])
  expect((await me(token)).error).toContain('is paused')
  await resumeGrant(owner, { ruleId })
  expect(await state()).toEqual(['OK', 'OK', 'OK'])
})

test.each([
  ['session', grantSession],
  ['standard', grantStandard],
])('a %s grant whose entry is gone has ended', async (_, grant) => {
  const agent = await granted(2, grant)
  const { token } = await signIn(agent, net)
  net.advance({ ledgers: 2000 })
  const { rules } = await readSnapshot(net, owner.address, { ruleIds: [agent.ruleId] })
  expect([rules[0].policies[0].gone, (await me(token)).code, await uncheckedLogin(agent)]).toEqual([
    true,
    'TOKEN_REVOKED',
    'RULE_EXPIRED',
  ])
})
