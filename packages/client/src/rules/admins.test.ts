import { authDigest, bytesToHex, knownCode, presets, ruleSignerToScVal, sc } from '@starlatch/core'
import { readContract, readSnapshot } from '@starlatch/rpc'
import { login } from '@starlatch/webauth'
import { Keypair, Operation, StrKey, xdr } from '@stellar/stellar-sdk'
import { describe, expect, test } from 'vitest'
import {
  addRule,
  check,
  codeOf,
  contractWasm,
  firstGeneration,
  fundedAccount,
  fundedKey,
  latestLedger,
  listed,
  oldAccountWasm,
  proxyTo,
  stockSdk,
  stockSession,
  testKey,
  testPasskey,
  threshold,
  transfer,
  useLocalnet,
  verdicts,
  weighted,
  XLM,
} from '#support'
import {
  addAdmin,
  audit,
  call,
  connectAccount,
  connectPasskey,
  createClient,
  delegatedSigner,
  grantSession,
  listRules,
  removeRule,
  replaceAdmin,
  signCall,
  upgradeAccount,
} from '../index.ts'

const net = await useLocalnet()
const { client, contracts } = net
const paying = ({ address }, amount = 1n) => transfer(net, address, contracts.factory, amount)
const pays = (account, ...signers) => codeOf(call({ ...account, signers }, paying(account)))
const spend = [{ token: 'XLM', limit: '10', per: '1d' }]

test('a second passkey works alone, leads to the account, and can remove the first', async () => {
  const first = await testPasskey()
  const owner = await fundedAccount(net, { signer: first })
  const backup = await testPasskey({ account: owner.address })
  await addAdmin(owner, { key: backup, name: 'backup' })
  expect([await pays(owner, first), await pays(owner, backup)]).toEqual(['OK', 'OK'])

  const found = await connectPasskey(client, backup)
  await removeRule(found, { ruleId: 0 })
  expect(await listRules(found, { role: 'admin' })).toMatchObject([
    { name: 'backup', threshold: 1, keys: [expect.stringMatching(/^passkey:/)] },
  ])
  expect(await codeOf(connectPasskey(client, first))).toBe('SIGNER_NOT_IN_RULE')
})

