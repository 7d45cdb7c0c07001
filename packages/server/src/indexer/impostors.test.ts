// Anyone can publish any event, and can take on our code over any storage.
import { randomBytes } from 'node:crypto'
import { createClient, findAccounts, pay, sendUnchecked } from '@starlatch/client'
import { callToHostFunction, sc, sha256 } from '@starlatch/core'
import { dataKey, readSnapshot } from '@starlatch/rpc'
import { describe, expect, test } from 'vitest'
import {
  closing,
  codeOf,
  contractWasm,
  fundedAccount,
  fundedKey,
  hasPostgres,
  history,
  proxyTo,
  serverOn,
  testKey,
  useLocalnet,
  usePostgres,
} from '#support'
import { openMaintenance } from '../index.ts'
import { readForIndex } from './read-account.ts'

const net = await useLocalnet()
const postgres = hasPostgres && (await usePostgres())
const payment = { token: 'XLM', to: net.contracts.factory, amount: '1' }

/** Makes the calls on a new contract, has it publish an event, and gives it the code `name`. */
async function pose(name, topics, data, ...calls) {
  const [contract, payer] = [net.deploy(contractWasm('impostor')), fundedKey(net)]
  const posing = ['pose', sc.vec(topics), data, sc.bytes(sha256(contractWasm(name)))]
  for (const [method, ...args] of [...calls, posing])
    await sendUnchecked(net, payer, {
      func: callToHostFunction({ contract, method, args }),
      auth: [],
    })
  return contract
}

test("a false policy neither stops the index nor writes an account's history", async () => {
  const owner = await fundedAccount(net, { signer: testKey() })
  const topics = [sc.symbol('permissions_granted'), sc.address(owner.address)]
  await pose('permissions-policy', topics, sc.u32(1))
  await pose('permissions-policy', topics, sc.struct({ context_rule_id: sc.u32(1) }))
  await pay(owner, payment)
  expect(await history(owner, { types: ['grant.made', 'payment.made'] })).toMatchObject([
    { type: 'payment.made' },
  ])
})

describe('other accounts are still indexed and verified beside a false one', () => {
  const anything = [[sc.symbol('anything')], sc.u32(1)]
  const nested = (key, value, depth) => ['store_nested', key, sc.u32(value), sc.u32(depth)]
  const nextId = (value) => nested(sc.variant('NextId'), value, 0)
  const firstRule = (value) => ['store', sc.variant('ContextRuleData', sc.u32(0)), value]
  const dangling = sc.struct({
    context_type: sc.variant('Default'),
    name: sc.string('x'),
    policy_ids: sc.vec([]),
    signer_ids: sc.vec([sc.u32(7)]),
    valid_until: sc.option(undefined, sc.u32),
  })
  const longKey = sc.variant(
    'External',
    sc.address(net.contracts.ed25519Verifier),
    sc.bytes(randomBytes(3000)),
  )

  test.each([
    ['with no storage', anything],
    ['whose rule names a signer that is not there', [...anything, nextId(1), firstRule(dangling)]],
    [
      'with countless rules, of which the first is none',
      [...anything, nextId(1e6), firstRule(sc.u32(1))],
    ],
    ['whose instance is too deep to decode', [...anything, nested(sc.u32(1), 1, 80)]],
    [
      'with a key too long for a database index',
      [[sc.symbol('signer_registered'), sc.u32(1)], sc.struct({ signer: longKey })],
    ],
  ])('%s', async (_, posing) => {
    const signer = testKey()
    const account = await fundedAccount(net, { signer })
    net.advance({ ledgers: 1 })
    const store = postgres && { database: await postgres.database() }
    const server = await serverOn(net, { relayer: false, ...store })
    await server.stop()
    await pose('account', ...posing)
    await pay(account, payment)
    const { verify } = await closing(openMaintenance(server.settings))
    expect(await verify({})).toEqual([])
    await server.start()
    expect(await findAccounts(server.client, signer)).toEqual([account.address])
  })

  test('and a rule that cannot be decoded makes an account a false one, where a garbled entry does not', async () => {
    const [{ address }, proxy] = [await fundedAccount(net), await proxyTo(net)]
    const client = await createClient({ url: net.url, rpc: proxy.url })
    const rule = dataKey(address, sc.variant('ContextRuleData', sc.u32(0))).toXdr('base64')
    const readWith = (change) => {
      proxy.fault = async ({ forward }) => {
        const { entries, ...rest } = await forward()
        const spoil = (one) => (one.key === rule ? { ...one, xdr: change(one.xdr) } : one)
        return { ...rest, entries: entries.map(spoil) }
      }
      return readForIndex(client, address)
    }
    expect((await readWith((text) => text.slice(0, -16))).code).toBe('unknown')
    expect(await codeOf(readWith((text) => text.slice(0, 16)))).toBe('NODE_UNAVAILABLE')
  })

  test('and an instance that cannot be decoded is unknown code, not a fault of the node', async () => {
    const codeAt = async (depth) =>
      (
        await readSnapshot(
          net,
          await pose('account', ...anything, nextId(0), nested(sc.u32(1), 1, depth)),
        )
      ).code
    expect([await codeAt(20), await codeAt(80)]).toEqual(['account', 'unknown'])
  })
})
