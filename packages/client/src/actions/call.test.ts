import {
  callToInvocation,
  entryFromXdr,
  entryToXdr,
  proofFromScVal,
  read,
  sc,
} from '@starlatch/core'
import { Account, MuxedAccount, xdr } from '@stellar/stellar-sdk'
import { describe, expect, test } from 'vitest'
import {
  addRule,
  balanceOf,
  codeOf,
  contractWasm,
  fundedAccount,
  fundedKey,
  proxyTo,
  stockSession,
  testKey,
  testPasskey,
  threshold,
  transfer,
  useLocalnet,
  XLM,
} from '#support'
import { call, createClient, getBalance, pay, signCall } from '../index.ts'

const net = await useLocalnet()
const owner = await fundedAccount(net)
const { authenticator } = owner.signers[0]
const { nativeToken, usdcToken, factory: shop, webAuth: thief } = net.contracts
const [splitter, router] = [0, 1].map(() => net.deploy(contractWasm('splitter')))
const paying = (amount, to = shop) => transfer(net, owner.address, to, amount)
const splitArgs = [
  sc.address(owner.address),
  sc.address(nativeToken),
  sc.vec([shop, shop].map(sc.address)),
  sc.i128(5n),
]
const split = {
  contract: splitter,
  method: 'split',
  args: splitArgs,
  subCalls: [paying(5n), paying(5n)],
}
const proofOf = ({ auth }) => proofFromScVal(entryFromXdr(auth[0]).signature)

async function refusedBeforeThePrompt(action) {
  const before = authenticator.prompts
  const code = await codeOf(action)
  expect(authenticator.prompts).toBe(before)
  return code
}

describe('a payment', () => {
  test('reaches a classic, a muxed and a contract address', async () => {
    const { publicKey } = fundedKey(net)
    const muxed = new MuxedAccount(new Account(publicKey, '0'), '7').accountId()
    await pay(owner, { token: 'xlm', to: ` ${publicKey} `, amount: '6.5' })
    await pay(owner, { token: nativeToken, to: muxed, amount: 1n })
    await pay(owner, { token: 'USDC', to: shop, amount: '0.25' })
    expect(await balanceOf(net, publicKey)).toBe(10_000n * XLM + 65_000_001n)
    expect((await getBalance(owner, 'USDC')).amount).toBe('9999.75')
  })

  test("takes an unnamed asset's decimals from its address, and calls it by its issuer", async () => {
    const { rpc, networkPassphrase } = net
    const { token } = await getBalance(
      { ...owner, client: await createClient({ rpc, networkPassphrase }) },
      usdcToken,
    )
    expect(token).toEqual({
      address: usdcToken,
      decimals: 7,
      symbol: expect.stringMatching(/^USDC:G/),
    })
  })

  test.each([
    [{ amount: '20000' }, 'INSUFFICIENT_BALANCE'],
    [{ amount: '0' }, 'INVALID_AMOUNT'],
    [{ amount: 1.5 }, 'INVALID_AMOUNT'],
    [{ to: 'bob' }, 'INVALID_ADDRESS'],
    [{ to: nativeToken }, 'INVALID_ADDRESS'],
    [{ token: 'BTC' }, 'UNKNOWN_TOKEN'],
    [{ token: splitter }, 'UNKNOWN_TOKEN'],
    [{ token: 'USDC', to: testKey().publicKey }, 'CALL_FAILED'],
    [{ validForLedgers: 1e6 }, 'SIGNATURE_TOO_LONG_LIVED'],
  ])('with %o is refused before the prompt', async (change, code) => {
    expect(
      await refusedBeforeThePrompt(() =>
        pay(owner, { token: 'XLM', to: shop, amount: '1', ...change }),
      ),
    ).toBe(code)
  })

  test('that the person cancels sends nothing', async () => {
    const before = await balanceOf(net, owner.address)
    authenticator.cancels = true
    const code = await codeOf(call(owner, paying(1n)))
    authenticator.cancels = false
    expect([code, await balanceOf(net, owner.address)]).toEqual(['PASSKEY_CANCELLED', before])
  })

  test('signed with a few ledgers of skew still lands', async () => {
    const signed = await signCall(owner, paying(1n))
    net.advance({ ledgers: 30 })
    expect(await codeOf(net.client.submit(signed))).toBe('OK')
  })
})

