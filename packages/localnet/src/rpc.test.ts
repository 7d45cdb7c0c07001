import { accountKey } from '@starlatch/rpc'
import {
  Address,
  Asset,
  contract,
  Keypair,
  nativeToScVal,
  Operation,
  scValToNative,
} from '@stellar/stellar-sdk'
import { describe, expect, test } from 'vitest'
import {
  balanceOf,
  contractWasm,
  http,
  latestLedger,
  stockSdk,
  testKey,
  useLocalnet,
  XLM,
} from '#support'

const net = await useLocalnet()
const sdk = stockSdk(net)
const { server } = sdk
const call = (method, params) => http(net.rpcUrl, { jsonrpc: '2.0', id: 7, method, params })

test('the stock SDK reads the status methods', async () => {
  const sequence = await latestLedger(net)
  expect(await server.getHealth()).toMatchObject({
    status: 'healthy',
    latestLedger: sequence,
    oldestLedger: 1,
  })
  expect(await server.getNetwork()).toEqual({
    passphrase: net.networkPassphrase,
    protocolVersion: 29,
    friendbotUrl: net.friendbotUrl,
  })
  expect((await server.getVersionInfo()).protocolVersion).toBe(29)
  expect(await server.getLatestLedger()).toMatchObject({
    sequence,
    headerXdr: { ledgerSeq: sequence },
  })
  expect((await server.getFeeStats()).sorobanInclusionFee.p90).toBe('100')
  expect((await server.getTransaction('0'.repeat(64))).status).toBe('NOT_FOUND')
})

test("the stock SDK's contract client reads a contract's interface and calls it", async () => {
  const keypair = await sdk.fundedKeypair()
  const client = await contract.Client.from({
    rpcUrl: net.rpcUrl,
    networkPassphrase: net.networkPassphrase,
    ...contract.basicNodeSigner(keypair, net.networkPassphrase),
    allowHttp: true,
    contractId: net.deploy(contractWasm('splitter')),
    publicKey: keypair.publicKey(),
  })
  const split = await client.split({
    from: keypair.publicKey(),
    token: net.contracts.nativeToken,
    to: [net.contracts.webAuth],
    amount: 9n,
  })
  expect((await split.signAndSend()).result).toBe(1)
  expect(
    (await server.getSACBalance(net.contracts.webAuth, Asset.native())).balanceEntry.amount,
  ).toBe('9')
})

describe('friendbot', () => {
  test('creates a G account, and funds a C address with XLM or USDC', async () => {
    const account = await server.requestAirdrop(Keypair.random().publicKey())
    expect(await balanceOf(net, account.accountId())).toBe(10_000n * XLM)
    const { factory, usdcToken } = net.contracts
    await http(`${net.friendbotUrl}?addr=${factory}`)
    await http(`${net.friendbotUrl}?addr=${factory}&asset=usdc`)
    expect([await balanceOf(net, factory), await balanceOf(net, factory, usdcToken)]).toEqual([
      10_000n * XLM,
      10_000n * XLM,
    ])
  })

  test.each([
    ['addr=nobody', 'INVALID_ADDRESS'],
    ['', 'INVALID_ADDRESS'],
    [`addr=${testKey().publicKey}&asset=BTC`, 'UNKNOWN_TOKEN'],
  ])('refuses ?%s', async (query, code) => {
    expect(await http(`${net.friendbotUrl}?${query}`)).toMatchObject({ http: 400, code })
  })
})

describe('getEvents', () => {
  const symbol = (name) => nativeToScVal(name, { type: 'symbol' }).toXdr('base64')

  test('filters by contract and topic, and pages by cursor in TOID order', async () => {
    const startLedger = (await latestLedger(net)) + 1
    const recipients = [testKey(), testKey(), testKey()].map(({ publicKey }) => publicKey)
    for (const recipient of recipients) net.fund(recipient)
    net.fund(net.contracts.factory, 'USDC')
    const filters = [
      {
        type: 'contract',
        contractIds: [net.contracts.nativeToken],
        topics: [[symbol('transfer'), '**']],
      },
    ]
    const first = await server.getEvents({ startLedger, filters, limit: 2 })
    const second = await server.getEvents({ cursor: first.cursor, filters, limit: 2 })
    const events = [...first.events, ...second.events]
    expect(events.map(({ topic }) => scValToNative(topic[2]))).toEqual(recipients)
    expect(BigInt(events[0].id.split('-')[0]) >> 32n).toBe(BigInt(startLedger))
    expect((await server.getEvents({ cursor: second.cursor, filters })).events).toEqual([])

    const count = async (...topic) =>
      (await server.getEvents({ startLedger, filters: [{ topics: [topic] }] })).events.length
    expect(await count('*', '*', new Address(recipients[1]).toScVal().toXdr('base64'), '*')).toBe(1)
    expect(await count(symbol('transfer'), '*')).toBe(0)
  })
})

test('the stock SDK pages through getTransactions in the order of the chain', async () => {
  const payer = await sdk.fundedKeypair()
  const hashes = []
  for (const name of 'abc') {
    const transaction = await sdk.build(payer, Operation.manageData({ name, value: '1' }))
    hashes.push((await sdk.send(transaction, payer)).txHash)
  }
  const latest = await latestLedger(net)
  const first = await server.getTransactions({ startLedger: latest - 2, pagination: { limit: 2 } })
  const second = await server.getTransactions({ pagination: { cursor: first.cursor } })
  expect(
    [first, second].map(({ transactions }) => transactions.map(({ txHash }) => txHash)),
  ).toEqual([hashes.slice(0, 2), hashes.slice(2)])
  for (const startLedger of [0, latest + 1])
    expect((await call('getTransactions', { startLedger })).error.code).toBe(-32600)
})

describe('a bad request gets a JSON-RPC error', () => {
  const key = accountKey(testKey().publicKey).toXdr('base64')
  test.each([
    ['constructor', {}, -32601],
    ['sendTransaction', { transaction: 'junk' }, -32602],
    ['sendTransaction', { transaction: {} }, -32602],
    ['getTransaction', { hash: 'abc' }, -32602],
    ['getLedgerEntries', { keys: ['junk'] }, -32602],
    ['getLedgerEntries', { keys: Array(201).fill(key) }, -32602],
    ['getLedgerEntries', { keys: [key], xdrFormat: 'json' }, -32602],
    ['getLedgerEntries', { keys: [] }, -32603],
    ['getLedgerEntries', { keys: [key, key] }, -32603],
    ['getEvents', {}, -32602],
    ['getEvents', { startLedger: 1e9 }, -32600],
    ['getEvents', { startLedger: 1, pagination: { limit: 10_001 } }, -32602],
    ['localnet_advance', { ledgers: -1 }, -32602],
    ['localnet_advance', { seconds: 1e15 }, -32602],
    ['localnet_advance', { ledgers: 1, seconds: 1 }, -32602],
    ['localnet_revert', { id: 99 }, -32602],
  ])('%s with %j', async (method, params, code) => {
    expect(await call(method, params)).toMatchObject({ id: 7, error: { code } })
  })

  test('for a body that is not JSON, or is too large, and the node lives on', async () => {
    expect((await http(net.rpcUrl, '{')).error.code).toBe(-32700)
    expect(await http(net.rpcUrl, ' '.repeat(600_000))).toMatchObject({
      http: 413,
      error: { code: -32600 },
    })
    expect((await call('simulateTransaction', { transaction: 'junk' })).result.error).toMatch(
      /unmarshal/,
    )
    expect((await call('getHealth')).result.status).toBe('healthy')
  })
})
