// The build takes unused entries out of each contract's spec. What is left must be all that a caller needs.
import { readdirSync } from 'node:fs'
import { p256 } from '@noble/curves/nist.js'
import { hexToBytes, sc, sha256, utf8ToBytes } from '@starlatch/core'
import { contract, Keypair } from '@stellar/stellar-sdk'
import { describe, expect, test } from 'vitest'
import { contractWasm, fundedAccount, fundedKey, testKey, useLocalnet, XLM } from '#support'

const namesIn = (folder) =>
  readdirSync(new URL(`../contracts/wasm/${folder}`, import.meta.url))
    .filter((file) => file.endsWith('.wasm'))
    .map((file) => file.replace('.wasm', ''))

/** Each entry of a spec, as its JSON with its `kind`. */
const entriesOf = (name) =>
  contract.Spec.fromWasm(contractWasm(name)).entries.map((entry) => {
    const [[kind, fields]] = Object.entries(entry.toJson())
    return { kind, ...fields }
  })

const typesNamedIn = (entry) =>
  [...JSON.stringify(entry).matchAll(/"udt":\{"name":"(\w+)"/g)].map(([, name]) => name)

const isFunction = ({ kind }) => kind === 'function_v0'
/** No signature names an event, or an error that is thrown. */
const isSignal = ({ kind }) => kind === 'event_v0' || kind === 'udt_error_enum_v0'

/** The events and errors that each contract's code has. One that is not listed has none. */
const SIGNALS = {
  account: `SmartAccountError ContextRuleAdded ContextRuleMetaUpdated ContextRuleRemoved
    PolicyAdded PolicyRemoved PolicyRegistered PolicyDeregistered
    SignerAdded SignerRemoved SignerRegistered SignerDeregistered`,
  'activity-hook': 'Activity',
  'deny-list': 'DenyListError',
  factory: 'AccountDeployed',
  'permissions-policy': `PermissionsError AllowanceSpent
    PermissionsGranted PermissionsChanged PermissionsRevoked`,
  'permissions-policy-v2': `PermissionsError PauseError
    PermissionsGranted PermissionsChanged PermissionsRevoked`,
  'spending-limit-policy': `SpendingLimitError SpendingLimitEnforced
    SpendingLimitInstalled SpendingLimitChanged SpendingLimitUninstalled`,
  swap: 'SwapError',
  'threshold-policy': `SimpleThresholdError SimpleEnforced
    SimpleInstalled SimpleThresholdChanged SimpleUninstalled`,
  'web-auth': 'WebAuthError',
  'webauthn-verifier': 'WebAuthnError',
  'weighted-threshold-policy': `WeightedThresholdError WeightedEnforced WeightedInstalled
    WeightedThresholdChanged WeightedSignerWeightChanged WeightedUninstalled`,
}

test.each(namesIn(''))('the spec of %s has what it uses, and nothing else', (name) => {
  const entries = entriesOf(name)
  const names = (list) => list.map((entry) => entry.name).sort()
  const exported = WebAssembly.Module.exports(new WebAssembly.Module(contractWasm(name)))
  const functions = exported.filter(({ kind, name }) => kind === 'function' && name !== '_')
  expect(names(entries.filter(isFunction))).toEqual(names(functions))
  expect(names(entries.filter(isSignal))).toEqual(SIGNALS[name]?.split(/\s+/).sort() ?? [])

  const roots = entries.filter((entry) => isFunction(entry) || isSignal(entry))
  const needed = new Set(roots.flatMap(typesNamedIn))
  for (const type of needed) {
    for (const inner of typesNamedIn(entries.filter((entry) => entry.name === type)))
      needed.add(inner)
  }
  // A function may return one of the errors.
  for (const signal of entries.filter(isSignal)) needed.delete(signal.name)
  expect(names(entries.filter((entry) => !roots.includes(entry)))).toEqual([...needed].sort())
})

test.each(namesIn('first'))('each entry of %s is as it was released, but for its docs', (name) => {
  const withoutDocs = (entry) => JSON.stringify(entry, (key, value) => (key === 'doc' ? '' : value))
  const released = entriesOf(`first/${name}`).map(withoutDocs)
  expect(released).toEqual(expect.arrayContaining(entriesOf(name).map(withoutDocs)))
})

describe("the SDK's contract client calls", async () => {
  const net = await useLocalnet()
  const { contracts, rpcUrl, networkPassphrase } = net
  const key = testKey()
  const owner = await fundedAccount(net, { signer: key })
  const source = Keypair.fromSecret(fundedKey(net).secret)
  const me = source.publicKey()
  const clientOf = (contractId) =>
    contract.Client.from({
      ...{ contractId, rpcUrl, networkPassphrase, allowHttp: true, publicKey: me },
      ...contract.basicNodeSigner(source, networkPassphrase),
    })
  const resultOf = async (call) => (await call).result
  const sent = async (call) => (await (await call).signAndSend()).result

  const signer = {
    tag: 'External',
    values: [contracts.ed25519Verifier, Buffer.from(key.keyData)],
  }
  const digest = Buffer.from(sha256(utf8ToBytes('anything')))
  /** A policy takes any address for an account, so a classic one can set it up with the SDK alone. */
  const ruleOf = (context_type) => ({
    ...{ id: 7, name: 'mine', context_type, valid_until: undefined },
    ...{ signers: [signer], signer_ids: [0], policies: [], policy_ids: [] },
  })
  const anyCall = { context_rule: ruleOf({ tag: 'Default' }), smart_account: me }
  const byId = { context_rule_id: 7, smart_account: me }

  test('the account', async () => {
    const account = await clientOf(owner.address)
    expect(await resultOf(account.get_context_rule({ context_rule_id: 0 }))).toMatchObject({
      context_type: { tag: 'Default' },
      signers: [{ tag: 'External', values: [contracts.ed25519Verifier, expect.anything()] }],
    })
    expect(await resultOf(account.get_signer_id({ signer }))).toBe(0)
  })

  test('the factory', async () => {
    const factory = await clientOf(contracts.factory)
    const wasm_hash = Buffer.from(hexToBytes(contracts.accountWasmHash))
    const recipe = { wasm_hash, signers: [signer], policies: new Map() }
    expect(await resultOf(factory.address(recipe))).toBe(owner.address)
  })

  test('the verifiers', async () => {
    const secret = p256.utils.randomSecretKey()
    const point = Buffer.from(p256.getPublicKey(secret, false))
    const signed = {
      ed25519Verifier: [source.rawPublicKey(), source.sign(digest)],
      p256Verifier: [point, Buffer.from(p256.sign(digest, secret))],
    }
    for (const [name, [key_data, sig_data]] of Object.entries(signed)) {
      const verifier = await clientOf(contracts[name])
      const args = { signature_payload: digest, key_data, sig_data }
      expect(await resultOf(verifier.verify(args))).toBe(true)
    }
    const webauthn = await clientOf(contracts.webauthnVerifier)
    const key_data = Buffer.concat([point, utf8ToBytes('a credential id')])
    expect(Buffer.from(await resultOf(webauthn.canonicalize_key({ key_data })))).toEqual(point)
  })

  const permissions = {
    ...{ starts_at: 0n, ends_at: 2n ** 40n, any_call: false, login: [] },
    calls: [],
    spend: [
      {
        ...{ token: contracts.nativeToken, limit: 5n * XLM, period: 86_400 },
        ...{ max_per_call: undefined, to: [] },
      },
    ],
  }

  test.each([
    ['permissionsPolicy', permissions],
    ['permissionsPolicyV2', { tag: 'Terms', values: [permissions, 5000] }],
  ])('%s', async (name, install_params) => {
    const policy = await clientOf(contracts[name])
    await sent(policy.install({ ...anyCall, install_params }))
    const grant = await resultOf(policy.get_grant(byId))
    expect(grant.permissions.spend).toMatchObject([{ limit: 5n * XLM }])
    expect(await resultOf(policy.get_remaining(byId))).toHaveLength(1)
  })

  test('the threshold policies', async () => {
    const simple = await clientOf(contracts.thresholdPolicy)
    await sent(simple.install({ ...anyCall, install_params: { threshold: 1 } }))
    expect(await resultOf(simple.get_threshold(byId))).toBe(1)

    const weighted = await clientOf(contracts.weightedThresholdPolicy)
    const install_params = { threshold: 2, signer_weights: new Map([[signer, 3]]) }
    await sent(weighted.install({ ...anyCall, install_params }))
    expect(await resultOf(weighted.get_signer_weights(anyCall))).toMatchObject([
      [{ tag: 'External' }, 3],
    ])
  })

  test('the spending limit, with a context as an argument', async () => {
    const policy = await clientOf(contracts.spendingLimitPolicy)
    const context_rule = ruleOf({ tag: 'CallContract', values: [contracts.nativeToken] })
    const mine = { context_rule, smart_account: me }
    const install_params = { spending_limit: 9n, period_ledgers: 100 }
    await sent(policy.install({ ...mine, install_params }))
    const args = [sc.address(me), sc.address(owner.address), sc.i128(4n)]
    const transfer = { contract: contracts.nativeToken, fn_name: 'transfer', args }
    const context = { tag: 'Contract', values: [transfer] }
    await sent(policy.enforce({ ...mine, context, authenticated_signers: [signer] }))
    expect(await resultOf(policy.get_spending_limit_data(byId))).toMatchObject({
      spending_limit: 9n,
      spending_history: [{ amount: 4n }],
    })
  })

  test('the SEP-45 contract, whose error it knows', async () => {
    const webAuth = await clientOf(contracts.webAuth)
    const verify = (args) => resultOf(webAuth.web_auth_verify({ args: new Map(args) }))
    const signers = ['account', 'web_auth_domain_account'].map((name) => [name, me])
    expect([(await verify(signers)).isOk(), (await verify([])).isErr()]).toEqual([true, true])
  })

  test('the batch contract', async () => {
    const batch = await clientOf(contracts.batch)
    const calls = [
      [
        contracts.nativeToken,
        'transfer',
        [sc.address(me), sc.address(contracts.factory), sc.i128(3n)],
      ],
      [contracts.nativeToken, 'balance', [sc.address(contracts.factory)]],
    ]
    expect(await sent(batch.run({ account: me, calls }))).toEqual([null, 3n])
  })
})
