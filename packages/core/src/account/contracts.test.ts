import { call, connectAccount, pay } from '@starlatch/client'
import { readSnapshot } from '@starlatch/rpc'
import { xdr } from '@stellar/stellar-sdk'
import { describe, expect, test } from 'vitest'
import {
  addRule,
  balanceOf,
  codeOf,
  contractWasm,
  fundedAccount,
  listed,
  testKey,
  threshold,
  transfer,
  unknownBuild,
  useLocalnet,
  XLM,
} from '#support'
import {
  accountAddress,
  bytesToHex,
  callToHostFunction,
  factoryArguments,
  hexToBytes,
  knownCode,
  read,
  ruleSignerToScVal,
  sc,
  sha256,
} from '../index.ts'

const net = await useLocalnet()
const { factory, accountWasmHash } = net.contracts

const FIRST = [
  ['account', 'account'],
  ['factory', 'factory'],
  ['web-auth', 'webAuth'],
  ['ed25519-verifier', 'ed25519'],
  ['webauthn-verifier', 'webauthn'],
  ['p256-verifier', 'p256'],
  ['permissions-policy', 'permissions'],
  ['threshold-policy', 'threshold'],
  ['weighted-threshold-policy', 'weightedThreshold'],
  ['spending-limit-policy', 'spendingLimit'],
]

test.each([
  ...FIRST,
  ...FIRST.map(([name, kind]) => [`first/${name}`, kind]),
  ['permissions-policy-v2', 'permissionsV2'],
  ['batch', 'batch'],
])('the judge knows the committed %s by its hash', (name, kind) => {
  expect(knownCode.get(bytesToHex(sha256(contractWasm(name))))).toBe(kind)
})

describe('the factory', () => {
  const deploy = async (recipe) => {
    const func = callToHostFunction({
      contract: factory,
      method: 'deploy',
      args: factoryArguments(recipe),
    })
    return read.address((await net.client.submit({ func, auth: [] })).value)
  }

  test('lets anyone deploy at the address computed offline, and returns the same account twice', async () => {
    const recipe = { accountWasmHash, signers: [listed(net, testKey())] }
    const predicted = accountAddress({ ...net, ...recipe, factory })
    expect([await deploy(recipe), await deploy(recipe)]).toEqual([predicted, predicted])
    expect((await readSnapshot(net, predicted)).rules).toMatchObject([
      { id: 0, scope: { type: 'default' }, signers: recipe.signers },
    ])
  })

  test('cannot put other code, signers or policies at a predicted address', async () => {
    const signers = [listed(net, testKey())]
    const predicted = accountAddress({ ...net, accountWasmHash, signers, factory })
    const others = [
      { accountWasmHash: net.upload(unknownBuild('account')), signers },
      { accountWasmHash, signers: [...signers, listed(net, testKey())] },
      { accountWasmHash, signers, policies: Object.fromEntries([threshold(net, 1)]) },
    ]
    for (const recipe of others)
      expect(await deploy(recipe)).toBe(accountAddress({ ...net, ...recipe, factory }))
    expect((await readSnapshot(net, predicted)).code).toBe('missing')
  })
})

describe('the account', async () => {
  const owner = await fundedAccount(net)
  const { address } = owner
  const newKey = () => sc.vec([ruleSignerToScVal(listed(net, testKey()))])
  const upgrade = (target, hash) => ({
    contract: target,
    method: 'upgrade',
    args: [sc.bytes(hexToBytes(hash)), sc.address(testKey().publicKey)],
  })
  const inner = transfer(net, address, factory, XLM)
  const execute = {
    contract: address,
    method: 'execute',
    args: [sc.address(inner.contract), sc.symbol('transfer'), sc.vec(inner.args)],
  }

  test('executes a call for its owner', async () => {
    await call(owner, execute)
    expect(await balanceOf(net, factory)).toBe(XLM)
  })

  test('adds signers in a batch, after which a rule without a policy needs them all', async () => {
    const key = testKey()
    const ruleId = await addRule(net, owner, { signers: [key] })
    await call(owner, {
      contract: address,
      method: 'batch_add_signer',
      args: [sc.u32(ruleId), newKey()],
    })
    const half = await connectAccount(net.client, { address, signers: [key] })
    expect(await codeOf(pay(half, { token: 'XLM', to: factory, amount: '1' }))).toBe(
      'SIGNERS_MISSING',
    )
  })

  test('upgrades for its owner', async () => {
    const other = await fundedAccount(net)
    const change = upgrade(other.address, net.upload(unknownBuild('account')))
    expect(await codeOf(call(other, change))).toBe('UNSAFE_CHANGE')
    await call(other, { ...change, unsafe: true })
    expect((await readSnapshot(net, other.address)).code).toBe('unknown')
  })

  test.each([
    ['execute', execute],
    ['upgrade', upgrade(address, accountWasmHash)],
    [
      'batch_add_signer',
      { contract: address, method: 'batch_add_signer', args: [sc.u32(0), newKey()] },
    ],
    [
      'update_context_rule_valid_until',
      {
        contract: address,
        method: 'update_context_rule_valid_until',
        args: [sc.u32(0), xdr.ScVal.scvVoid()],
      },
    ],
  ])('refuses %s without its own authorization', async (_, request) => {
    expect(await codeOf(net.client.submit({ func: callToHostFunction(request), auth: [] }))).toBe(
      'AUTH_MISSING',
    )
  })
})
