import { callToHostFunction, sc } from '@starlatch/core'
import { getTransaction, simulate } from '@starlatch/rpc'
import { describe, expect, test } from 'vitest'
import {
  codeOf,
  contractWasm,
  fundedAccount,
  fundedKey,
  stockSession,
  testKey,
  transfer,
  useLocalnet,
  XLM,
} from '#support'
import {
  addAdmin,
  call,
  changeGrant,
  encodeSignedCall,
  explain,
  grantSession,
  revokeSession,
  sendUnchecked,
  signCall,
  signUnchecked,
} from '../index.ts'

const net = await useLocalnet({ now: () => 1.8e12 })
const { client } = net
const owner = await fundedAccount(net)
const { factory: shop, usdcToken } = net.contracts
const dex = net.deploy(contractWasm('splitter'))
const me = sc.address(owner.address)

/** What the review hook is shown for an action. */
async function reviewed(action) {
  const shown = []
  await action({ ...owner, review: (entries) => shown.push(...entries) > 0 })
  return shown[0].actions
}

test('a grant, its change and its end are put in plain words before the prompt', async () => {
  const key = testKey().publicKey
  const spend = [{ token: 'USDC', limit: '50', per: '1d', maxPerCall: '5', to: [shop] }]
  const grant = {
    key,
    name: 'shop\nper',
    expiresIn: '24h',
    spend,
    calls: [{ contract: dex, functions: ['swap'] }],
    login: ['shop.example'],
  }
  expect(await reviewed((account) => grantSession(account, grant))).toEqual([
    'Add a session named "shop\\u{a}per".',
    `Its key is ${key}.`,
    `It may spend up to 50 USDC a day, at most 5 USDC at a time, paying only ${shop}.`,
    `It may call "swap" on ${dex}.`,
    'It may sign in as the account to shop.example.',
    'It holds until 2027-01-16 08:00:00 UTC, and can never change the account.',
  ])
  expect(
    await reviewed((account) =>
      changeGrant(account, { ruleId: 1, spend: [{ token: 'XLM', limit: '1.5' }] }),
    ),
  ).toContain('It may spend up to 1.5 XLM in all, paying anyone.')
  expect((await reviewed((account) => revokeSession(account, { key })))[0]).toMatch(
    /^Remove rule 1 .*, a session\.$/,
  )
})

test('an admin is called one, and so is a payment through execute', async () => {
  expect(
    (await reviewed((account) => addAdmin(account, { key: testKey(), name: 'read-only' }))).join(
      ' ',
    ),
  ).toMatch(/^Add an admin named "read-only".*full control/)
  const { args } = transfer(net, owner.address, shop, 25n * XLM)
  const execute = {
    contract: owner.address,
    method: 'execute',
    args: [sc.address(usdcToken), sc.symbol('transfer'), sc.vec(args)],
  }
  expect(await reviewed((account) => call(account, execute))).toEqual([
    `Pay 25 USDC from this account to ${shop}.`,
  ])
})

describe('explain takes', async () => {
  const approve = {
    contract: usdcToken,
    method: 'approve',
    args: [me, sc.address(dex), sc.i128(XLM), sc.u32(99)],
  }
  const signed = await signUnchecked(
    owner,
    { contract: dex, method: 'agree', args: [sc.vec([me])], subCalls: [approve] },
    [0, 0],
  )
  const actions = [
    `Call "agree" on ${dex} with {"vec":[{"address":"${owner.address}"}]}.`,
    `Let ${dex} take up to 1 USDC from this account, without asking again, until ledger 99.`,
  ]

  test.each([
    ['an entry', signed.auth[0]],
    ['an entry as pasted', ` ${signed.auth[0].toXdr('base64').replace(/.{64}/g, '$&\r\n')}`],
    ['a signed call as JSON', JSON.stringify(encodeSignedCall(signed))],
  ])('%s', async (_, input) => {
    const status = [
      expect.stringMatching(/^Rule 0 .* is signed by passkey:/),
      expect.stringMatching(/once, within about \d minutes/),
    ]
    expect(await explain(client, input)).toMatchObject({
      entries: [{ account: owner.address, actions, status, missing: [] }],
      outcome: { result: 'allowed' },
    })
  })

  test('a hash, and an envelope', async () => {
    const { hash } = await client.submit(signed)
    expect(await explain(client, hash.toUpperCase())).toMatchObject({
      entries: [{ actions }],
      outcome: { result: 'succeeded' },
    })
    expect(
      (await explain(client, (await getTransaction(net, hash)).envelopeXdr)).outcome.code,
    ).toBe('NONCE_USED')
  })

  test.each([
    ['AAAA AAA=', 'INVALID_XDR'],
    ['{"auth":', 'INVALID_INPUT'],
    ['{}', 'INVALID_INPUT'],
    ['0'.repeat(64), 'NOT_FOUND'],
  ])('not %s', async (input, code) => {
    expect(await codeOf(explain(client, input))).toBe(code)
  })
})

describe('a failure is traced to its cause', () => {
  test('in a transaction: the contract, the named error, the rule and the signer', async () => {
    const agent = await stockSession(net, owner)
    const over = await signUnchecked(agent, transfer(net, owner.address, shop, 11n * XLM), [
      agent.ruleId,
    ])
    const { hash } = await sendUnchecked(net, fundedKey(net), over).catch((error) => error)
    expect((await explain(client, hash)).outcome).toMatchObject({
      result: 'failed',
      code: 'LIMIT_EXCEEDED',
      failure: {
        contract: net.contracts.spendingLimitPolicy,
        error: 'SpendingLimitExceeded (#3221)',
        ruleId: agent.ruleId,
        signer: agent.key.publicKey,
      },
    })
  })

  test('in a simulation: the verifier and the key whose signature is bad', async () => {
    const [key, other] = [testKey(), testKey()]
    const { ruleId } = await addAdmin(owner, { keys: [other, key], threshold: 2 })
    const forged = await signCall(
      { ...owner, signers: [other, { ...key, sign: other.sign }] },
      transfer(net, owner.address, shop, 1n),
    )
    await expect(simulate(net, forged)).rejects.toMatchObject({
      code: 'SIGNATURE_INVALID',
      failure: {
        contract: net.contracts.ed25519Verifier,
        error: 'Error(Crypto, InvalidInput)',
        ruleId,
        signer: key.publicKey,
      },
    })
  })

  test('deep in a call: the token, not the dapp that called it', async () => {
    const args = [me, sc.address(usdcToken), sc.vec([sc.address(shop)]), sc.i128(10n ** 15n)]
    await expect(
      simulate(net, { func: callToHostFunction({ contract: dex, method: 'split', args }) }),
    ).rejects.toMatchObject({
      code: 'INSUFFICIENT_BALANCE',
      failure: { contract: usdcToken, method: 'transfer' },
    })
  })
})
