// The localnet's checks on a transaction, driven by the stock SDK.
import {
  Account,
  Address,
  authorizeEntry,
  Contract,
  Keypair,
  Networks,
  nativeToScVal,
  Operation,
  rpc,
  SorobanDataBuilder,
  TransactionBuilder,
} from '@stellar/stellar-sdk'
import { describe, expect, test } from 'vitest'
import { balanceOf, latestLedger, stockSdk, useLocalnet } from '#support'

const net = await useLocalnet()
const sdk = stockSdk(net)
const { networkPassphrase } = net
const [alice, bob, carol] = await Promise.all([0, 1, 2].map(sdk.fundedKeypair))
const args = (from, amount) => [
  ...[from, carol].map((key) => new Address(key.publicKey()).toScVal()),
  nativeToScVal(amount, { type: 'i128' }),
]
const payment = (from = alice, amount = 5n) =>
  new Contract(net.contracts.nativeToken).call('transfer', ...args(from, amount))
const balance = (key) => balanceOf(net, key.publicKey())

/** A prepared transaction with some of its parts replaced. */
async function rebuilt(
  tx,
  { sequence = BigInt(tx.sequence), inclusionFee = '100', data = (builder) => builder, ...options },
) {
  const sorobanData = data(new SorobanDataBuilder(tx.toEnvelope().v1.tx.ext.sorobanData)).build()
  return new TransactionBuilder(new Account(options.source ?? tx.source, String(sequence - 1n)), {
    networkPassphrase,
    fee: inclusionFee,
    timebounds: { minTime: 0, maxTime: 0 },
    sorobanData,
    ...options,
  })
    .addOperation(tx.toEnvelope().v1.tx.operations[0])
    .build()
}

test('a payment closes one ledger, moves the money and charges the fee that it reports', async () => {
  const [before, ledger] = [await balance(alice), await latestLedger(net)]
  const outcome = await sdk.run(alice, payment())
  expect(outcome).toMatchObject({ status: 'SUCCESS', ledger: ledger + 1, feeBump: false })
  expect(outcome.events.contractEventsXdr[0]).toHaveLength(1)
  expect(await balance(alice)).toBe(before - 5n - outcome.resultXdr.feeCharged)
})

describe('a transaction is rejected, for free,', () => {
  const now = Math.floor(Date.now() / 1000)
  test.each([
    ['without a signature', {}, [], 'txBadAuth'],
    ["with another key's signature", {}, [bob], 'txBadAuth'],
    ['with a signature too many', {}, [alice, bob], 'txBadAuthExtra'],
    ['signed for another network', { networkPassphrase: Networks.TESTNET }, [alice], 'txBadAuth'],
    ['with a sequence number that is not the next', { sequence: 2n ** 60n }, [alice], 'txBadSeq'],
    ['with too small a fee', { inclusionFee: '99' }, [alice], 'txInsufficientFee'],
    [
      'with too small a resource fee',
      { data: (data) => data.setResourceFee(10) },
      [alice],
      'txSorobanInvalid',
    ],
    [
      'with more instructions than the network allows',
      { data: (data) => data.setResources(2e9, 1000, 1000) },
      [alice],
      'txSorobanInvalid',
    ],
    ['after its time', { timebounds: { minTime: 0, maxTime: now - 60 } }, [alice], 'txTooLate'],
    ['before its time', { timebounds: { minTime: now + 3600, maxTime: 0 } }, [alice], 'txTooEarly'],
    [
      'after its last ledger',
      { ledgerbounds: { minLedger: 0, maxLedger: 2 } },
      [alice],
      'txTooLate',
    ],
    [
      'from an account that does not exist',
      { source: Keypair.random().publicKey() },
      [alice],
      'txNoAccount',
    ],
  ])('%s', async (_, changes, signers, code) => {
    const [before, ledger] = [await balance(alice), await latestLedger(net)]
    const tx = await rebuilt(await sdk.prepare(alice, payment()), changes)
    expect(await sdk.send(tx, ...signers)).toMatchObject({ status: 'ERROR', code })
    expect([await balance(alice), await latestLedger(net)]).toEqual([before, ledger])
  })

  test('when it is sent a second time', async () => {
    const tx = await sdk.prepare(alice, payment())
    expect((await sdk.send(tx, alice)).status).toBe('SUCCESS')
    expect((await sdk.send(tx)).code).toBe('txBadSeq')
  })
})

