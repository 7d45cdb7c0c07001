// An agent and the batch contract.
import { batch, batchCall } from '@starlatch/client'
import { callToHostFunction, sc } from '@starlatch/core'
import { Account, Operation, TransactionBuilder } from '@stellar/stellar-sdk'
import { expect, test } from 'vitest'
import {
  balanceOf,
  codeOf,
  contractWasm,
  fundedAccount,
  fundedKey,
  grantedKey,
  mcpAgent,
  memoRequired,
  testKey,
  useLocalnet,
  XLM,
} from '#support'
import { callOnce, connectAgent, sendAssembled } from './index.ts'

const net = await useLocalnet()
const owner = await fundedAccount(net, { signer: testKey() })
const xlm = (to, amount) => ({ token: 'XLM', to, amount })
const newAgent = async () => connectAgent(await grantedKey(net, owner))

/** A transaction for the call, as the SDK's contract client builds one. */
const assembled = (call) => ({
  built: new TransactionBuilder(new Account(testKey().publicKey, '0'), {
    fee: '100',
    networkPassphrase: net.networkPassphrase,
  })
    .addOperation(Operation.invokeHostFunction({ func: callToHostFunction(call) }))
    .setTimeout(0)
    .build(),
})

test('an agent pays a batch within its limit, and once for each id', async () => {
  const agent = await newAgent()
  const shop = fundedKey(net).publicKey
  const intent = await batchCall(agent, [xlm(shop, '1'), xlm(shop, '2')])
  expect((await callOnce(agent, 'payday', intent)).status).toBe('sent')
  expect((await callOnce(agent, 'payday', intent)).status).toBe('repeated')
  expect(await codeOf(batch(agent, [xlm(shop, '4'), xlm(shop, '4')]))).toBe('LIMIT_EXCEEDED')
  expect(await balanceOf(net, shop)).toBe(10_003n * XLM)
})

test('sendAssembled holds each payment of a batch to the grant, and checks its recipient', async () => {
  const agent = await newAgent()
  const shop = fundedKey(net).publicKey
  const send = async (second) =>
    codeOf(sendAssembled(agent, assembled(await batchCall(agent, [xlm(shop, '1'), second]))))
  const undeployed = 'CAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAABSC4'
  expect(await send(xlm(undeployed, '1'))).toBe('RECIPIENT_NOT_FOUND')
  expect(await send(xlm(await memoRequired(net), '1'))).toBe('MEMO_REQUIRED')
  expect(await send(xlm(shop, '9.5'))).toBe('LIMIT_EXCEEDED')
  const removal = { contract: owner.address, method: 'remove_context_rule', args: [sc.u32(0)] }
  expect(await send(removal)).toBe('ADMIN_REQUIRED')
  expect(await send(xlm(shop, '2'))).toBe('OK')
  expect(await balanceOf(net, shop)).toBe(10_003n * XLM)
})

test.each([
  ['the configured one', () => net.contracts.batch],
  ['a copy', () => net.deploy(contractWasm('batch'))],
])('MCP does not call a batch contract: %s', async (_, contract) => {
  const use = await mcpAgent(await grantedKey(net, owner))
  const input = { contract: contract(), method: 'run', args: { account: owner.address, calls: [] } }
  for (const tool of ['call_contract', 'preview']) {
    expect(await use(tool, input)).toMatchObject({
      code: 'INVALID_INPUT',
      error: expect.stringContaining('is the batch contract'),
    })
  }
})