describe('a call with a tree', () => {
  test('is signed with one prompt and a rule id for each context, in pre-order', async () => {
    const agent = await stockSession(net, owner)
    const [outer, inner] = [
      await addRule(net, owner, { contract: router, signers: [agent.key] }),
      await addRule(net, owner, { contract: splitter, signers: [agent.key] }),
    ]
    const forward = {
      contract: router,
      method: 'forward',
      args: [sc.address(splitter), ...splitArgs],
      subCalls: [split, paying(1n, splitter)],
    }
    const signed = await signCall(agent, forward)
    expect(proofOf(signed).ruleIds).toEqual([
      outer,
      inner,
      agent.ruleId,
      agent.ruleId,
      agent.ruleId,
    ])
    expect(await codeOf(net.client.submit(signed))).toBe('OK')
  })

  test('returns its value, and takes arguments in base64', async () => {
    const { value } = await call(owner, {
      ...split,
      args: splitArgs.map((arg) => arg.toXdr('base64')),
    })
    expect(read.u32(value)).toBe(2)
  })

  test('is refused if it moves money that the caller did not list', async () => {
    expect(await refusedBeforeThePrompt(() => call(owner, { ...split, subCalls: [] }))).toBe(
      'INTENT_MISMATCH',
    )
  })

  test('can be shown to `approve` in place of a list', async () => {
    const unlisted = { ...split, subCalls: undefined }
    expect(
      await refusedBeforeThePrompt(() => call(owner, { ...unlisted, approve: () => 'yes' })),
    ).toBe('INTENT_MISMATCH')
    expect(
      await codeOf(call(owner, { ...unlisted, approve: ([root]) => root.subCalls.length === 2 })),
    ).toBe('OK')
  })

  test('that does not ask for the account is an error, not a silent no-op', async () => {
    const agree = (...parties) =>
      call(owner, { contract: splitter, method: 'agree', args: [sc.vec(parties.map(sc.address))] })
    expect(await refusedBeforeThePrompt(() => agree())).toBe('NOTHING_TO_SIGN')
    expect(await refusedBeforeThePrompt(() => agree(fundedKey(net).publicKey))).toBe(
      'NOTHING_TO_SIGN',
    )
  })
})

describe('rule selection', () => {
  test('prefers the narrowest rule that allows the call', async () => {
    const agent = await stockSession(net, owner)
    const broad = await addRule(net, owner, { signers: [agent.key] })
    expect(proofOf(await signCall(agent, paying(XLM))).ruleIds).toEqual([agent.ruleId])
    expect(proofOf(await signCall(agent, paying(11n * XLM))).ruleIds).toEqual([broad])
    expect(await codeOf(signCall(agent, { ...paying(11n * XLM), ruleId: agent.ruleId }))).toBe(
      'LIMIT_EXCEEDED',
    )
  })

  test('prompts no more signers than a threshold needs', async () => {
    const signers = [testKey(), testKey(), await testPasskey()]
    await addRule(net, owner, { signers, policies: [threshold(net, 2)] })
    await call({ ...owner, signers }, paying(1n))
    expect(signers[2].authenticator.prompts).toBe(1)
  })

  test('refuses a signer that is in no rule', async () => {
    expect(await codeOf(call({ ...owner, signers: [testKey()] }, paying(1n)))).toBe(
      'SIGNER_NOT_IN_RULE',
    )
  })
})

describe('a node that lies', () => {
  async function through(rewrite) {
    const proxy = await proxyTo(net)
    proxy.fault = async ({ method, forward }) => {
      const result = await forward()
      if (method !== 'simulateTransaction') return result
      const entry = entryFromXdr(
        xdr.SorobanAuthorizationEntry.fromXdr(result.results[0].auth[0], 'base64'),
      )
      const auth = rewrite(entry).map((changed) => entryToXdr(changed).toXdr('base64'))
      return { ...result, results: [{ ...result.results[0], auth }] }
    }
    return { ...owner, client: await createClient({ url: net.url, rpc: proxy.url }) }
  }
  const calling = (entry, request) => ({ ...entry, invocation: callToInvocation(request) })

  test.each([
    ['swaps the recipient', (entry) => [calling(entry, paying(1n, thief))]],
    ['raises the amount', (entry) => [calling(entry, paying(2n))]],
    ['adds an entry', (entry) => [entry, calling(entry, paying(1n, thief))]],
    ['repeats the entry', (entry) => [entry, entry]],
    [
      'adds a sub-call',
      (entry) => [calling(entry, { ...paying(1n), subCalls: [paying(1n, thief)] })],
    ],
    ["adds another account's entry", (entry) => [entry, { ...entry, address: thief }]],
  ])('and %s is refused before the prompt', async (_, rewrite) => {
    const account = await through(rewrite)
    expect(await refusedBeforeThePrompt(() => call(account, paying(1n)))).toBe('INTENT_MISMATCH')
  })

  test('and gives two calls one nonce does no harm: the client draws its own', async () => {
    const account = await through((entry) => [{ ...entry, nonce: 42n }])
    expect(await Promise.all([0, 1].map(() => codeOf(call(account, paying(1n)))))).toEqual([
      'OK',
      'OK',
    ])
  })
})