describe('several keys', async () => {
  const [a, b, c] = [testKey(), testKey(), testKey()]

  test('can replace an admin as 2 of 3, and then as weights', async () => {
    const owner = await fundedAccount(net)
    const { ruleId } = await replaceAdmin(owner, {
      ruleId: 0,
      keys: [a, b.publicKey, c],
      threshold: 2,
    })
    expect([
      await pays(owner, ...owner.signers),
      await pays(owner, a),
      await pays(owner, a, c),
    ]).toEqual(['SIGNER_NOT_IN_RULE', 'SIGNERS_MISSING', 'OK'])
    await replaceAdmin(
      { ...owner, signers: [a, b] },
      { ruleId, keys: [{ key: a, weight: 3 }, b, c], threshold: 3 },
    )
    expect([await pays(owner, a), await pays(owner, b, c)]).toEqual(['OK', 'SIGNERS_MISSING'])
  })

  test('do not turn a passing admin into a lasting one, nor leave the account to unknown code', async () => {
    const owner = await fundedAccount(net)
    const ruleId = await addRule(net, owner, { signers: [a], validUntil: 1e6 })
    expect(await codeOf(replaceAdmin(owner, { ruleId, key: b }))).toBe('INVALID_INPUT')
    expect(
      await codeOf(replaceAdmin(owner, { ruleId: 0, key: net.deploy(contractWasm('splitter')) })),
    ).toBe('UNSAFE_CHANGE')
  })

  test('replace an admin under one prompt', async () => {
    const owner = await fundedAccount(net)
    const prompts = []
    const review = ([{ actions }]) => prompts.push(actions) > 0
    const { ruleId } = await replaceAdmin({ ...owner, review }, { ruleId: 0, key: a })
    expect(prompts).toEqual([
      expect.arrayContaining(['Remove rule 0 ("owner"), an admin.', 'Add an admin named "owner".']),
    ])
    expect([ruleId, await pays(owner, a), await pays(owner, ...owner.signers)]).toEqual([
      1,
      'OK',
      'SIGNER_NOT_IN_RULE',
    ])
  })

  test('leave the old admin working if a replacement without the batch contract stops halfway', async () => {
    const owner = firstGeneration(await fundedAccount(net))
    let steps = 0
    expect(
      await codeOf(
        replaceAdmin(
          { ...owner, review: () => ++steps < 2 },
          { ruleId: 0, keys: [a, b], threshold: 2 },
        ),
      ),
    ).toBe('REVIEW_DECLINED')
    expect([
      await pays(owner, ...owner.signers),
      await pays(owner, a, b),
      await pays(owner, a),
    ]).toEqual(['OK', 'OK', 'SIGNERS_MISSING'])
  })

  test.each([
    [{ keys: [a, b] }, 'INVALID_INPUT'],
    [{ keys: [a, a.publicKey], threshold: 1 }, 'INVALID_INPUT'],
    [{ keys: [a, b], threshold: 0 }, 'INVALID_INPUT'],
    [{ keys: [a, b], threshold: 3 }, 'UNSAFE_CHANGE'],
    [{ key: contracts.nativeToken }, 'INVALID_KEY'],
    [{ key: a, expiresIn: '1h' }, 'INVALID_INPUT'],
    [{ key: `account:${a.publicKey}` }, 'ACCOUNT_NOT_FOUND'],
    [{ key: StrKey.encodeEd25519PublicKey(new Uint8Array(32)) }, 'INVALID_KEY'],
  ])('are refused as an admin (case %#)', async (admin, code) => {
    expect(await codeOf(addAdmin(await fundedAccount(net), admin))).toBe(code)
  })
})

describe('a delegated signer gets an entry of its own, which the judge follows', () => {
  const judged = async (account, signer) => {
    const signed = await signCall({ ...account, signers: [signer] }, paying(account))
    return {
      entries: signed.auth.length,
      ...(await verdicts(net, signed)),
      by: (await check(net, signed)).by,
    }
  }

  test('as a classic account with its own threshold', async () => {
    const [owner, master, second, sdk] = [
      await fundedAccount(net),
      fundedKey(net),
      testKey(),
      stockSdk(net),
    ]
    await addAdmin(owner, { key: `account:${master.publicKey}` })
    expect(await judged(owner, master)).toEqual({
      entries: 2,
      judge: 'OK',
      host: 'OK',
      by: 'judge',
    })

    const keypair = Keypair.fromSecret(master.secret)
    await sdk.send(
      await sdk.build(
        keypair,
        Operation.setOptions({
          medThreshold: 2,
          signer: { ed25519PublicKey: second.publicKey, weight: 1 },
        }),
      ),
      keypair,
    )
    const signedBy = (...signers) =>
      judged(owner, delegatedSigner({ client, address: master.publicKey, signers }))
    expect(await signedBy(master)).toMatchObject({ judge: 'SIGNERS_MISSING', host: 'AUTH_REFUSED' })
    expect(await signedBy(master, testKey())).toMatchObject({
      judge: 'SIGNER_NOT_IN_RULE',
      host: 'AUTH_REFUSED',
    })
    expect(await signedBy(second, master)).toMatchObject({ judge: 'OK', host: 'OK' })
  })

  test('as a smart account that has a delegated signer itself', async () => {
    const [top, middle, bottom] = [
      await fundedAccount(net),
      await fundedAccount(net),
      await fundedAccount(net),
    ]
    await addAdmin(top, { key: middle.address })
    await addAdmin(middle, { key: delegatedSigner(bottom) })
    const signer = delegatedSigner({ ...middle, signers: [delegatedSigner(bottom)] })
    expect(await judged(top, signer)).toEqual({ entries: 3, judge: 'OK', host: 'OK', by: 'judge' })
    expect(await pays(top, signer)).toBe('OK')
  })
})

