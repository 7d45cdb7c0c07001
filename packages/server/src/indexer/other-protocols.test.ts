// Events and transactions in the shapes of older and newer protocols, which a proxy puts in place of today's.
import { pay } from '@starlatch/client'
import { sc } from '@starlatch/core'
import { describe, expect, test } from 'vitest'
import {
  fundedAccount,
  history,
  latestLedger,
  newAsset,
  proxyTo,
  serverOn,
  testKey,
  useLocalnet,
} from '#support'

const net = await useLocalnet()
const shop = net.contracts.factory
const owner = await fundedAccount(net, { signer: testKey() })
const admin = await fundedAccount(net, { signer: testKey() })
const foreign = await newAsset(net, 'EUR')
await foreign.mint(owner.address, 9n)

/** A new server's view of the payments since a ledger, when its node's answers are changed. */
async function paymentsSince(
  indexFromLedger,
  { event = (one) => one, transaction = (one) => one },
) {
  const proxy = await proxyTo(net)
  proxy.fault = async ({ method, forward }) => {
    const result = await forward()
    if (method === 'getEvents') return { ...result, events: result.events.map(event) }
    return method === 'getTransaction' ? transaction(result) : result
  }
  const { client } = await serverOn(net, { rpc: proxy.url, relayer: false, indexFromLedger })
  const types = ['payment.made', 'payment.received']
  return Promise.all([owner, admin].map(({ address }) => history({ client, address }, { types })))
}

const base64 = (value) => value.toXdr('base64')
const words = (...values) => Buffer.from(values.flatMap((value) => [0, 0, 0, value]))
/** Of a type, and an address of a kind, that no protocol has yet. */
const NEW_VALUE = words(99, 0)
const NEW_ADDRESS = words(18, 99, 0).toString('base64')
const spoiled = (text) =>
  Buffer.concat([words(99), Buffer.from(text, 'base64').subarray(4)]).toString('base64')

describe('a payment in a configured token', async () => {
  const since = (await latestLedger(net)) + 1
  await pay(owner, { token: 'USDC', to: shop, amount: 5n })
  await pay(owner, { token: foreign.address, to: shop, amount: 6n })
  const keys = [owner.signers[0].publicKey]
  const [holder, issuer] = [owner, admin].map(({ address }) => base64(sc.address(address)))
  const asset = base64(sc.string('USDC:G'))
  const inUsdc = (change) => (one) =>
    one.contractId === net.contracts.usdcToken ? { ...one, ...change(one) } : one

  test.each(
    Object.entries({ mint: 'payment.received', clawback: 'payment.made' }).flatMap(
      ([name, type]) => [
        [name, "as today's asset contract has it", [holder, asset], type],
        [name, 'as a token has it today', [holder], type],
        [name, 'with the admin, as the asset contract had it', [issuer, holder, asset], type],
        [name, 'with the admin, as older tokens have it', [issuer, holder], type],
        [name, 'with a topic of a new type', [holder, NEW_VALUE.toString('base64')], type],
      ],
    ),
  )("that is a %s %s is the holder's", async (name, _, topics, type) => {
    const event = inUsdc(() => ({ topic: [base64(sc.symbol(name)), ...topics] }))
    const [[own], admins] = await paymentsSince(since, { event })
    expect([own.type, own.units, own.counterparty, admins]).toEqual([type, '5', undefined, []])
  })

  test("that mints to an address of a new kind is not the admin's", async () => {
    const event = inUsdc(() => ({ topic: [base64(sc.symbol('mint')), issuer, NEW_ADDRESS] }))
    expect(await paymentsSince(since, { event })).toMatchObject([[{ units: '6' }], []])
  })

  test('to an address of a new kind is listed without it', async () => {
    const event = inUsdc(({ topic }) => ({ topic: topic.with(2, NEW_ADDRESS) }))
    const [[own]] = await paymentsSince(since, { event })
    expect([own.units, own.keys, own.counterparty]).toEqual(['5', keys, undefined])
  })

  test('with a muxed id of a new type keeps its amount', async () => {
    const map = sc.struct({ amount: sc.i128(5n), to_muxed_id: sc.u32(0) }).toXdr()
    const value = Buffer.concat([map.subarray(0, -8), NEW_VALUE]).toString('base64')
    const [[own]] = await paymentsSince(since, { event: inUsdc(() => ({ value })) })
    expect(own).toMatchObject({ units: '5', keys, counterparty: shop })
  })

  test('with no amount that can be read does not stop the next', async () => {
    const event = inUsdc(() => ({ value: NEW_VALUE.toString('base64') }))
    expect(await paymentsSince(since, { event })).toMatchObject([[{ units: '6' }], []])
  })

  test('and one in any other keep their keys when the meta is of a new version', async () => {
    const transaction = (one) => ({ ...one, resultMetaXdr: spoiled(one.resultMetaXdr) })
    expect((await paymentsSince(since, { transaction }))[0]).toMatchObject([
      { units: '5', keys },
      { units: '6', keys },
    ])
  })

  test('and one in any other are listed without keys when the envelope is of a new type', async () => {
    const transaction = (one) => ({ ...one, envelopeXdr: spoiled(one.envelopeXdr) })
    expect((await paymentsSince(since, { transaction }))[0]).toMatchObject([
      { units: '5', keys: [] },
      { units: '6', keys: [] },
    ])
    // That does not let any token write the history of an account that signed nothing.
    const event = (one) =>
      one.contractId === foreign.address ? { ...one, topic: one.topic.with(1, issuer) } : one
    expect((await paymentsSince(since, { transaction, event }))[1]).toEqual([])
  })
})
