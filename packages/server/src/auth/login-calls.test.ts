// What a login asks of the node, for the challenge and the token together.
import { cpSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { addAdmin, createClient, grantSession, revokeSession } from '@starlatch/client'
import { decodeJwt } from 'jose'
import { afterAll, describe, expect, test } from 'vitest'
import {
  closing,
  createLocalnet,
  fundedAccount,
  fundedKey,
  signedEntries,
  tempFolder,
  testKey,
  testPasskey,
} from '#support'
import { createWebAuth } from '../index.ts'

const url = 'https://shop.example'
const grant = (owner, key = testKey()) =>
  grantSession(owner, { key, expiresIn: '1d', login: ['shop.example'] })

async function withClient(chain) {
  const { rpc, networkPassphrase, contracts } = chain
  const feePayer = fundedKey(chain)
  return { ...chain, client: await createClient({ rpc, networkPassphrase, contracts, feePayer }) }
}

/** The accounts are made once, on instant ledgers, and each test opens a copy of the chain. */
const data = mkdtempSync(join(tmpdir(), 'starlatch-'))
afterAll(() => rmSync(data, { recursive: true }))
const first = await withClient(createLocalnet({ data }))
const signingKey = fundedKey(first)

async function keyAddedBy(add, key = testKey()) {
  const owner = await fundedAccount(first)
  await add(owner, key)
  return { address: owner.address, signers: [key], owner }
}

const users = {
  'a passkey': await fundedAccount(first),
  'an Ed25519 key': await fundedAccount(first, { signer: testKey() }),
  'a session key': await keyAddedBy(grant),
  'a backup passkey': await keyAddedBy(
    (owner, key) => addAdmin(owner, { key }),
    await testPasskey(),
  ),
  'a session key after revoked ones': await keyAddedBy(async (owner, key) => {
    await revokeSession(owner, { ruleId: (await grant(owner)).ruleId })
    await addAdmin(owner, { keys: [testKey(), testKey(), testKey()], threshold: 2 })
    await grant(owner, key)
  }),
}
first.close()

function copyOfChain(ledgerMs?) {
  const copy = tempFolder()
  cpSync(data, copy, { recursive: true })
  return closing(createLocalnet({ data: copy, ledgerMs }))
}

/** A new server, which shares nothing with the client. `logIn` gives its answer and its calls. */
async function countedServer(chain) {
  const calls = []
  const request = (method, params) => {
    calls.push(method)
    return chain.rpc.request(method, params)
  }
  const auth = await closing(
    createWebAuth({
      url,
      signingKey,
      rpc: { request },
      networkPassphrase: chain.networkPassphrase,
      webAuthContract: chain.contracts.webAuth,
      database: ':memory:',
    }),
  )
  async function ask(path, body?) {
    const init = body && { method: 'POST', body: JSON.stringify(body) }
    return (await auth.handle(new Request(url + path, init))).json()
  }
  async function signed(user) {
    const { authorization_entries } = await ask(`/auth/contracts?account=${user.address}`)
    return { authorization_entries: await signedEntries(chain, authorization_entries, user) }
  }
  async function logIn(user) {
    calls.length = 0
    const answer = await ask('/auth/contracts', await signed(user))
    expect(answer).toEqual({ token: expect.any(String) })
    return calls.length
  }
  return { calls, ask, signed, logIn }
}

describe.each([
  ['instant', undefined],
  ['timed', 5000],
])('on %s ledgers, SEP-45 takes at most three calls', (_, ledgerMs) => {
  test.each(['a passkey', 'an Ed25519 key', 'a session key', 'a backup passkey'])(
    'with %s, as a new server’s first login and again',
    async (name) => {
      const server = await countedServer(await copyOfChain(ledgerMs))
      expect(await server.logIn(users[name])).toBeLessThanOrEqual(3)
      expect(await server.logIn(users[name])).toBeLessThanOrEqual(3)
    },
  )

  test('for each account that a running server has never seen', async () => {
    const server = await countedServer(await copyOfChain(ledgerMs))
    for (const [name, user] of Object.entries(users)) {
      expect(await server.logIn(user), name).toBeLessThanOrEqual(3)
      const reads = server.calls.filter((method) => method === 'getLedgerEntries')
      // Only the server's first session key takes a second read, to find the policy.
      if (ledgerMs && name !== 'a session key') expect(reads, name).toHaveLength(1)
    }
  })
})

test('a key that is granted between two logins takes no more calls', async () => {
  const chain = await withClient(await copyOfChain())
  const server = await countedServer(chain)
  const owner = { ...users['a passkey'], client: chain.client }
  const key = testKey()
  await server.logIn(owner)
  await grant(owner, key)
  expect(await server.logIn({ address: owner.address, signers: [key] })).toBeLessThanOrEqual(3)
})

test('a key that has just signed in is refused once it is revoked', async () => {
  const chain = await withClient(await copyOfChain())
  const server = await countedServer(chain)
  const session = users['a session key']
  await server.logIn(session)
  const signedBefore = await server.signed(session)
  await revokeSession({ ...session.owner, client: chain.client }, { key: session.signers[0] })
  expect(await server.ask('/auth/contracts', signedBefore)).toMatchObject({
    code: 'RULE_NOT_FOUND',
  })
})

test('logins that arrive together share their calls, and each gets its own answer', async () => {
  const server = await countedServer(await copyOfChain())
  const known = ['a passkey', 'an Ed25519 key', 'a backup passkey'].map((name) => users[name])
  const bodies = await Array.fromAsync(known, server.signed)
  server.calls.length = 0
  const posted = [...bodies, bodies[0]].map((body) => server.ask('/auth/contracts', body))
  const answers = await Promise.all(posted)
  expect(answers.map(({ code, token }) => code ?? decodeJwt(token).sub)).toEqual([
    ...known.map(({ address }) => address),
    'CHALLENGE_USED',
  ])
  expect(server.calls.sort()).toEqual(['getHealth', 'getLedgerEntries'])
})