describe('a change is refused before it is signed', async () => {
  const [a, b, c] = [testKey(), testKey(), testKey()]
  const owner = await fundedAccount(net)
  const me = sc.address(owner.address)
  const counted = await addRule(net, owner, {
    contract: contracts.factory,
    signers: [a, b],
    policies: [threshold(net, 2)],
  })
  const weighed = await addRule(net, owner, {
    contract: contracts.factory,
    signers: [a, b],
    policies: [
      weighted(net, 3, [
        [a, 2],
        [b, 1],
      ]),
    ],
  })
  const session = (await grantSession(owner, { key: c, expiresIn: '1d', spend })).ruleId
  const { rules } = await readSnapshot(net, owner.address)
  const whole = await readContract(net, {
    contract: owner.address,
    method: 'get_context_rule',
    args: [sc.u32(counted)],
  })
  const keys = (...signers) =>
    sc.vec(signers.map((signer) => ruleSignerToScVal(listed(net, signer))))
  const newRule = (scope, signers, policies = []) => [
    scope,
    sc.string('x'),
    xdr.ScVal.scvVoid(),
    signers,
    sc.map(policies.map(([address, params]) => [sc.address(address), params])),
  ]
  const on = (contract) => sc.variant('CallContract', sc.address(contract))
  const plugin = net.deploy(contractWasm('activity-hook'))

  test.each([
    ['removing the last admin', 'remove_context_rule', [sc.u32(0)], /no admin left/],
    [
      'giving the last admin an end',
      'update_context_rule_valid_until',
      [sc.u32(0), sc.u32(1e6)],
      /locked out/,
    ],
    [
      'a threshold left out of reach',
      'remove_signer',
      [sc.u32(counted), sc.u32(rules[counted].signerIds[0])],
      /cannot be met/,
    ],
    [
      'a weight left out of reach',
      'remove_signer',
      [sc.u32(weighed), sc.u32(rules[weighed].signerIds[1])],
      /cannot be met/,
    ],
    [
      "taking a session's policy off",
      'remove_policy',
      [sc.u32(session), sc.u32(rules[session].policyIds[0])],
      /lose its limits/,
    ],
    [
      'uninstalling a policy behind the rule',
      'execute',
      [sc.address(contracts.thresholdPolicy), sc.symbol('uninstall'), sc.vec([whole, me])],
      /cannot be met/,
    ],
    [
      'a plugin as the only policy',
      'add_context_rule',
      newRule(on(contracts.nativeToken), keys(a), [[plugin, xdr.ScVal.scvVoid()]]),
      /Anyone may/,
    ],
    [
      'a rule on the account itself',
      'add_context_rule',
      newRule(on(owner.address), keys(a)),
      /makes it an admin/,
    ],
    [
      'a rule on a policy',
      'add_context_rule',
      newRule(on(contracts.permissionsPolicy), keys(a)),
      /makes it an admin/,
    ],
    [
      "a broader rule for a session's key",
      'add_context_rule',
      newRule(on(contracts.nativeToken), keys(c)),
      /has no limit/,
    ],
  ])('%s', async (_, method, args, cause) => {
    const { prompts } = owner.signers[0].authenticator
    await expect(call(owner, { contract: owner.address, method, args })).rejects.toMatchObject({
      code: 'UNSAFE_CHANGE',
      message: expect.stringMatching(cause),
    })
    expect(owner.signers[0].authenticator.prompts).toBe(prompts)
  })

  test('but not one that leaves all safe', async () => {
    expect(await codeOf(removeRule(owner, { ruleId: counted }))).toBe('OK')
  })
})

