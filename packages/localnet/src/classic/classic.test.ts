import { createHash } from 'node:crypto'
import { codeKey, instanceKey, readClassicAccount, readEntries, toAccountId } from '@starlatch/rpc'
import {
  Account,
  Asset,
  AuthRequiredFlag,
  Keypair,
  Operation,
  SorobanDataBuilder,
  TransactionBuilder,
  xdr,
} from '@stellar/stellar-sdk'
import { describe, expect, test } from 'vitest'
import { balanceOf, contractWasm, latestLedger, stockSdk, useLocalnet, XLM } from '#support'

const net = await useLocalnet()
const sdk = stockSdk(net)
const [bank, issuer] = [await sdk.fundedKeypair(), await sdk.fundedKeypair()]
const [native, euro] = [Asset.native(), new Asset('EUR', issuer.publicKey())]
const entryOf = (key) => readClassicAccount(net, key.publicKey())
const send = async (source, operations, ...signers) =>
  sdk.send(await sdk.build(source, operations), ...(signers.length ? signers : [source]))
const create = (key, startingBalance) =>
  Operation.createAccount({ destination: key.publicKey(), startingBalance })
const paying = (to, amount, asset = native, source?) =>
  Operation.payment({ destination: to.publicKey(), amount, asset, source: source?.publicKey() })
const trust = (asset, options?) => Operation.changeTrust({ asset, ...options })
const data = (name, value) => Operation.manageData({ name, value })
const mergeInto = (key) => Operation.accountMerge({ destination: key.publicKey() })
const signer = (key, weight) =>
  Operation.setOptions({ signer: { ed25519PublicKey: key.publicKey(), weight } })

async function accountWith(balance, ...operations) {
  const key = Keypair.random()
  await send(bank, create(key, balance))
  if (operations.length > 0) expect((await send(key, operations)).status).toBe('SUCCESS')
  return key
}

test('one transaction creates an account, opens its trust line and pays it', async () => {
  const [key, before] = [Keypair.random(), (await entryOf(bank)).balance]
  const outcome = await send(
    bank,
    [create(key, '5'), trust(euro, { source: key.publicKey() }), paying(key, '7', euro, issuer)],
    bank,
    key,
    issuer,
  )
  expect(outcome).toMatchObject({ status: 'SUCCESS', resultXdr: { feeCharged: 300n } })
  expect(await entryOf(key)).toMatchObject({
    balance: 5n * XLM,
    numSubEntries: 1,
    seqNum: BigInt(outcome.ledger) << 32n,
  })
  expect((await entryOf(bank)).balance).toBe(before - 5n * XLM - 300n)
  expect((await sdk.server.getAssetBalance(key.publicKey(), euro)).balanceEntry.amount).toBe(
    String(7n * XLM),
  )
})

test('a merge deletes an account with its signers, and its heir gets all that the fee left', async () => {
  const key = await accountWith('5', signer(bank, 1))
  const before = (await entryOf(issuer)).balance
  expect((await send(key, mergeInto(issuer))).status).toBe('SUCCESS')
  expect(await entryOf(key)).toBeUndefined()
  expect((await entryOf(issuer)).balance).toBe(before + 5n * XLM - 200n)
})

test('one failed operation takes back the others, and the fee and sequence number stay spent', async () => {
  const [key, before] = [Keypair.random(), await entryOf(bank)]
  const outcome = await send(bank, [create(key, '5'), paying(key, '1', euro), paying(key, '1')])
  expect(outcome).toMatchObject({
    status: 'FAILED',
    operations: ['createAccountSuccess', 'paymentNoTrust', 'paymentSuccess'],
  })
  expect(await entryOf(key)).toBeUndefined()
  expect(await entryOf(bank)).toMatchObject({
    balance: before.balance - 300n,
    seqNum: before.seqNum + 1n,
  })
})

test('a trust line lets an account take the test USDC, which contracts then see', async () => {
  const { entries } = await sdk.server.getLedgerEntries(instanceKey(net.contracts.usdcToken))
  const [, usdcIssuer] = /USDC:(G\w{55})/.exec(JSON.stringify(entries[0].val))
  const key = await accountWith('5', trust(new Asset('USDC', usdcIssuer)))
  net.fund(key.publicKey(), 'USDC')
  expect(await balanceOf(net, key.publicKey(), net.contracts.usdcToken)).toBe(10_000n * XLM)
})

test('a data entry is set, changed and removed, and holds one reserve while it exists', async () => {
  const [key, dataName] = [await accountWith('1.6'), 'config.memo_required']
  const entry = xdr.LedgerKey.data(
    new xdr.LedgerKeyData({ accountId: toAccountId(key.publicKey()), dataName }),
  )
  const afterSetting = async (value) => {
    expect((await send(key, data(dataName, value))).status).toBe('SUCCESS')
    const [found] = (await sdk.server.getLedgerEntries(entry)).entries
    const text = found && Buffer.from(found.val.data.dataValue.value).toString()
    return [text, (await entryOf(key)).numSubEntries]
  }
  expect(await afterSetting('1')).toEqual(['1', 1])
  expect(await afterSetting('')).toEqual(['', 1])
  expect(await afterSetting(null)).toEqual([undefined, 0])
})

