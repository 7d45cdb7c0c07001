import {
  call,
  createAccount,
  createClient,
  delegatedSigner,
  encodeSignedCall,
  listActivity,
  pay,
  revokeSession,
  signCall,
} from '@starlatch/client'
import { accountAddress, callToHostFunction, factoryArguments, read, sc } from '@starlatch/core'
import { readClassicAccount } from '@starlatch/rpc'
import { xdr } from '@stellar/stellar-sdk'
import { describe, expect, test } from 'vitest'
import {
  addRule,
  closing,
  codeOf,
  contractWasm,
  fundedAccount,
  fundedKey,
  http,
  keptLog,
  listed,
  relay,
  serverOn,
  startLocalnet,
  stockSession,
  testKey,
  transfer,
  useLocalnet,
} from '#support'

const net = await useLocalnet()
const [user, stranger] = [
  await fundedAccount(net, { signer: testKey() }),
  await fundedAccount(net, { signer: testKey() }),
]
const { nativeToken, factory, accountWasmHash } = net.contracts
const shop = fundedKey(net).publicKey
const paying = ({ client }, account = user) =>
  codeOf(pay({ ...account, client }, { token: 'XLM', to: shop, amount: '1' }))

/** `asked` has each request that `approve` was given. */
async function approving(decide, { relayer, ...options } = {}, on = net) {
  const asked = []
  const approve = (request) => asked.push(request) && decide(request)
  const server = await serverOn(on, {
    ...options,
    relayer: { approve, newAccountsPerDay: 9, ...relayer },
  })
  const balance = async () =>
    (await readClassicAccount(on, server.relayer.sponsorKey.publicKey)).balance
  const start = await balance()
  return { ...server, asked, spent: async () => start - (await balance()) }
}

const onlyUser = ({ accounts }) => accounts.every((account) => account === user.address)

describe('`approve` is told', () => {
  test("a payment's account, call, fee and headers", async () => {
    const server = await approving(() => true)
    const client = await createClient({ ...server, headers: { 'X-App-Token': 'abc' } })
    expect(await paying({ client })).toBe('OK')
    const [{ accounts, calls, fee, headers }, ...others] = server.asked
    expect([accounts, others, headers['x-app-token']]).toEqual([[user.address], [], 'abc'])
    expect(calls).toEqual([transfer(net, user.address, shop, 10_000_000n)])
    const spent = await server.spent()
    expect([fee >= spent, fee < 2n * spent]).toEqual([true, true])
  })

  test('the address that an account is about to get', async () => {
    const server = await approving(() => true)
    const { address } = await createAccount(server.client, { signer: testKey() })
    expect(server.asked).toMatchObject([
      { accounts: [address], calls: [{ contract: factory, method: 'deploy' }] },
    ])
  })

  test('what `execute` calls, and each call under the outermost', async () => {
    const server = await approving(() => true)
    const account = { ...user, client: server.client }
    const inner = transfer(net, user.address, shop, 1n)
    const args = [sc.address(nativeToken), sc.symbol('transfer'), sc.vec(inner.args)]
    await call(account, { contract: user.address, method: 'execute', args })
    expect(server.asked[0].calls).toMatchObject([{ method: 'execute' }, inner])

    const splitter = net.deploy(contractWasm('splitter'))
    const parties = [user.address, nativeToken].map(sc.address)
    const split = [...parties, sc.vec([shop, shop].map(sc.address)), sc.i128(1n)]
    await call(account, {
      contract: splitter,
      method: 'split',
      args: split,
      subCalls: [inner, inner],
    })
    expect(server.asked[1].calls.map(({ contract }) => contract)).toEqual([
      splitter,
      nativeToken,
      nativeToken,
    ])
  })

  test('the account, and not the one that signs as its delegate', async () => {
    const [account, wallet] = [await fundedAccount(net, { signer: testKey() }), fundedKey(net)]
    await addRule(net, account, { signers: [{ type: 'delegated', address: wallet.publicKey }] })
    const server = await approving(() => true)
    const delegate = delegatedSigner({
      client: net.client,
      address: wallet.publicKey,
      signers: [wallet],
    })
    expect(await paying(server, { ...account, signers: [delegate] })).toBe('OK')
    expect(server.asked).toMatchObject([
      { accounts: [account.address], calls: [{ method: 'transfer' }] },
    ])
  })

  test('nothing of a call that the chain would refuse, or of a repeat', async () => {
    const server = await approving(() => true)
    const signed = await signCall(user, transfer(net, user.address, shop, 1n))
    const other = await signCall(user, transfer(net, user.address, shop, 2n))
    expect((await relay(server, { ...signed, auth: other.auth })).http).toBe(400)
    expect(server.asked).toEqual([])
    const answers = [await relay(server, signed), await relay(server, signed)]
    expect([answers[0].status, answers[1].hash, server.asked.length]).toEqual([
      'SUCCESS',
      answers[0].hash,
      1,
    ])
  })
})

