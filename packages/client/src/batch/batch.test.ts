import {
  callToInvocation,
  entryFromXdr,
  entryToXdr,
  read,
  ruleSignerToScVal,
  sc,
} from '@starlatch/core'
import { xdr } from '@stellar/stellar-sdk'
import { describe, expect, test } from 'vitest'
import {
  addRule,
  balanceOf,
  codeOf,
  contractWasm,
  firstGeneration,
  fundedAccount,
  fundedKey,
  listed,
  proxyTo,
  testKey,
  threshold,
  transfer,
  unknownBuild,
  useLocalnet,
  verdicts,
  XLM,
} from '#support'
import {
  addAdmin,
  attachPlugin,
  batch,
  batchCall,
  call,
  createClient,
  createRequest,
  estimateFee,
  explain,
  grantSession,
  grantStandard,
  listRules,
  moveGrant,
  removeRule,
  revokeSession,
  signCall,
  signRequest,
  signUnchecked,
  submitRequest,
} from '../index.ts'

const net = await useLocalnet()
const { nativeToken, permissionsPolicyV2 } = net.contracts
const feePayer = fundedKey(net)
const client = await createClient({ url: net.url, feePayer })
const newOwner = () => fundedAccount({ ...net, client }, { signer: testKey() })
const owner = await newOwner()
const me = sc.address(owner.address)
const [alice, bob] = [0, 1].map(() => fundedKey(net).publicKey)
const [dex, other] = [0, 1].map(() => net.deploy(contractWasm('splitter')))
const xlm = (to, amount) => ({ token: 'XLM', to, amount })
const balances = () => Promise.all([alice, bob].map((address) => balanceOf(net, address)))
const agree = (contract, parties = [me]) => ({ contract, method: 'agree', args: [sc.vec(parties)] })
const daily = { expiresIn: '1d', spend: [{ token: 'XLM', limit: '10', per: '1d' }] }

async function session(terms = {}, from = owner, grant = grantSession) {
  const key = testKey()
  const { ruleId } = await grant(from, { key, ...daily, ...terms })
  return { ...from, client, signers: [key], ruleId }
}

/** The account, with a list of what each of its prompts showed. */
function watched(account) {
  const prompts = []
  const review = (entries) => prompts.push(entries.flatMap(({ actions }) => actions)) > 0
  return { ...account, review, prompts }
}

/** What the judge and the host say to a batch that is signed around the library's checks. */
async function forced(agent, intents, change = (whole) => whole) {
  const whole = change(await batchCall(agent, intents))
  const ruleIds = Array(1 + whole.subCalls.length).fill(agent.ruleId)
  return verdicts(net, await signUnchecked(agent, whole, ruleIds))
}
const both = (code) => ({ judge: code, host: code })