describe('an account on 0.7.3', () => {
  async function oldAccount() {
    const signer = await testPasskey()
    const address = net.deploy(oldAccountWasm(), [
      sc.vec([ruleSignerToScVal(listed(net, signer))]),
      sc.map([]),
    ])
    net.fund(address)
    return connectAccount(client, { address, signers: [signer] })
  }

  test('has the older digest', () => {
    const input = {
      account: 'CA3D5KRYM6CB7OWQ6TWYRR3Z4T7GNZLKERYNZGGA5SOAOPIFY6YQGAXE',
      payload: new Uint8Array(32).fill(7),
      ruleIds: [0, 1],
    }
    expect(bytesToHex(authDigest({ ...input, form: '0.7' }))).toBe(
      '89343d895ff3eb8d7c912b9d287e331652a00a36d853181ceb71133935810d30',
    )
  })

  test('is upgraded to ours with every signer, rule and tally intact', async () => {
    const [owner, agent, delegate, pair] = [
      await oldAccount(),
      testKey(),
      fundedKey(net),
      [testKey(), testKey()],
    ]
    await addAdmin(owner, { key: `account:${delegate.publicKey}` })
    await addAdmin(owner, { keys: pair, threshold: 2 })
    await grantSession(owner, { key: agent, expiresIn: '1d', spend })
    const spenders = [
      { ...owner, signers: [agent] },
      await stockSession(net, owner, { validUntil: (await latestLedger(net)) + 999 }),
    ]
    for (const spender of spenders) await call(spender, paying(owner, 6n * XLM))
    const everyone = () =>
      Promise.all([owner.signers, [delegate], pair].map((signers) => pays(owner, ...signers)))
    expect([
      await everyone(),
      (await login({ ...net, ...owner, account: owner.address })).claims.role,
    ]).toEqual([['OK', 'OK', 'OK'], 'admin'])

    const [before, signedBefore] = [
      await readSnapshot(net, owner.address),
      await signCall(owner, paying(owner)),
    ]
    await upgradeAccount(owner)
    const after = await readSnapshot(net, owner.address)
    expect([after.wasmHash, after.rules]).toEqual([contracts.accountWasmHash, before.rules])
    expect(await verdicts(net, signedBefore)).toEqual({
      judge: 'SIGNATURE_INVALID',
      host: 'SIGNATURE_INVALID',
    })
    expect(await everyone()).toEqual(['OK', 'OK', 'OK'])
    for (const spender of spenders) {
      expect([
        await codeOf(call(spender, paying(owner, 4n * XLM + 1n))),
        await codeOf(call(spender, paying(owner, 4n * XLM))),
      ]).toEqual(['LIMIT_EXCEEDED', 'OK'])
    }
  })

  test('comes with a warning if a node reports the code of the advisory', async () => {
    const [owner, proxy] = [await oldAccount(), await proxyTo(net)]
    const [ours, flawed] = [
      (await readSnapshot(net, owner.address)).wasmHash,
      [...knownCode].find(([, kind]) => kind === 'account0.7-flawed')[0],
    ]
    const swapped = ({ xdr: text, ...entry }) => ({
      ...entry,
      xdr: Buffer.from(
        Buffer.from(text, 'base64').toString('hex').replace(ours, flawed),
        'hex',
      ).toString('base64'),
    })
    proxy.fault = async ({ forward }) => {
      const result = await forward()
      return { ...result, entries: result.entries?.map(swapped) }
    }
    const account = await connectAccount(
      await createClient({ url: net.url, rpc: proxy.url }),
      owner,
    )
    expect([owner.warnings, account.warnings]).toEqual([
      [],
      [expect.stringContaining('GHSA-jpg9-m7w4-c7wc')],
    ])
    expect((await audit(account))[0].code).toBe('FLAWED_CODE')
  })
})

test.each(Object.entries(presets))(
  "the %s preset's contracts are checked on the chain before use",
  async (_, preset) => {
    const { accountWasmHash, ...addresses } = preset.contracts
    expect([
      knownCode.get(accountWasmHash),
      Object.values(addresses).every(StrKey.isValidContract),
    ]).toEqual(['account', true])
    const owner = {
      ...(await fundedAccount(net)),
      client: await createClient({ url: net.url, contracts: preset.contracts }),
    }
    await expect(addAdmin(owner, { key: testKey() })).rejects.toThrow(
      /does not exist on this network/,
    )
  },
)