describe('an operation gives its own result', async () => {
  const gated = await accountWith('5', Operation.setOptions({ setFlags: AuthRequiredFlag }))
  const gatedAsset = new Asset('GATED', gated.publicKey())
  const holder = await accountWith('5', trust(euro, { limit: '10' }), trust(gatedAsset))
  await send(issuer, paying(holder, '4', euro))
  const poor = await accountWith('1.4')
  const nobody = Keypair.random()
  const fixed = await accountWith('5', Operation.setOptions({ setFlags: 4 }))

  test.each([
    ['createAccountAlreadyExist', bank, create(poor, '5')],
    ['createAccountLowReserve', bank, create(nobody, '0.9999999')],
    ['createAccountUnderfunded', poor, create(nobody, '1')],
    ['createAccountMalformed', bank, create(bank, '5')],
    ['paymentNoDestination', bank, paying(nobody, '1')],
    ['paymentUnderfunded', poor, paying(bank, '0.4')],
    ['paymentSuccess', poor, paying(bank, '0.01')],
    ['paymentUnderfunded', holder, paying(issuer, '5', euro)],
    ['paymentSrcNoTrust', bank, paying(holder, '1', euro)],
    ['paymentLineFull', issuer, paying(holder, '6.0000001', euro)],
    ['paymentNotAuthorized', gated, paying(holder, '1', gatedAsset)],
    ['paymentSrcNotAuthorized', holder, paying(gated, '1', gatedAsset)],
    ['changeTrustLowReserve', poor, trust(euro)],
    ['changeTrustNoIssuer', bank, trust(new Asset('X', nobody.publicKey()))],
    ['changeTrustInvalidLimit', holder, trust(euro, { limit: '3' })],
    ['changeTrustMalformed', issuer, trust(euro)],
    ['setOptionsLowReserve', poor, signer(nobody, 1)],
    ['setOptionsBadSigner', bank, signer(bank, 1)],
    ['setOptionsBadFlags', bank, Operation.setOptions({ setFlags: 1, clearFlags: 1 })],
    ['setOptionsUnknownFlag', bank, Operation.setOptions({ setFlags: 16 })],
    ['setOptionsCantChange', fixed, Operation.setOptions({ setFlags: 1 })],
    ['setOptionsAuthRevocableRequired', bank, Operation.setOptions({ setFlags: 8 })],
    ['setOptionsInvalidHomeDomain', bank, Operation.setOptions({ homeDomain: 'a\nb' })],
    ['manageDataLowReserve', poor, data('a', 'b')],
    ['manageDataNameNotFound', bank, data('a', null)],
    ['manageDataInvalidName', bank, data('', 'b')],
    ['manageDataInvalidName', bank, data('café', 'b')],
    ['accountMergeMalformed', bank, mergeInto(bank)],
    ['accountMergeNoAccount', bank, mergeInto(nobody)],
    ['accountMergeImmutableSet', fixed, mergeInto(bank)],
    ['accountMergeHasSubEntries', holder, mergeInto(bank)],
    ['opNotSupported', bank, Operation.bumpSequence({ bumpTo: '1' })],
    ['opBadAuth', bank, paying(bank, '1', native, issuer)],
  ])('%s', async (result, source, operation) => {
    expect((await send(source, operation)).operations).toEqual([result])
  })

  test('for a 21st signer, and frees the reserve of a signer or a line that goes', async () => {
    const keys = Array.from({ length: 21 }, () => Keypair.random())
    const key = await accountWith('50', trust(euro), ...keys.slice(1).map((one) => signer(one, 1)))
    expect((await send(key, signer(keys[0], 1))).operations).toEqual(['setOptionsTooManySigners'])
    await send(key, [signer(keys[1], 0), trust(euro, { limit: '0' })])
    expect((await entryOf(key)).numSubEntries).toBe(19)
  })
})

