// XDR from a caller, and from a node.
import {
  audit,
  createClient,
  encodeSignedCall,
  explain,
  grantSession,
  listRules,
  pay,
  signCall,
} from '@starlatch/client'
import { isErrorCode } from '@starlatch/core'
import { failureOf, getTransaction, simulate } from '@starlatch/rpc'
import { xdr } from '@stellar/stellar-sdk'
import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import {
  fundedAccount,
  fundedKey,
  http,
  proxyTo,
  stockSession,
  transfer,
  useLocalnet,
  XLM,
} from '#support'
import { expectTakenOrRefused, outcomesOf, xdrNear } from './survives.ts'

const net = await useLocalnet()
const owner = await fundedAccount(net)
const key = fundedKey(net)
const agent = { ...owner, signers: [key] }
const spend = [{ token: 'XLM', limit: '10', per: '1d', to: [key.publicKey] }]
await grantSession(owner, { key, expiresIn: '1d', spend, login: ['shop.example'] })
await stockSession(net, owner)
const { hash } = await pay(agent, { token: 'XLM', to: key.publicKey, amount: '1' })

const payment = { ...transfer(net, owner.address, key.publicKey, XLM), validForLedgers: 17_000 }
const signed = await Promise.all(
  [owner, agent].map(async (account) => encodeSignedCall(await signCall(account, payment))),
)
const calls = fc.oneof(
  ...signed.flatMap(({ func, auth }) => [
    xdrNear(xdr.SorobanAuthorizationEntry, auth[0]).map((entry) => ({ func, auth: [entry] })),
    xdrNear(xdr.HostFunction, func).map((changed) => ({ func: changed, auth })),
  ]),
)

test('a changed call is explained or refused', () =>
  expectTakenOrRefused(calls, (call) => explain(net.client, call), 2))

test('the server gives a changed call a verdict or a coded 400', async () => {
  const answers = new Set()
  await outcomesOf(
    calls,
    async (call) => {
      const { http: status, verdict, code } = await http(`${net.url}/v1/check`, call)
      expect(status === 200 || (status === 400 && isErrorCode(code)), `${status} ${code}`).toBe(
        true,
      )
      answers.add(verdict ?? code)
    },
    2,
  )
  expect([...answers]).toEqual(expect.arrayContaining(['denied', 'INVALID_XDR']))
})

test.each([
  ['a contract call', hash],
  ['a classic payment', net.fund(key.publicKey)],
])('the localnet takes no changed envelope of %s, and does not fail on it', async (_what, sent) => {
  const { envelopeXdr } = await getTransaction(net, sent)
  const answers = new Set()
  await outcomesOf(
    xdrNear(xdr.TransactionEnvelope, envelopeXdr),
    async (transaction) => {
      for (const method of ['simulateTransaction', 'sendTransaction']) {
        const { result, error } = await http(net.rpcUrl, {
          jsonrpc: '2.0',
          id: 1,
          method,
          params: { transaction },
        })
        answers.add(error?.code ?? result.status ?? 'simulated')
        expect(result?.status ?? error?.code).toBeOneOf([undefined, 'ERROR', 'DUPLICATE', -32_602])
      }
    },
    4,
  )
  expect([...answers]).toEqual(expect.arrayContaining(['simulated', 'ERROR']))
})

test("an account is read, or the node blamed, whichever of the account's entries is changed", async () => {
  const proxy = await proxyTo(net)
  const client = await createClient({ url: net.url, rpc: proxy.url })
  const read = () => Promise.all([listRules({ ...owner, client }), audit({ ...owner, client })])
  const entries = new Map()
  let lie = {}
  proxy.fault = async ({ method, forward }) => {
    const result = await forward()
    if (method !== 'getLedgerEntries') return result
    for (const entry of result.entries) entries.set(entry.key, entry.xdr)
    return {
      ...result,
      entries: result.entries.map((entry) =>
        entry.key === lie.key ? { ...entry, ...lie } : entry,
      ),
    }
  }
  await read()
  const lies = [...entries].map(([key, valid]) =>
    xdrNear(xdr.LedgerEntryData, valid).map((xdr) => ({ key, xdr })),
  )
  await expectTakenOrRefused(
    fc.oneof(...lies),
    (drawn) => {
      lie = drawn
      return read()
    },
    8,
  )
})

test('changed diagnostic events still give a coded cause', async () => {
  let events = []
  const rpc = {
    async request(method, params) {
      const result = await net.rpc.request(method, params)
      events = result.events
      return result
    },
  }
  const { func, auth } = await signCall(agent, {
    ...payment,
    args: transfer(net, owner.address, key.publicKey, 9n * XLM).args,
  })
  await pay(agent, { token: 'XLM', to: key.publicKey, amount: '1' })
  await expect(simulate({ ...net, rpc }, { func, auth })).rejects.toMatchObject({
    code: 'LIMIT_EXCEEDED',
  })
  const changed = events.map((event, i) =>
    xdrNear(xdr.DiagnosticEvent, event).map((other) => events.with(i, other)),
  )
  const codes = await outcomesOf(fc.oneof(...changed), (drawn) =>
    Promise.reject(failureOf(drawn, 'it failed')),
  )
  expect(codes).toContain('LIMIT_EXCEEDED')
})
