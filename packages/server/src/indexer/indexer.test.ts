import {
  addAdmin,
  call,
  changeGrant,
  findAccounts,
  grantSession,
  listActivity,
  pay,
  removeRule,
  revokeSession,
  sendUnchecked,
  signCall,
  signIn,
  signUnchecked,
} from '@starlatch/client'
import { entryFromXdr, entryToXdr, proofFromScVal, proofToScVal, sc, sha256 } from '@starlatch/core'
import { Account, MuxedAccount } from '@stellar/stellar-sdk'
import { describe, expect, onTestFinished, test } from 'vitest'
import {
  altered,
  caughtUp,
  closing,
  codeOf,
  contractWasm,
  fundedAccount,
  fundedKey,
  history,
  http,
  latestLedger,
  relay,
  serverOn,
  startLocalnet,
  stockSession,
  testKey,
  testPasskey,
  transfer,
  unknownBuild,
  useLocalnet,
  XLM,
} from '#support'
import { openMaintenance } from '../index.ts'
import { openDatabase } from '../store/open.ts'

const net = await useLocalnet()
const shop = net.contracts.factory
const spend = [{ token: 'XLM', limit: '10', per: '1d' }]

describe("an account's activity", async () => {
  const [passkey, key, backup] = [await testPasskey(), testKey(), testKey()]
  const owner = await fundedAccount(net, { signer: passkey })
  const agent = { ...owner, signers: [key] }
  const muxed = new MuxedAccount(new Account(fundedKey(net).publicKey, '0'), '5').accountId()
  await pay(owner, { token: 'USDC', to: shop, amount: '2.5' })
  const { ruleId } = await grantSession(owner, {
    key,
    name: '=cmd|"a",\nb',
    expiresIn: '1d',
    spend,
    login: [net.homeDomain],
  })
  for (const amount of ['7', '1.5', '1']) await pay(agent, { token: 'XLM', to: muxed, amount })
  const over = await signUnchecked(agent, transfer(net, owner.address, shop, XLM), [ruleId])
  for (const signed of [over, over, altered(over, ({ nonce }) => ({ nonce: nonce + 1n }))])
    await relay(net, signed)
  await changeGrant(owner, { ruleId, spend })
  await revokeSession(owner, { ruleId })
  await addAdmin(owner, { key: backup })
  const loginToken = (await signIn(owner, net)).token

  test('is in the order of the chain, and says which key and rule made each payment', async () => {
    const brief = ({ type, amount, symbol, ruleId, keys }) =>
      [type, amount, symbol, ruleId, ...keys.map((text) => text.slice(0, 7))]
        .filter((part) => part !== undefined)
        .join(' ')
    const [agentKey, backupKey] = [key, backup].map(({ publicKey }) => publicKey.slice(0, 7))
    expect((await history(owner, { loginToken })).map(brief)).toEqual([
      'signer.added 0 passkey',
      'payment.received 10000 XLM',
      'payment.received 10000 USDC',
      'payment.made 2.5 USDC 0 passkey',
      'grant.made 1',
      `signer.added 1 ${agentKey}`,
      `payment.made 7 XLM 1 ${agentKey}`,
      'limit.nearly_used 1.5 XLM 1',
      `payment.made 1.5 XLM 1 ${agentKey}`,
      `payment.made 1 XLM 1 ${agentKey}`,
      `payment.refused 1 XLM 1 ${agentKey}`,
      'grant.changed 1',
      'grant.revoked 1',
      `signer.removed 1 ${agentKey}`,
      `signer.added 2 ${backupKey}`,
    ])
  })

  test("shows refusals only to the account's own token", async () => {
    const stranger = (await signIn(await fundedAccount(net), net)).token
    for (const token of [undefined, stranger])
      expect(await history(owner, { types: ['payment.refused'], loginToken: token })).toEqual([])
  })

  test('is filtered, and paged in both directions without a gap or a repeat', async () => {
    const amounts = async (filter) => (await history(owner, filter)).map(({ amount }) => amount)
    expect(await amounts({ token: 'usdc' })).toEqual(['10000', '2.5'])
    expect(await amounts({ key, types: ['payment.made'] })).toEqual(['7', '1.5', '1'])
    expect([
      await amounts({ since: new Date(Date.now() + 60_000) }),
      (await history(owner, { ruleId: 2 })).length,
    ]).toEqual([[], 1])
    expect((await history(owner, { key, types: ['payment.made'] }))[0].counterparty).toBe(muxed)
    const all = (await history(owner)).map(({ id }) => id)
    for (const order of ['asc', 'desc']) {
      const ids = []
      for (
        let page = { cursor: undefined };
        page.cursor || ids.length === 0;
        ids.push(...page.items.map(({ id }) => id))
      ) {
        page = await listActivity(owner, { order, limit: 7, cursor: page.cursor })
      }
      expect(ids).toEqual(order === 'asc' ? all : all.toReversed())
    }
  })

  test('is CSV in which a name stays text', async () => {
    const { text, headers } = await http(
      `${net.url}/v1/accounts/${owner.address}/activity?format=csv&order=asc&type=signer.added&limit=2`,
    )
    expect(text).toMatch(/^id,time,ledger,type,/)
    expect([text.includes(`,"'=cmd|""a"",\nb",`), headers.get('x-next-cursor')]).toEqual([
      true,
      expect.stringMatching(/^\d+-\d+$/),
    ])
  })

  test.each([
    'limit=0',
    'limit=201',
    'type=nothing',
    'cursor=1;--',
    'since=yesterday',
    'token=XLM',
    'key=junk',
  ])('refuses ?%s', async (query) => {
    expect((await http(`${net.url}/v1/accounts/${owner.address}/activity?${query}`)).http).toBe(400)
  })

  test('is found by its keys and by its credential id, and no longer by a revoked key', async () => {
    const byId = await http(`${net.url}/v1/accounts?credentialId=${passkey.credentialId}`)
    expect([byId.accounts, await findAccounts(net.client, backup)]).toEqual([
      [{ address: owner.address, ruleIds: [0] }],
      [owner.address],
    ])
    expect((await http(`${net.url}/v1/accounts?key=${key.publicKey}`)).accounts).toEqual([])
    expect(
      (await http(`${net.url}/v1/accounts/${owner.address}/rules`)).rules.map(({ role }) => role),
    ).toEqual(['admin', 'admin'])
  })
})

