import { sc } from '@starlatch/core'
import { contract, Keypair } from '@stellar/stellar-sdk'
import { expect, test } from 'vitest'
import {
  balanceOf,
  codeOf,
  contractWasm,
  fundedAccount,
  fundedKey,
  grantedKey,
  testKey,
  transfer,
  useLocalnet,
  XLM,
} from '#support'
import { connectAgent, sendAssembled, signAssembled } from './index.ts'

const net = await useLocalnet()
const owner = await fundedAccount(net, { signer: testKey() })
const splitter = net.deploy(contractWasm('splitter'))
const calls = [{ contract: splitter, functions: ['split', 'agree'] }]
const newAgent = async (terms = { calls }) => connectAgent(await grantedKey(net, owner, terms))

async function stockClient(source?) {
  const { networkPassphrase, rpcUrl } = net
  return contract.Client.from({
    contractId: splitter,
    networkPassphrase,
    rpcUrl,
    allowHttp: true,
    ...(source && {
      publicKey: source.publicKey,
      ...contract.basicNodeSigner(Keypair.fromSecret(source.secret), networkPassphrase),
    }),
  })
}

const split = (client, to, amount) =>
  client.split({ from: owner.address, token: net.contracts.nativeToken, to, amount })

test('the server pays for a call that the stock client built, and its transfers count', async () => {
  const [agent, client, { publicKey: shop }] = [
    await newAgent(),
    await stockClient(),
    fundedKey(net),
  ]
  const { value } = await sendAssembled(agent, await split(client, [shop, shop], 4n * XLM))
  expect(value).toEqual(sc.u32(2))
  expect(await codeOf(sendAssembled(agent, await split(client, [shop], 3n * XLM)))).toBe(
    'LIMIT_EXCEEDED',
  )
  expect(await balanceOf(net, shop)).toBe(10_008n * XLM)
})

test('a contract that the grant does not list is refused', async () => {
  const assembled = await split(await stockClient(), [splitter], XLM)
  expect(await codeOf(sendAssembled(await newAgent({}), assembled))).toBe('CALL_NOT_ALLOWED')
})

test('with `subCalls`, only those transfers are signed for', async () => {
  const [agent, assembled] = [await newAgent(), await split(await stockClient(), [splitter], XLM)]
  const expecting = (amount) =>
    codeOf(
      sendAssembled(agent, assembled, {
        subCalls: [transfer(net, owner.address, splitter, amount)],
      }),
    )
  expect([await expecting(1n), await expecting(XLM)]).toEqual(['INTENT_MISMATCH', 'OK'])
})

test("an admin's key, which no limit binds, signs no sub-call that it was not told of", async () => {
  const assembled = await split(await stockClient(), [splitter], XLM)
  const subCalls = [transfer(net, owner.address, splitter, XLM)]
  expect(await codeOf(sendAssembled(owner, assembled))).toBe('INTENT_MISMATCH')
  expect(await codeOf(sendAssembled(owner, assembled, { subCalls }))).toBe('OK')
})

test("signed in place, it goes through the stock client's signAndSend", async () => {
  const [agent, client] = [await newAgent(), await stockClient(fundedKey(net))]
  const { publicKey: shop } = fundedKey(net)
  const assembled = await split(client, [shop], 6n * XLM)
  await signAssembled(agent, assembled)
  expect((await assembled.signAndSend()).result).toBe(1)
  expect(await balanceOf(net, shop)).toBe(10_006n * XLM)
  expect(await codeOf(signAssembled(agent, await split(client, [shop], 6n * XLM)))).toBe(
    'LIMIT_EXCEEDED',
  )
})

test("a call that needs another account's authorization too is not signed", async () => {
  const [agent, client] = [await newAgent(), await stockClient(fundedKey(net))]
  const agreeing = async (...parties) =>
    codeOf(signAssembled(agent, await client.agree({ parties })))
  expect(await agreeing(owner.address)).toBe('OK')
  expect(await agreeing(owner.address, fundedKey(net).publicKey)).toBe('INTENT_MISMATCH')
})

test('a transaction that was never built is refused', async () => {
  await expect(sendAssembled(await newAgent(), {})).rejects.toThrow(/not a contract call/)
})
