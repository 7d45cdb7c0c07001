import { nextLedger, readSnapshot, simulate } from '@starlatch/rpc'
import { xdr } from '@stellar/stellar-sdk'
import { expect, test } from 'vitest'
import {
  balanceOf,
  codeOf,
  fundedAccount,
  fundedKey,
  stockSession,
  transfer,
  useLocalnet,
  XLM,
} from '#support'
import {
  callToHostFunction,
  callToInvocation,
  entryToXdr,
  newEntry,
  sc,
  signEntry,
} from '../index.ts'

const net = await useLocalnet()
const owner = await fundedAccount(net)
const session = await stockSession(net, owner)
const shop = fundedKey(net).publicKey

const sign = async ({ address, signers }, entry, scope?) =>
  signEntry({
    entry,
    signers,
    snapshot: await readSnapshot(net, address, scope),
    ledger: await nextLedger(net),
  })

const unsigned = (call, changes = {}) =>
  entryToXdr({
    ...newEntry({ address: owner.address, invocation: callToInvocation(call), expiration: 0 }),
    ...changes,
  })

test.each([
  ['passkey', owner],
  ['session key', session],
])(
  'an entry that a node recorded, signed by a %s, is good on the chain',
  async (_name, account) => {
    const func = callToHostFunction(transfer(net, owner.address, shop, XLM))
    const [recorded] = (await simulate(net, { func })).auth
    const signed = await sign(account, recorded.toXdr('base64'))
    const before = await balanceOf(net, shop)
    await net.client.submit({
      func,
      auth: signed.map((entry) => xdr.SorobanAuthorizationEntry.fromXdr(entry, 'base64')),
    })
    expect(await balanceOf(net, shop)).toBe(before + XLM)
  },
)

test('what cannot be signed safely is refused before the prompt', async () => {
  const { authenticator } = owner.signers[0]
  const { prompts } = authenticator
  const payment = transfer(net, owner.address, shop, 11n * XLM)
  const removal = { contract: owner.address, method: 'remove_context_rule', args: [sc.u32(0)] }
  const onPolicy = { contract: net.contracts.spendingLimitPolicy, method: 'uninstall' }
  expect(await codeOf(sign(session, unsigned(payment)))).toBe('LIMIT_EXCEEDED')
  expect(await codeOf(sign(owner, unsigned(removal)))).toBe('UNSAFE_CHANGE')
  expect(await codeOf(sign(owner, unsigned({ ...payment, subCalls: [onPolicy] })))).toBe(
    'UNSAFE_CHANGE',
  )
  expect(await codeOf(sign(owner, unsigned(payment, { address: shop })))).toBe('INVALID_INPUT')
  expect(await codeOf(sign(owner, unsigned(payment), { ruleIds: [0] }))).toBe('INVALID_INPUT')
  expect(await codeOf(sign(owner, unsigned(payment, { delegates: [] })))).toBe('AUTH_MALFORMED')
  expect(await codeOf(sign(owner, 'AAAA'))).toBe('INVALID_XDR')
  expect(authenticator.prompts).toBe(prompts)
})