test('a payment inside a dapp call, and one under the stock limit, are put down to their rules', async () => {
  const owner = await fundedAccount(net, { signer: testKey() })
  const agent = await stockSession(net, owner)
  const splitter = net.deploy(contractWasm('splitter'))
  const args = [
    sc.address(owner.address),
    sc.address(net.contracts.nativeToken),
    sc.vec([sc.address(shop)]),
    sc.i128(9n * XLM),
  ]
  await call(
    { ...owner, signers: [...owner.signers, agent.key] },
    {
      contract: splitter,
      method: 'split',
      args,
      subCalls: [transfer(net, owner.address, shop, 9n * XLM)],
    },
  )
  expect(await history(owner, { ruleId: agent.ruleId })).toMatchObject([
    { type: 'grant.made' },
    { type: 'signer.added' },
    { type: 'limit.nearly_used', amount: '1' },
    { type: 'payment.made', amount: '9' },
  ])
})

test.each([
  ['its own nonce', () => 1n],
  ['the nonce of the used one', ({ nonce }) => nonce],
])('an unused entry with %s cannot put a payment down to another key', async (_, nonceFrom) => {
  const owner = await fundedAccount(net, { signer: testKey() })
  const signed = await signCall(owner, transfer(net, owner.address, shop, 5n))
  const entry = entryFromXdr(signed.auth[0])
  const decoy = {
    ...entry,
    nonce: nonceFrom(entry),
    invocation: (
      await signUnchecked(
        owner,
        { contract: shop, method: 'x', subCalls: [transfer(net, owner.address, shop, 5n)] },
        [9, 9],
      )
    ).auth[0].rootInvocation,
  }
  const auth = [
    entryToXdr({
      ...decoy,
      signature: proofToScVal({ ...proofFromScVal(entry.signature), ruleIds: [9, 9] }),
    }),
    ...signed.auth,
  ]
  await sendUnchecked(net, fundedKey(net), { ...signed, auth })
  expect(await history(owner, { types: ['payment.made'] })).toMatchObject([{ ruleId: 0 }])
})

test('a good payment that someone sends with a false entry, or again when it is spent, is no refusal', async () => {
  const [owner, stranger] = [
    await fundedAccount(net, { signer: testKey() }),
    await fundedAccount(net),
  ]
  const signed = await signCall(owner, transfer(net, owner.address, shop, 6000n * XLM))
  const [forged] = altered(signed, () => ({ address: stranger.address })).auth
  const replies = [await relay(net, { ...signed, auth: [...signed.auth, forged] })]
  await sendUnchecked(net, fundedKey(net), signed)
  replies.push(await relay(net, signed))
  const loginToken = (await signIn(owner, net)).token
  expect(replies.map(({ code }) => typeof code)).toEqual(['string', 'string'])
  expect(await history(owner, { types: ['payment.refused'], loginToken })).toEqual([])
})

test.each([
  ['typ=payment.made', /"typ"/],
  ['type=payment', /one or more of .*payment\.made/],
  ['since=2030-01-31', /such as 2030-01-31T00:00:00Z/],
  ['cursor=zzz', /of the page before/],
  ['limit=ten', /whole number/],
])('activity with ?%s is refused with the cause', async (query, cause) => {
  expect(await http(`${net.url}/v1/accounts/${shop}/activity?${query}`)).toMatchObject({
    code: 'INVALID_INPUT',
    error: expect.stringMatching(cause),
  })
})