test.each([
  ['false', () => false, []],
  ['a truthy value', () => 'yes', ['returned neither true nor false']],
  ['nothing', async () => {}, ['returned neither true nor false']],
  ['a throw', ({ headers }) => JSON.parse(headers['x-app-token']), ['threw SyntaxError at JSON']],
  ['a rejection', ({ headers }) => Promise.reject(headers['x-app-token']), ['threw']],
  ['no answer in time', () => new Promise(() => {}), ['did not answer in 50 ms']],
])('%s refuses, and no header is repeated', async (_, decide, warnings) => {
  const { logger, logged } = keptLog()
  const server = await approving(decide, { logger, relayer: { approveTimeoutMs: 50 } })
  const signed = await signCall(user, transfer(net, user.address, shop, 1n))
  const send = () =>
    http(`${server.url}/v1/relay`, encodeSignedCall(signed), { 'x-app-token': 'hunter2' })
  const refusals = [await send(), await send()]
  expect(refusals).toMatchObject(Array(2).fill({ http: 403, code: 'NOT_SPONSORED' }))
  expect(logged.map(({ message }) => message)).toEqual(
    warnings.map((text) => expect.stringContaining(text)),
  )
  expect(JSON.stringify([logged, refusals])).not.toContain('hunter2')
  expect(await server.spent()).toBe(0n)
})

test('an `approve` that is no function is refused at start', async () => {
  for (const approve of [null, true, './approve.js'])
    expect(await codeOf(serverOn(net, { relayer: { approve } }))).toBe('INVALID_CONFIG')
})

test('a stranger can make the sponsor spend nothing, though every contract is sponsored', async () => {
  const session = await stockSession(net, stranger)
  const server = await approving(onlyUser, { relayer: { accountCode: 'any' } })
  const unsigned = async (func) => (await relay(server, { func, auth: [] })).code
  const recipe = { accountWasmHash, signers: [listed(net, user.signers[0])] }
  expect(accountAddress({ ...net, ...recipe, factory })).toBe(user.address)
  const deployUser = { contract: factory, method: 'deploy', args: factoryArguments(recipe) }
  expect({
    pay: await paying(server, stranger),
    create: await codeOf(createAccount(server.client, { signer: testKey() })),
    revoke: await codeOf(revokeSession({ ...stranger, client: server.client }, session)),
    read: await unsigned(callToHostFunction({ contract: nativeToken, method: 'decimals' })),
    upload: await unsigned(
      xdr.HostFunction.hostFunctionTypeUploadContractWasm(contractWasm('splitter')),
    ),
    createUserAgain: await unsigned(callToHostFunction(deployUser)),
    spent: await server.spent(),
  }).toEqual({
    pay: 'NOT_SPONSORED',
    create: 'NOT_SPONSORED',
    revoke: 'NOT_SPONSORED',
    read: 'NOT_SPONSORED',
    upload: 'NOT_SPONSORED',
    createUserAgain: 'CALL_FAILED',
    spent: 0n,
  })
  expect(await paying(server)).toBe('OK')
})

test("a slow answer holds up none of the account's other calls", async () => {
  const slow = Promise.withResolvers()
  const server = await approving(({ calls }) => read.i128(calls[0].args[2]) > 1n || slow.promise)
  const first = relay(server, await signCall(user, transfer(net, user.address, shop, 1n)))
  await expect.poll(() => server.asked.length).toBe(1)
  expect(await paying(server)).toBe('OK')
  slow.resolve(true)
  expect((await first).status).toBe('SUCCESS')
})

describe("the client's `headers` function", () => {
  test('gives each request a fresh token, on the rough localnet', async () => {
    const rough = await closing(startLocalnet({ rough: true, seed: 1, ledgerMs: 200 }))
    let newest = 0
    const isNewest = ({ headers }) => headers['x-app-token'] === String(newest)
    const server = await approving(isNewest, {}, rough)
    const headers = async () => ({ 'x-app-token': String(++newest) })
    const client = await createClient({ url: server.url, rpc: rough.rpc, headers })
    const account = await createAccount(client, { signer: testKey() })
    rough.fund(account.address)
    await pay(account, { token: 'XLM', to: rough.contracts.factory, amount: '1' })
    const before = newest
    await listActivity(account)
    expect([server.asked.length, newest]).toEqual([2, before + 1])
    expect(await codeOf(createAccount(server.client, { signer: testKey() }))).toBe('NOT_SPONSORED')
  })

  async function failingAt(failing, fetch?) {
    const cause = new Error('signed out')
    let count = 0
    const headers = () => (++count >= failing ? Promise.reject(cause) : {})
    const client = await createClient({ url: net.url, rpc: net.rpc, headers, fetch })
    return { cause, paid: pay({ ...user, client }, { token: 'XLM', to: shop, amount: '1' }) }
  }

  test('that throws before anything was sent is a plain failure', async () => {
    const { cause, paid } = await failingAt(2)
    await expect(paid).rejects.toMatchObject({ code: 'INVALID_INPUT', cause })
  })

  test('that throws after an answer was lost leaves the payment unconfirmed', async () => {
    const { paid } = await failingAt(3, async (url, init) => {
      const response = await fetch(url, init)
      return url.endsWith('/v1/relay') ? new Response('', { status: 502 }) : response
    })
    expect(await codeOf(paid)).toBe('TRANSACTION_UNCONFIRMED')
  })
})