test.each([
  ['an entry outside its footprint', (data) => data.setReadWrite([]), 'invokeHostFunctionTrapped'],
  [
    'too few instructions',
    (data) => data.setResources(1000, 1000, 1000),
    'invokeHostFunctionResourceLimitExceeded',
  ],
])('a call with %s fails in the ledger, and pays its fee', async (_, data, result) => {
  const before = await balance(alice)
  const outcome = await sdk.send(
    await rebuilt(await sdk.prepare(alice, payment()), { data }),
    alice,
  )
  expect(outcome).toMatchObject({ status: 'FAILED', operations: [result] })
  expect(await balance(alice)).toBe(before - outcome.resultXdr.feeCharged)
})

describe('a fee bump', () => {
  const bump = async (innerSigner) => {
    const inner = await sdk.prepare(alice, payment())
    inner.sign(innerSigner)
    return TransactionBuilder.buildFeeBumpTransaction(bob, '200', inner, networkPassphrase)
  }

  test('charges the sponsor, and is found by either hash', async () => {
    const [tx, alices, bobs] = [await bump(alice), await balance(alice), await balance(bob)]
    const outcome = await sdk.send(tx, bob)
    expect(outcome).toMatchObject({ code: 'txFeeBumpInnerSuccess', feeBump: true })
    expect([await balance(alice), await balance(bob)]).toEqual([
      alices - 5n,
      bobs - outcome.resultXdr.feeCharged,
    ])
    const inner = await sdk.server.getTransaction(
      Buffer.from(tx.innerTransaction.hash()).toString('hex'),
    )
    expect(inner.ledger).toBe(outcome.ledger)
  })

  test('needs both signatures', async () => {
    expect((await sdk.send(await bump(alice), carol)).code).toBe('txBadAuth')
    expect(await sdk.send(await bump(carol), bob)).toMatchObject({
      code: 'txFeeBumpInnerFailed',
      innerCode: 'txBadAuth',
    })
  })
})

describe("another account's entry", () => {
  const withAuth = (auth) =>
    Operation.invokeContractFunction({
      contract: net.contracts.nativeToken,
      function: 'transfer',
      args: args(bob, 5n),
      auth,
    })
  const record = async (useUpgradedAuth) => {
    const transaction = (await sdk.build(alice, payment(bob))).toXdr()
    return rpc.parseRawSimulation(
      await net.rpc.request('simulateTransaction', { transaction, useUpgradedAuth }),
    ).result.auth[0]
  }
  const sign = async (entry, ledgers = 10) =>
    authorizeEntry(entry, bob, (await latestLedger(net)) + ledgers, networkPassphrase)

  test.each([
    [true, 'sorobanCredentialsAddressV2'],
    [false, 'sorobanCredentialsAddress'],
  ])('is recorded, signed and used once (V2: %s)', async (upgraded, type) => {
    const entry = await record(upgraded)
    expect(entry.credentials.type).toBe(type)
    const tx = await sdk.prepare(alice, withAuth([await sign(entry)]))
    expect((await sdk.send(tx, alice)).status).toBe('SUCCESS')
    expect(
      (await sdk.send(await rebuilt(tx, { sequence: BigInt(tx.sequence) + 1n }), alice)).status,
    ).toBe('FAILED')
  })

  test('fails once its signature has expired', async () => {
    const tx = await sdk.prepare(alice, withAuth([await sign(await record(true), 2)]))
    net.advance({ ledgers: 2 })
    expect((await sdk.send(tx, alice)).status).toBe('FAILED')
  })

  test('fails an enforcing simulation while it is unsigned', async () => {
    const simulation = await sdk.server.simulateTransaction(
      await sdk.build(alice, withAuth([await record(true)])),
    )
    expect(simulation.error).toMatch(/Error\(Auth, /)
  })

  test('gets a fresh nonce from each simulation in one ledger', async () => {
    const [first, second] = [await record(true), await record(true)]
    expect(first.credentials.value.nonce).not.toBe(second.credentials.value.nonce)
  })
})