describe('a batch', () => {
  test('makes payments and calls under one prompt, in order, and returns what each returned', async () => {
    const [account, before] = [watched(owner), await balances()]
    const decimals = { contract: nativeToken, method: 'decimals' }
    const { value } = await batch(account, [xlm(alice, '1'), decimals, agree(dex), xlm(bob, '2.5')])
    expect(await balances()).toEqual([before[0] + XLM, before[1] + 25_000_000n])
    expect(read.u32(read.vec(value)[1])).toBe(7)
    expect(account.prompts).toEqual([
      [
        'Make 4 calls in order, all or none.',
        `Pay 1 XLM from this account to ${alice}.`,
        `Call "decimals" on ${nativeToken}.`,
        expect.stringContaining(`Call "agree" on ${dex}`),
        `Pay 2.5 XLM from this account to ${bob}.`,
      ],
    ])
  })

  test('makes none of its calls if the last fails, and says what they send together', async () => {
    const [account, before] = [await newOwner(), await balances()]
    await expect(batch(account, [xlm(alice, '6000'), xlm(bob, '6000')])).rejects.toMatchObject({
      code: 'INSUFFICIENT_BALANCE',
      message: expect.stringContaining('this sends 12000 XLM'),
    })
    expect(await balances()).toEqual(before)
  })

  test('names the recipient that cannot take a payment, and refuses one at which it would be lost', async () => {
    const usdc = (to) => ({ token: 'USDC', to, amount: '1' })
    net.fund(owner.address, 'USDC')
    await expect(batch(owner, [xlm(alice, '1'), usdc(bob)])).rejects.toThrow(
      `${bob} cannot hold USDC`,
    )
    const lost = [xlm(alice, '1'), xlm(net.contracts.batch, '1')]
    expect(await codeOf(batch(owner, lost))).toBe('UNSAFE_RECIPIENT')
  })

  test('cannot be taken apart by whoever sends it', async () => {
    const signed = await signCall(owner, await batchCall(owner, [xlm(alice, '1'), xlm(bob, '1')]))
    const shorter = await signCall(owner, await batchCall(owner, [xlm(bob, '1')]))
    const alone = await signCall(owner, transfer(net, owner.address, bob, XLM))
    for (const { func } of [shorter, alone])
      expect(await codeOf(client.submit({ func, auth: signed.auth }))).toBe('AUTH_MISSING')
    expect(await codeOf(client.submit(signed))).toBe('OK')
  })

  test('is explained, estimated and co-signed as any call is', async () => {
    const [a, b] = [testKey(), testKey()]
    const { ruleId } = await addAdmin(owner, { keys: [a, b], threshold: 2 })
    const payments = [xlm(alice, '1'), xlm(bob, '1')]
    const [first, second] = [a, b].map((key) => ({ ...owner, signers: [key] }))
    const started = await createRequest(first, { ...(await batchCall(first, payments)), ruleId })
    const request = await signRequest(second, await signRequest(first, started))
    const { hash } = await submitRequest(client, request)
    const { entries, outcome } = await explain(client, hash)
    expect([outcome.result, entries[0].actions.length]).toEqual(['succeeded', 3])

    const agent = await session()
    const { fee } = await estimateFee(agent, payments)
    const before = await balanceOf(net, feePayer.publicKey)
    await batch(agent, payments)
    const charged = Number(before - (await balanceOf(net, feePayer.publicKey))) / 1e7
    expect(Number(fee) / charged).toBeCloseTo(1, 1)
  })

  test.each([
    ['no list', undefined, /^INVALID_INPUT/],
    ['an empty list', [], /^INVALID_INPUT/],
    ['101 calls', Array(101).fill(xlm(alice, '1')), /^TOO_LARGE.*at most 100/],
    ['a bad amount', [xlm(alice, '1'), xlm(bob, '1,5')], /^INVALID_AMOUNT Call 2 of the batch/],
    ['a bad call', [xlm(alice, '1'), { contract: 'dex', method: 'a' }], /^INVALID_ADDRESS Call 2 /],
    ['nothing in a place', [null], /^INVALID_INPUT Call 1 /],
    ['an option on one call', [{ ...agree(dex), ruleId: 0 }], /^INVALID_INPUT.*whole batch/],
  ])('is refused with %s', async (_, intents, error) => {
    const { code, message } = await batch(owner, intents).catch((thrown) => thrown)
    expect(`${code} ${message}`).toMatch(error)
  })

  test('needs the real batch contract', async () => {
    await expect(batch(firstGeneration(owner), [xlm(alice, '1')])).rejects.toThrow(
      'contracts.batch',
    )
    const contracts = { ...client.contracts, batch: net.deploy(unknownBuild('batch')) }
    const misled = { ...owner, client: { ...client, contracts } }
    expect(await codeOf(batch(misled, [xlm(alice, '1')]))).toBe('UNKNOWN_CODE')
  })
})