describe('signatures are weighed', async () => {
  const [a, b] = [Keypair.random(), Keypair.random()]
  const thresholds = Operation.setOptions({
    masterWeight: 0,
    lowThreshold: 1,
    medThreshold: 2,
    highThreshold: 3,
  })
  const shared = await accountWith('50', signer(a, 1), signer(b, 2), thresholds)
  const small = paying(bank, '1')

  test.each([
    ['a master key of weight 0', small, [shared], 'txBadAuth'],
    ['below the medium threshold', small, [a], 'txFailed'],
    ['one signer twice', small, [a, a], 'txFailed'],
    ['at the medium threshold', small, [b], 'txSuccess'],
    ['more than needed', small, [b, a], 'txBadAuthExtra'],
    ['below the high threshold', signer(a, 1), [b], 'txFailed'],
    ['at the high threshold', signer(a, 1), [a, b], 'txSuccess'],
  ])('%s', async (_, operation, signers, code) => {
    expect((await send(shared, operation, ...signers)).code).toBe(code)
  })

  test("and a contract call's, by the same account", async () => {
    const upload = () =>
      sdk.prepare(shared, Operation.uploadContractWasm({ wasm: contractWasm('splitter') }))
    expect((await sdk.send(await upload(), a)).operations).toEqual(['opBadAuth'])
    expect((await sdk.send(await upload(), b)).status).toBe('SUCCESS')
  })

  test('with hash signers, and pre-authorized transactions that work once', async () => {
    const preimage = Buffer.from('open sesame')
    const key = await accountWith(
      '50',
      Operation.setOptions({
        signer: { sha256Hash: createHash('sha256').update(preimage).digest(), weight: 1 },
      }),
    )
    const later = new TransactionBuilder(
      new Account(key.publicKey(), String((await entryOf(key)).seqNum + 1n)),
      { ...net, fee: '100' },
    )
      .addOperation(small)
      .setTimeout(0)
      .build()
    const first = await sdk.build(
      key,
      Operation.setOptions({ signer: { preAuthTx: later.hash(), weight: 1 } }),
    )
    first.signHashX(preimage)
    expect([(await sdk.send(first)).code, (await sdk.send(later)).code]).toEqual([
      'txSuccess',
      'txSuccess',
    ])
    expect((await entryOf(key)).signers).toHaveLength(1)
  })
})

describe('a classic transaction is rejected', () => {
  test.each([
    ['txInsufficientFee', { fee: '99' }],
    ['txTooLate', { timebounds: { minTime: 0, maxTime: 1 } }],
    ['txTooEarly', { ledgerbounds: { minLedger: 1e9, maxLedger: 0 } }],
    ['txBadMinSeqAgeOrGap', { minAccountSequenceLedgerGap: 1e6 }],
    ['txBadAuth', { extraSigners: [issuer.publicKey()] }],
  ])('with %s', async (code, options) => {
    expect(await sdk.send(await sdk.build(bank, paying(issuer, '1'), options), bank)).toMatchObject(
      { status: 'ERROR', code },
    )
  })

  test('when it is replayed, or its fee would eat the reserve, unless a fee bump pays', async () => {
    const key = await accountWith('1')
    const tx = await sdk.build(key, Operation.setOptions({ homeDomain: 'example.com' }))
    expect((await sdk.send(tx, key)).code).toBe('txInsufficientBalance')
    const bump = () =>
      TransactionBuilder.buildFeeBumpTransaction(bank, '100', tx, net.networkPassphrase)
    expect((await sdk.send(bump(), issuer)).code).toBe('txBadAuth')
    expect(await sdk.send(bump(), bank)).toMatchObject({
      code: 'txFeeBumpInnerSuccess',
      resultXdr: { feeCharged: 200n },
    })
    expect((await sdk.send(bump(), bank)).innerCode).toBe('txBadSeq')
  })
})

describe('archival', () => {
  const wasm = contractWasm('splitter')
  const liveUntil = async (key) => (await readEntries(net, [key])).get(key).liveUntil
  const extend = (keys, extendTo) =>
    sdk.prepare(bank, Operation.extendFootprintTtl({ extendTo }), {
      sorobanData: new SorobanDataBuilder().setReadOnly(keys).build(),
    })
  const restore = (keys) =>
    sdk.prepare(bank, Operation.restoreFootprint({}), {
      sorobanData: new SorobanDataBuilder().setReadWrite(keys).build(),
    })

  test('an entry is extended for rent, is archived after that, and is restored', async () => {
    const keys = [instanceKey(net.deploy(wasm)), codeKey(net.upload(wasm))]
    const extended = await sdk.send(await extend(keys, 200_000), bank)
    expect(await liveUntil(keys[0])).toBe(extended.ledger + 200_000)
    expect(extended.resultMetaXdr.v4.sorobanMeta.ext.v1.rentFeeCharged).toBeGreaterThan(0n)

    net.advance({ ledgers: 200_001 })
    expect(await liveUntil(keys[0])).toBe(0)
    expect((await sdk.send(await restore(keys), bank)).status).toBe('SUCCESS')
    expect(await liveUntil(keys[1])).toBe((await latestLedger(net)) + 120_959)
  })

  test.each([
    ['extendFootprintTtlInsufficientRefundableFee', 1e6, 20_000],
    ['extendFootprintTtlMalformed', 4e6, 1e7],
    ['txSorobanInvalid', 1e6, 1],
  ])('an extension can fail with %s', async (result, extendTo, fee) => {
    const key = instanceKey(net.deploy(wasm))
    const before = await liveUntil(key)
    const sorobanData = new SorobanDataBuilder().setReadOnly([key]).setResourceFee(fee).build()
    const outcome = await sdk.send(
      await sdk.build(bank, Operation.extendFootprintTtl({ extendTo }), { sorobanData }),
      bank,
    )
    expect([outcome.operations?.[0] ?? outcome.code, await liveUntil(key)]).toEqual([
      result,
      before,
    ])
  })
})