describe('maintenance', () => {
  const tasks = async (server) => closing(openMaintenance(server.settings))

  test('an index that starts late learns an account from the chain, and a backfill adds its past', async () => {
    const [from, signer] = [await latestLedger(net), testKey()]
    const account = await fundedAccount(net, { signer })
    net.advance({ ledgers: 25_000 })
    const server = await serverOn(net, { relayer: false })
    await pay(account, { token: 'XLM', to: shop, amount: '1' })
    const owner = { ...account, client: server.client }
    expect(await history(owner)).toHaveLength(1)
    await expect.poll(() => findAccounts(server.client, signer)).toEqual([owner.address])

    await server.stop()
    const [{ backfill, verify }, progress] = [await tasks(server), []]
    expect(await codeOf(backfill(1e9, () => {}))).toBe('INVALID_INPUT')
    await backfill(from, ({ ledger }) => progress.push(ledger))
    expect([new Set(progress).size > 2, progress.at(-1), await verify({})]).toEqual([
      true,
      await latestLedger(net),
      [],
    ])
    await server.start()
    expect(await history(owner)).toHaveLength(4)
  })

  test("a gap beyond the node's retention is reported, and the rules are repaired", async () => {
    const own = await closing(startLocalnet())
    const [server, lost, added] = [await serverOn(own, { relayer: false }), testKey(), testKey()]
    const owner = await fundedAccount(own, { signer: lost })
    await caughtUp(server)
    await server.stop()
    const firstLedger = (await latestLedger(own)) + 1
    await addAdmin(owner, { key: added })
    await removeRule(owner, { ruleId: 0 })
    own.advance({ ledgers: 121_000 })
    await server.start()
    await caughtUp(server)
    expect((await http(`${server.url}/v1/index`)).gaps).toEqual([
      { firstLedger, lastLedger: (await latestLedger(own)) - 120_960 },
    ])
    const accountsOf = async ({ publicKey }) =>
      (await http(`${server.url}/v1/accounts?key=${publicKey}`)).accounts.length
    expect([await accountsOf(lost), await accountsOf(added)]).toEqual([0, 1])
  })

  test('an account that moves to unknown code keeps its history, also through a repair', async () => {
    const server = await serverOn(net, { relayer: false })
    const owner = await fundedAccount(net, { signer: testKey() })
    await caughtUp(server)
    await server.stop()
    await pay(owner, { token: 'XLM', to: shop, amount: '1' })
    const code = unknownBuild('account')
    net.upload(code)
    const upgrade = {
      contract: owner.address,
      method: 'upgrade',
      args: [sc.bytes(sha256(code)), sc.address(owner.address)],
    }
    await sendUnchecked(net, fundedKey(net), await signUnchecked(owner, upgrade, [0]))
    expect(await (await tasks(server)).verify({ repair: true })).toEqual([])
    await server.start()
    expect(
      await history({ ...owner, client: server.client }, { types: ['payment.made'] }),
    ).toHaveLength(1)
  })

  test('verify lists each difference and repairs it, and no verdict rests on the index', async () => {
    const [server, key] = [await serverOn(net), testKey()]
    const owner = await fundedAccount(net, { signer: testKey() })
    await pay(owner, { token: 'XLM', to: shop, amount: '1' })
    await caughtUp(server)
    await server.stop()
    const db = await openDatabase(server.database)
    onTestFinished(() => db.destroy())
    await db
      .updateTable('signers')
      .set({ key: key.publicKey })
      .where('account', '=', owner.address)
      .execute()
    await db
      .deleteFrom('activity')
      .where('account', '=', owner.address)
      .where('type', '=', 'payment.made')
      .execute()
    await server.start()
    const forged = await signUnchecked(
      { ...owner, signers: [{ ...owner.signers[0], sign: key.sign }] },
      transfer(net, owner.address, shop, 1n),
      [0],
    )
    expect([(await relay(server, forged)).code, await findAccounts(server.client, key)]).toEqual([
      'SIGNATURE_INVALID',
      [],
    ])
    await server.stop()

    const { verify } = await tasks(server)
    const messages = [
      /lacks the payment.made/,
      /lacks key G/,
      /has key G.* the chain does not/,
    ].map((text) => ({ account: owner.address, message: expect.stringMatching(text) }))
    expect([await verify({}), await verify({ repair: true }), await verify({})]).toEqual([
      messages,
      messages,
      [],
    ])
  })
})

test('after a revert the server forgets what was undone', async () => {
  const [snapshot, signer] = [net.snapshot(), testKey()]
  const first = await fundedAccount(net, { signer })
  await pay(first, { token: 'XLM', to: shop, amount: '1' })
  await caughtUp(net)
  net.revert(snapshot)
  const again = await fundedAccount(net, { signer })
  expect([again.address, await history(again, { types: ['payment.made'] })]).toEqual([
    first.address,
    [],
  ])
})