describe('what a node asks for a batch', () => {
  const split = {
    contract: dex,
    method: 'split',
    args: [me, sc.address(nativeToken), sc.vec([sc.address(alice)]), sc.i128(5n)],
  }
  const taken = transfer(net, owner.address, alice, 5n)

  test("must be in each call's `subCalls`, or pass its `approve`", async () => {
    const after = (intent) => codeOf(batch(owner, [xlm(bob, '1'), intent, xlm(bob, '2')]))
    const shown = []
    const approve = (calls) => shown.push(calls.map(({ method }) => method)) > 0
    expect(await after(split)).toBe('INTENT_MISMATCH')
    expect(await after({ ...split, approve: () => false })).toBe('INTENT_MISMATCH')
    expect(await after({ ...split, subCalls: [taken] })).toBe('OK')
    expect(await after({ ...split, approve })).toBe('OK')
    expect(shown).toEqual([['split']])
  })

  const withTree = (entry, change) => {
    const { invocation, ...rest } = entryFromXdr(
      xdr.SorobanAuthorizationEntry.fromXdr(entry, 'base64'),
    )
    return change(invocation).map((tree) =>
      entryToXdr({ ...rest, invocation: tree }).toXdr('base64'),
    )
  }
  const under = (root, subInvocations) =>
    new xdr.SorobanAuthorizedInvocation({ function: root.function, subInvocations })

  test.each([
    ['is as it was', (root) => [root], 'OK'],
    [
      'has a transfer more',
      (root) => [under(root, [...root.subInvocations, callToInvocation(taken)])],
      'INTENT_MISMATCH',
    ],
    [
      'has a transfer twice',
      (root) => [under(root, [...root.subInvocations, ...root.subInvocations])],
      'INTENT_MISMATCH',
    ],
    ['has the calls without the batch', (root) => root.subInvocations, 'INTENT_MISMATCH'],
  ])('and %s gives %s', async (_, change, code) => {
    const proxy = await proxyTo(net)
    proxy.fault = async ({ method, params, forward }) => {
      const answer = await forward()
      if (method !== 'simulateTransaction' || params.authMode === 'enforce') return answer
      const [result] = answer.results
      return { ...answer, results: [{ ...result, auth: withTree(result.auth[0], change) }] }
    }
    const account = { ...owner, client: await createClient({ url: net.url, rpc: proxy.url }) }
    const intent = await batchCall(account, [xlm(alice, '1'), xlm(bob, '1')])
    expect(await codeOf(signCall(account, intent))).toBe(code)
  })
})

describe('a batch under a grant', () => {
  test('needs no mention in it, and counts each payment once', async () => {
    const agent = await session()
    await batch(agent, [xlm(alice, '3'), xlm(bob, '4')])
    const over = [xlm(alice, '2'), xlm(bob, '1.0000001')]
    expect(await codeOf(batch(agent, over))).toBe('LIMIT_EXCEEDED')
    expect(await forced(agent, over)).toEqual(both('LIMIT_EXCEEDED'))
    expect(await codeOf(batch(agent, [xlm(alice, '2'), xlm(bob, '1')]))).toBe('OK')
  })

  const counting = { contract: owner.address, method: 'get_context_rules_count' }
  test.each([
    ['a listed contract', agree(dex, []), 'OK'],
    ['a contract that is not listed', agree(other, []), 'CALL_NOT_ALLOWED'],
    ['the account', counting, 'ADMIN_REQUIRED'],
    [
      'the policy',
      { contract: permissionsPolicyV2, method: 'get_protected', args: [me] },
      'ADMIN_REQUIRED',
    ],
    [
      "a limited token's other function",
      { contract: nativeToken, method: 'decimals' },
      'SPENDING_NOT_ALLOWED',
    ],
    [
      "the batch contract's own money",
      transfer(net, net.contracts.batch, alice, 0n),
      'POLICY_REFUSED',
    ],
  ])(
    'is held to it also for a call on %s that asks the account nothing',
    async (_, intent, code) => {
      const agent = await session({ calls: [{ contract: dex }] })
      expect(await forced(agent, [intent], (whole) => ({ ...whole, subCalls: [] }))).toEqual(
        both(code),
      )
    },
  )

  test('is known by its code, at any address, and never by the name of its function', async () => {
    const agent = await session()
    const on = (wasm) =>
      forced(agent, [xlm(alice, '1')], (whole) => ({ ...whole, contract: net.deploy(wasm) }))
    expect(await on(contractWasm('batch'))).toEqual(both('OK'))
    expect(await on(unknownBuild('batch'))).toEqual(both('CALL_NOT_ALLOWED'))
  })

  test('of the first policy is told to have the grant moved, and then works', async () => {
    const agent = await session({}, firstGeneration(owner))
    const payments = [xlm(alice, '1'), xlm(bob, '1')]
    await expect(batch(agent, payments)).rejects.toMatchObject({
      code: 'CALL_NOT_ALLOWED',
      message: expect.stringMatching(/first permissions policy.*moveGrant/),
    })
    expect(await forced(agent, payments)).toEqual(both('CALL_NOT_ALLOWED'))
    await moveGrant(owner, agent)
    expect(await codeOf(batch(agent, payments))).toBe('OK')
  })
})

