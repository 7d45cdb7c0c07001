import { signCall, signUnchecked } from '@starlatch/client'
import {
  callToHostFunction,
  callToInvocation,
  entryToXdr,
  newEntry,
  ruleSignerToScVal,
  sc,
  signaturePayload,
  signUnderRules,
} from '@starlatch/core'
import { xdr } from '@stellar/stellar-sdk'
import { describe, expect, test } from 'vitest'
import {
  altered,
  balanceOf,
  check,
  contractWasm,
  fundedAccount,
  latestLedger,
  listed,
  relay,
  stockSession,
  testKey,
  transfer,
  unknownBuild,
  useLocalnet,
  XLM,
} from '#support'

const net = await useLocalnet()
const owner = await fundedAccount(net)
const shop = net.contracts.factory
const splitter = net.deploy(contractWasm('splitter'))
const paying = (amount, from = owner.address) => transfer(net, from, shop, amount)

test('a good payment is allowed by the judge, sends nothing, and is then relayed', async () => {
  const [signed, before] = [await signCall(owner, paying(XLM)), await balanceOf(net, shop)]
  expect(await check(net, signed)).toMatchObject({
    http: 200,
    verdict: 'allowed',
    by: 'judge',
    reason: 'Rule 0 ("owner") allows it.',
  })
  expect(await balanceOf(net, shop)).toBe(before)
  expect(await relay(net, signed)).toMatchObject({
    http: 200,
    status: 'SUCCESS',
    hash: expect.stringMatching(/^[0-9a-f]{64}$/),
  })
  expect(await balanceOf(net, shop)).toBe(before + XLM)
  expect(await check(net, signed)).toMatchObject({
    verdict: 'denied',
    by: 'judge',
    code: 'NONCE_USED',
  })
})

describe('good entries are not enough', () => {
  test('when they are for another call', async () => {
    const signed = { ...(await signCall(owner, paying(1n))), func: callToHostFunction(paying(2n)) }
    expect(await check(net, signed)).toMatchObject({ verdict: 'denied', code: 'AUTH_MISSING' })
  })

  test("when the call spends someone else's money", async () => {
    const signed = await signUnchecked(owner, paying(1n, (await fundedAccount(net)).address), [0])
    expect(await check(net, signed)).toMatchObject({ verdict: 'denied', code: 'AUTH_MISSING' })
  })

  test('when the call asks for a second party', async () => {
    const other = await fundedAccount(net)
    const agree = {
      contract: splitter,
      method: 'agree',
      args: [sc.vec([owner.address, other.address].map(sc.address))],
    }
    const [first, second] = [
      await signUnchecked(owner, agree, [0]),
      await signUnchecked(other, agree, [0]),
    ]
    expect(await check(net, first)).toMatchObject({
      verdict: 'denied',
      by: 'simulation',
      code: 'AUTH_MISSING',
    })
    expect(await check(net, { ...first, auth: [...first.auth, ...second.auth] })).toMatchObject({
      verdict: 'allowed',
      by: 'judge',
    })
  })

  test('nor is none at all', async () => {
    expect(await check(net, { func: callToHostFunction(paying(1n)), auth: [] })).toMatchObject({
      verdict: 'denied',
      code: 'AUTH_MISSING',
    })
  })
})

describe('code that the judge does not know is simulated', () => {
  test('for another build of the account', async () => {
    const key = testKey()
    const address = net.deploy(unknownBuild('account'), [
      sc.vec([ruleSignerToScVal(listed(net, key))]),
      sc.map([]),
    ])
    net.fund(address)
    const entry = newEntry({
      address,
      invocation: callToInvocation(paying(1n, address)),
      expiration: (await latestLedger(net)) + 9,
    })
    const under = async (ruleId) => ({
      func: callToHostFunction(paying(1n, address)),
      auth: (
        await signUnderRules(entry, {
          ...net,
          ruleIds: [ruleId],
          signers: [{ signer: key, listed: listed(net, key) }],
        })
      ).map(entryToXdr),
    })
    expect(await check(net, await under(0))).toMatchObject({ verdict: 'allowed', by: 'simulation' })
    expect(await check(net, await under(1))).toMatchObject({
      verdict: 'denied',
      by: 'simulation',
      code: 'RULE_NOT_FOUND',
    })
  })

  test('for an account of another kind', async () => {
    const key = testKey()
    const address = net.deploy(contractWasm('plain-account'), [sc.bytes(key.keyData)])
    net.fund(address)
    const entry = newEntry({
      address,
      invocation: callToInvocation(paying(1n, address)),
      expiration: (await latestLedger(net)) + 9,
    })
    const by = async (signer) => ({
      func: callToHostFunction(paying(1n, address)),
      auth: [
        entryToXdr({
          ...entry,
          signature: sc.bytes(await signer.sign(signaturePayload(entry, net.networkPassphrase))),
        }),
      ],
    })
    expect(await check(net, await by(testKey()))).toMatchObject({
      verdict: 'denied',
      by: 'simulation',
      code: 'SIGNATURE_INVALID',
    })
    expect(await check(net, await by(key))).toMatchObject({ verdict: 'allowed', by: 'simulation' })
    expect((await relay(net, await by(key))).status).toBe('SUCCESS')
  })
})

test('an entry with source-account credentials is refused: the relayer authorizes nothing', async () => {
  const { func, auth } = await signCall(owner, paying(1n))
  const credentials = xdr.SorobanCredentials.sorobanCredentialsSourceAccount()
  const signed = {
    func,
    auth: [
      new xdr.SorobanAuthorizationEntry({ credentials, rootInvocation: auth[0].rootInvocation }),
    ],
  }
  expect(await check(net, signed)).toMatchObject({ verdict: 'denied', code: 'PAYER_AUTH_REFUSED' })
  expect(await relay(net, signed)).toMatchObject({ http: 400, code: 'PAYER_AUTH_REFUSED' })
})

test('an account that does not exist is named', async () => {
  const address = 'CA3D5KRYM6CB7OWQ6TWYRR3Z4T7GNZLKERYNZGGA5SOAOPIFY6YQGAXE'
  const signed = altered(await signUnchecked(owner, paying(1n, address), [0]), () => ({ address }))
  expect(await check(net, signed)).toMatchObject({ verdict: 'denied', code: 'ACCOUNT_NOT_FOUND' })
})

test('an allowed payment without the funds is not relayed, and costs the relayer nothing', async () => {
  const agent = await stockSession(net, owner, { limit: 10n ** 15n })
  const [signed, ledger] = [
    await signUnchecked(agent, paying(10n ** 14n), [agent.ruleId]),
    await latestLedger(net),
  ]
  expect(await relay(net, signed)).toMatchObject({ http: 400, code: 'INSUFFICIENT_BALANCE' })
  expect(await latestLedger(net)).toBe(ledger)
})