describe('the guard on changes', () => {
  const onAccount = ({ address }, method, ...args) => ({ contract: address, method, args })
  const adding = (account, signers, policies = []) =>
    onAccount(
      account,
      'add_context_rule',
      sc.variant('Default'),
      sc.string('new'),
      xdr.ScVal.scvVoid(),
      sc.vec(signers.map((signer) => ruleSignerToScVal(listed(net, signer)))),
      sc.map(policies.map(([address, params]) => [sc.address(address), params])),
    )
  const removing = (account, id) => onAccount(account, 'remove_context_rule', sc.u32(id))
  const dangerOf = (promise) =>
    promise.then(
      () => 'none',
      ({ code, message }) => `${code} ${message}`,
    )

  test('judges what a batch leaves, not each of its calls alone', async () => {
    const account = await newOwner()
    const backup = await addAdmin(account, { key: testKey() })
    const both = [removing(account, 0), removing(account, backup.ruleId)]
    expect(await dangerOf(batch(account, both))).toMatch(/^UNSAFE_CHANGE.*no admin left/)
    expect(await dangerOf(batch(account, [...both, adding(account, [testKey()])]))).toBe('none')
  })

  test('also judges each moment at which another contract runs', async () => {
    const account = await newOwner()
    const agent = await session({}, account)
    const id = sc.u32(agent.ruleId)
    const unlimiting = onAccount(account, 'remove_policy', id, sc.u32(0))
    const stranger = agree(dex, [])
    expect(
      await dangerOf(batch(account, [unlimiting, stranger, removing(account, agent.ruleId)])),
    ).toMatch(/lose its limits/)
    expect(
      await dangerOf(batch(account, [unlimiting, removing(account, agent.ruleId), stranger])),
    ).toBe('none')
  })

  test('refuses a call on a rule or a policy that an earlier call makes', async () => {
    const account = await newOwner()
    const newAdmin = [adding(account, [testKey()]), removing(account, 1), removing(account, 0)]
    expect(await dangerOf(batch(account, newAdmin))).toMatch(/does not have before it/)
    const agent = await session({}, firstGeneration(account))
    const id = sc.u32(agent.ruleId)
    const move = sc.variant('MoveFrom', sc.address(net.contracts.permissionsPolicy), sc.u32(5000))
    const emptying = [
      onAccount(account, 'add_policy', id, sc.address(permissionsPolicyV2), move),
      ...[0, 1].map((policyId) => onAccount(account, 'remove_policy', id, sc.u32(policyId))),
    ]
    expect(await dangerOf(batch(account, emptying))).toMatch(/does not have before it/)
  })

  test("takes a change for a batch's only if it is right under that batch", async () => {
    const account = await newOwner()
    const steps = [adding(account, [testKey()]), removing(account, 0)]
    const whole = await batchCall(account, steps)
    const warningsOf = async (tree, nodes) => {
      const signed = await signUnchecked(account, tree, Array(nodes).fill(0))
      return (await explain(client, signed)).entries[0].warnings.join()
    }
    expect(await warningsOf(whole, 3)).toBe('')
    // The dapp could make the removal and never run the batch.
    const decoy = { ...whole, subCalls: [steps[0]] }
    const dapp = { ...agree(dex, [sc.address(account.address)]), subCalls: [decoy, steps[1]] }
    expect(await warningsOf(dapp, 4)).toMatch(/several changes/)
    const posing = { ...whole, contract: net.deploy(unknownBuild('batch')) }
    expect(await warningsOf(posing, 3)).toMatch(/several changes/)
  })

  test('leaves one prompt where there were several', async () => {
    const account = watched(await newOwner())
    const promptsOf = async (work) => {
      account.prompts.length = 0
      await work
      return account.prompts.length
    }
    const [key, admin] = [testKey(), testKey()]
    const hook = net.deploy(contractWasm('activity-hook'))
    await addAdmin(account, { key: admin })
    const second = { ...account, signers: [admin] }
    await grantSession(account, { key, ...daily })
    await grantSession(account, { key, expiresIn: '1d', calls: [{ contract: dex }] })
    expect(await promptsOf(revokeSession(account, { key }))).toBe(1)
    expect(await promptsOf(attachPlugin(account, { ruleId: 0, contract: hook }))).toBe(1)
    await addRule(net, second, {
      signers: [testKey()],
      policies: [
        threshold(net, 1),
        [net.deploy(contractWasm('activity-hook')), xdr.ScVal.scvVoid()],
      ],
    })
    expect(await promptsOf(grantStandard(second, { key }))).toBe(1)
    expect(await promptsOf(removeRule(second, { ruleId: 0 }))).toBe(1)
    expect((await listRules(account)).map(({ name }) => name)).toEqual([
      'admin',
      'rule',
      'standard',
    ])
    expect(await codeOf(call(second, agree(dex, [sc.address(account.address)])))).toBe('OK')
  })
})
