import {
  callToHostFunction,
  p256Signer,
  permissionsToScVal,
  sc,
  signUnderRules,
} from '@starlatch/core'
import { nextLedger, readContract } from '@starlatch/rpc'
import { login } from '@starlatch/webauth'
import { Account, MuxedAccount, xdr } from '@stellar/stellar-sdk'
import { describe, expect, test } from 'vitest'
import {
  addRule,
  balanceOf,
  check,
  codeOf,
  contractWasm,
  fundedAccount,
  fundedKey,
  latestLedger,
  listed,
  relay,
  stockSession,
  testKey,
  transfer,
  useLocalnet,
  verdicts,
  XLM,
} from '#support'
import {
  addAdmin,
  call,
  changeGrant,
  createClient,
  delegatedSigner,
  grantSession,
  grantStandard,
  listRules,
  pay,
  revokeSession,
  sendUnchecked,
  signUnchecked,
} from '../index.ts'

const clock = { ms: 1.8e12 }
const net = await useLocalnet({ now: () => clock.ms })
const owner = await fundedAccount(net, { signer: testKey() })
const {
  nativeToken,
  usdcToken,
  factory: shop,
  webAuth: stranger,
  permissionsPolicyV2: permissionsPolicy,
} = net.contracts
const [dex, other] = [0, 1].map(() => net.deploy(contractWasm('splitter')))
const me = sc.address(owner.address)
const daily = { token: 'XLM', limit: '10', per: '1d' }
const both = (code) => ({ judge: code, host: code })
const paying = (amount, to = shop, token = nativeToken) =>
  transfer(net, owner.address, to, amount, token)
const agree = (contract = dex, subCalls = []) => ({
  contract,
  method: 'agree',
  args: [sc.vec([me])],
  subCalls,
})
const wait = (seconds) => (clock.ms += seconds * 1000)

async function granted(terms, grant = grantSession) {
  const key = testKey()
  const { ruleId } = await grant(owner, { key: key.publicKey, expiresIn: '30d', ...terms })
  const agent = { ...owner, signers: [key], key, ruleId }
  const signed = (request) =>
    signUnchecked(agent, request, Array(1 + (request.subCalls?.length ?? 0)).fill(ruleId))
  return {
    ...agent,
    signed,
    tries: async (request) => verdicts(net, await signed(request)),
    info: async () => (await listRules(owner)).find((rule) => rule.ruleId === ruleId),
  }
}

describe('limits', () => {
  test('one stroop over is refused by the server, and by the chain around it', async () => {
    const agent = await granted({ name: 'shopper', spend: [daily] })
    await pay(agent, { token: 'XLM', to: shop, amount: '6.5' })
    const over = await agent.signed(paying(35_000_001n))
    expect(await check(net, over)).toMatchObject({
      by: 'judge',
      code: 'LIMIT_EXCEEDED',
      reason: expect.stringMatching(
        /"shopper"\) has 3.5 XLM left of 10 a day; this sends 3.5000001. Enough frees up at 2027-01-16 \S+ UTC/,
      ),
    })
    expect((await relay(net, over)).code).toBe('LIMIT_EXCEEDED')
    await expect(sendUnchecked(net, fundedKey(net), over)).rejects.toMatchObject({
      code: 'LIMIT_EXCEEDED',
      failure: {
        contract: permissionsPolicy,
        method: 'enforce',
        error: 'OverLimit (#3312)',
        account: owner.address,
        ruleId: agent.ruleId,
        signer: agent.key.publicKey,
      },
    })
    expect(await agent.tries(paying(35_000_000n))).toEqual(both('OK'))
  })

  test.each([0, 1, 1350, 2699])(
    'a payment %i s into a slot still counts a period later, and frees up within 1/24 more',
    async (offset) => {
      wait(2700 - (((await nextLedger(net)).time - offset) % 2700))
      const agent = await granted({ spend: [daily] })
      await call(agent, paying(10n * XLM))
      const paidAt = (await nextLedger(net)).time
      const { frees } = (await agent.info()).allowances[0]
      const late = frees.at.getTime() / 1000 - paidAt - 86_400
      expect([frees.amount, late > 0, late <= 3600]).toEqual(['10', true, true])
      wait(86_400)
      expect(await agent.tries(paying(1n))).toEqual(both('LIMIT_EXCEEDED'))
      wait(late - 1)
      expect(await agent.tries(paying(1n))).toEqual(both('LIMIT_EXCEEDED'))
      wait(1)
      expect(await agent.tries(paying(10n * XLM))).toEqual(both('OK'))
    },
  )

  test('two tokens under one rule never share a counter', async () => {
    const agent = await granted({ spend: [daily, { token: 'USDC', limit: '5' }] })
    await call(agent, paying(10n * XLM))
    await call(agent, paying(2n * XLM, shop, usdcToken))
    expect(
      (await agent.info()).allowances.map(({ token, left, per }) => [token.symbol, left, per]),
    ).toEqual([
      ['XLM', '0', '1d'],
      ['USDC', '3', undefined],
    ])
  })

  test('a limit for life holds beside a daily one, and never frees up', async () => {
    const agent = await granted({ spend: [daily, { token: 'XLM', limit: '15' }] })
    await call(agent, paying(10n * XLM))
    wait(2 * 86_400)
    await expect(call(agent, paying(6n * XLM))).rejects.toThrow(
      /5 XLM left of 15 in all; this sends 6. No more frees up/,
    )
    expect(await agent.tries(paying(5n * XLM))).toEqual(both('OK'))
  })

  test('a cap and a list of recipients hold, and a muxed address is matched exactly', async () => {
    const exchange = fundedKey(net).publicKey
    const [mine, theirs] = ['1', '2'].map((id) =>
      new MuxedAccount(new Account(exchange, '0'), id).accountId(),
    )
    const agent = await granted({
      spend: [{ ...daily, maxPerCall: '2', to: [shop.toLowerCase(), mine] }],
    })
    expect((await agent.info()).allowances[0]).toMatchObject({ maxPerCall: '2', to: [shop, mine] })
    expect(await agent.tries(paying(2n * XLM, mine))).toEqual(both('OK'))
    expect(await agent.tries(paying(2n * XLM + 1n))).toEqual(both('CALL_CAP_EXCEEDED'))
    for (const to of [theirs, exchange, stranger])
      expect(await agent.tries(paying(1n, to))).toEqual(both('RECIPIENT_NOT_ALLOWED'))
  })

  test('a grant holds from its first second up to its last', async () => {
    const { time } = await nextLedger(net)
    const agent = await granted({
      spend: [daily],
      startsAt: new Date((time + 100) * 1000).toISOString(),
      expiresIn: '1h',
    })
    for (const [seconds, code] of [
      [99, 'RULE_NOT_STARTED'],
      [1, 'OK'],
      [3599, 'OK'],
      [1, 'RULE_EXPIRED'],
    ]) {
      wait(seconds)
      expect(await agent.tries(paying(1n))).toEqual(both(code))
    }
  })
})

describe.each([
  ['session', grantSession],
  ['standard', grantStandard],
])('a %s key is refused on the chain', async (role, grant) => {
  const agent = await granted({ spend: [daily], calls: [{ contract: dex }] }, grant)
  const whole = await readContract(net, {
    contract: owner.address,
    method: 'get_context_rule',
    args: [sc.u32(agent.ruleId)],
  })
  const wide = permissionsToScVal({ startsAt: 0, anyCall: true, spend: [], calls: [], login: [] })
  const deep = (request) => agree(dex, [request])

  test('but not for an ordinary call', async () => {
    expect([(await agent.info()).role, await agent.tries(deep(paying(1n)))]).toEqual([
      role,
      both('OK'),
    ])
    expect(await agent.tries(agree(other))).toEqual(
      both(role === 'standard' ? 'OK' : 'CALL_NOT_ALLOWED'),
    )
  })

  test.each([
    [
      'through execute',
      {
        contract: owner.address,
        method: 'execute',
        args: [sc.address(nativeToken), sc.symbol('transfer'), sc.vec(paying(1n).args)],
      },
      'ADMIN_REQUIRED',
    ],
    [
      'on the account',
      { contract: owner.address, method: 'remove_context_rule', args: [sc.u32(0)] },
      'ADMIN_REQUIRED',
    ],
    [
      "on another policy's setter",
      deep({ contract: net.contracts.thresholdPolicy, method: 'set_threshold', args: [] }),
      'ADMIN_REQUIRED',
    ],
    [
      'on a setter of a policy that is added later',
      deep({ contract: dex, method: 'configure', args: [whole, me] }),
      'ADMIN_REQUIRED',
    ],
    [
      'for approve',
      { contract: nativeToken, method: 'approve', args: [...paying(1n).args, sc.u32(1e6)] },
      'SPENDING_NOT_ALLOWED',
    ],
    [
      'for burn',
      { contract: usdcToken, method: 'burn', args: [me, sc.i128(1n)] },
      'SPENDING_NOT_ALLOWED',
    ],
    ['for a token that is not listed', paying(1n, shop, usdcToken), 'SPENDING_NOT_ALLOWED'],
    ...['transfer_from', 'burn_from', 'clawback', 'approve'].map((method) => [
      `for ${method}, deep in a tree`,
      deep({ ...paying(1n), contract: dex, method }),
      'SPENDING_NOT_ALLOWED',
    ]),
    [
      "for a limited token's own extra function",
      deep({ ...paying(1n), method: 'send' }),
      'SPENDING_NOT_ALLOWED',
    ],
    [
      'over the limit, deep in a tree',
      agree(dex, [paying(6n * XLM), paying(5n * XLM)]),
      'LIMIT_EXCEEDED',
    ],
    ['for an amount of -1', deep(paying(-1n)), 'POLICY_REFUSED'],
    ["for someone else's transfer", deep(transfer(net, stranger, shop, 1n)), 'POLICY_REFUSED'],
    [
      "as a contract's administrator",
      deep({ contract: dex, method: 'upgrade' }),
      'CALL_NOT_ALLOWED',
    ],
  ])('%s', async (_, request, code) => {
    expect(await agent.tries(request)).toEqual(both(code))
  })

  test("on its own policy's setter, under a broader rule, and with no signer", async () => {
    const setter = {
      contract: permissionsPolicy,
      method: 'set_permissions',
      args: [wide, sc.u32(5000), sc.u32(agent.ruleId), me],
    }
    expect(await agent.tries(setter)).toEqual({ judge: 'ADMIN_REQUIRED', host: 'AUTH_REFUSED' })
    expect(await verdicts(net, await signUnchecked(agent, paying(1n), [0]))).toEqual({
      judge: 'SIGNER_NOT_IN_RULE',
      host: 'RULE_REFUSED',
    })
    expect(
      await verdicts(
        net,
        await signUnchecked({ ...agent, signers: [] }, paying(1n), [agent.ruleId]),
      ),
    ).toEqual(both('SIGNERS_MISSING'))
  })

  test("where the account is another account's delegated signer, unless that is granted", async () => {
    const parent = await fundedAccount(net, { signer: testKey() })
    await addRule(net, parent, { signers: [{ type: 'delegated', address: owner.address }] })
    const through = (delegate) =>
      codeOf(
        pay(
          { ...parent, signers: [delegatedSigner(delegate)] },
          { token: 'XLM', to: shop, amount: '1' },
        ),
      )
    expect(await through(agent)).toBe('CALL_NOT_ALLOWED')
    const around = {
      scheme: 'delegated',
      address: owner.address,
      authorize: (entry) => signAs(agent, entry),
    }
    expect(
      await verdicts(
        net,
        await signUnchecked(
          { ...parent, signers: [around] },
          transfer(net, parent.address, shop, 1n),
          [1],
        ),
      ),
    ).toEqual(both('CALL_NOT_ALLOWED'))
    expect(
      await through(
        await granted(
          { calls: [{ contract: parent.address, functions: ['__check_auth'] }] },
          grant,
        ),
      ),
    ).toBe('OK')
  })
})

const signAs = (agent, entry) =>
  signUnderRules(entry, {
    ...net,
    ruleIds: [agent.ruleId],
    signers: [{ signer: agent.key, listed: listed(net, agent.key) }],
  })

test('nobody but the account can call the policy in its name', async () => {
  const agent = await granted({ spend: [daily] })
  const whole = await readContract(net, {
    contract: owner.address,
    method: 'get_context_rule',
    args: [sc.u32(agent.ruleId)],
  })
  const terms = permissionsToScVal({ startsAt: 0, anyCall: true, spend: [], calls: [], login: [] })
  const context = sc.variant(
    'Contract',
    sc.struct({
      contract: sc.address(nativeToken),
      fn_name: sc.symbol('transfer'),
      args: sc.vec(paying(1n).args),
    }),
  )
  const calls = {
    install: [sc.variant('Terms', terms, sc.u32(5000)), whole],
    uninstall: [whole],
    enforce: [context, sc.vec([]), whole],
    set_permissions: [terms, sc.u32(5000), sc.u32(agent.ruleId)],
    set_paused: [xdr.ScVal.scvBool(true), whole],
    set_protected: [me, xdr.ScVal.scvBool(true)],
  }
  for (const [method, args] of Object.entries(calls)) {
    expect(
      await codeOf(
        net.client.submit({
          func: callToHostFunction({ contract: permissionsPolicy, method, args: [...args, me] }),
          auth: [],
        }),
      ),
    ).toBe('AUTH_MISSING')
  }
})

test('a key signs in only to its listed home domains, with its role, and never for longer than it lasts', async () => {
  const as = ({ signers }) => login({ ...net, account: owner.address, signers })
  const { claims } = await as(
    await granted({ login: [net.homeDomain.toUpperCase()], expiresIn: '10m' }),
  )
  expect([claims.role, claims.exp - claims.iat]).toEqual(['session', 600])
  expect((await as(await granted({ login: [net.homeDomain] }, grantStandard))).claims.role).toBe(
    'standard',
  )
  expect(await codeOf(as(await granted({ login: ['shop.example'] })))).toBe('LOGIN_NOT_ALLOWED')
  expect(await codeOf(as(await granted({}, grantStandard)))).toBe('LOGIN_NOT_ALLOWED')
})

describe('an owner', () => {
  test('changes a grant, and what it has spent keeps counting', async () => {
    const agent = await granted({ spend: [daily] })
    await call(agent, paying(6n * XLM))
    const { expiresAt } = await agent.info()
    const leftAfter = async (limit) =>
      (await changeGrant(owner, { ruleId: agent.ruleId, spend: [limit] })) &&
      (await agent.info()).allowances[0].left
    expect(await leftAfter({ ...daily, limit: '20' })).toBe('14')
    expect(await leftAfter({ ...daily, per: '1h' })).toBe('4')
    expect(await leftAfter({ ...daily, limit: '5' })).toBe('0')
    expect([(await agent.info()).expiresAt, await agent.tries(paying(1n))]).toEqual([
      expiresAt,
      both('LIMIT_EXCEEDED'),
    ])
    expect(await codeOf(changeGrant(agent, { ruleId: agent.ruleId, spend: [daily] }))).toBe(
      'ADMIN_REQUIRED',
    )
  })

  test('revokes a session at once, also for an entry that is signed already', async () => {
    const agent = await granted({ spend: [daily] })
    const signed = await agent.signed(paying(1n))
    await revokeSession(owner, { key: agent.key.publicKey })
    expect(await verdicts(net, signed)).toEqual(both('RULE_NOT_FOUND'))
    expect(await codeOf(revokeSession(owner, { key: agent.key.publicKey }))).toBe('RULE_NOT_FOUND')
    expect(await codeOf(revokeSession(owner, { ruleId: 0 }))).toBe('INVALID_INPUT')
  })

  test("revokes a key's session, and leaves the admin rule that it shares", async () => {
    const [account, key] = [await fundedAccount(net, { signer: testKey() }), testKey()]
    await addAdmin(account, { keys: [key, testKey()], threshold: 2 })
    await grantSession(account, { key, expiresIn: '1h', spend: [daily] })
    await revokeSession(account, { key })
    expect((await listRules(account)).map(({ role }) => role)).toEqual(['admin', 'admin'])
    expect(await codeOf(revokeSession(account, { key }))).toBe('INVALID_INPUT')
  })

  test('sees and revokes a rule under the stock limit like any other', async () => {
    const agent = await stockSession(net, owner)
    await call(agent, paying(XLM))
    const info = (await listRules(owner, { role: 'session' })).at(-1)
    expect(info).toMatchObject({
      keys: [agent.key.publicKey],
      changeable: false,
      allowances: [{ limit: '10', left: '9', per: '1d' }],
    })
    await revokeSession(owner, info)
    expect(await codeOf(call(agent, paying(1n)))).toBe('SIGNER_NOT_IN_RULE')
  })

  test('grants to a WebCrypto key that cannot be exported', async () => {
    const signer = await p256Signer(
      await crypto.subtle.generateKey({ name: 'ECDSA', namedCurve: 'P-256' }, false, ['sign']),
    )
    await grantSession(owner, { key: signer, expiresIn: '1h', spend: [daily] })
    for (const _ of Array(6)) await call({ ...owner, signers: [signer] }, paying(XLM))
    expect((await listRules(owner)).at(-1)).toMatchObject({
      keys: [expect.stringMatching(/^p256:/)],
      allowances: [{ left: '4' }],
    })
  })

  test('without the permissions policy gets the stock limit, for only what that can enforce', async () => {
    const client = await createClient({ url: net.url, contracts: { permissionsPolicy: undefined } })
    const grant = (spend) =>
      grantSession({ ...owner, client }, { key: testKey(), expiresIn: '1h', spend })
    expect(await codeOf(grant([{ ...daily, to: [shop] }]))).toBe('INVALID_GRANT')
    await grant([daily])
    expect((await listRules(owner)).at(-1)).toMatchObject({
      changeable: false,
      secondsLeft: 3595,
      allowances: [{ limit: '10' }],
    })
  })
})

describe('a grant is not set up', async () => {
  const approved = net.deploy(contractWasm('splitter'))
  await call(owner, {
    contract: usdcToken,
    method: 'approve',
    args: [me, sc.address(approved), sc.i128(XLM), sc.u32(1e6)],
  })
  const busy = await granted({ spend: [daily], expiresIn: '300d' })

  test.each([
    [{ expiresIn: undefined }, /must end/],
    [{ expiresIn: undefined, expiresAt: '2030-01-01 10:00' }, /with its zone/],
    [{ expiresIn: undefined, expiresAt: new Date(0) }, /end before/],
    [{ spend: [] }, /allows nothing/],
    [{ spend: [{ ...daily, maxPerCal: '1' }] }, /"maxPerCal", which is not a field/],
    [{ expires: '1h' }, /"expires"/],
    [{ spend: [{ ...daily, to: [] }] }, /empty list/],
    [{ spend: [{ ...daily, limit: 10 }] }, /string/],
    [{ spend: [{ ...daily, limit: '0' }] }, /above 0/],
    [{ spend: [{ ...daily, per: '5s' }] }, /from 1 minute/],
    [{ spend: [daily, daily] }, /must differ/],
    [{ spend: Array(9).fill(daily) }, /at most 8/],
    [{ name: 'twenty-one characters' }, /20 bytes/],
    [{ key: testKey().secret }, /^[^S]*secret key/],
    [{ key: 'p256:AAAA' }, /cut short/],
    [{ key: owner.signers[0] }, /can also use rule 0/],
    [{ key: busy.key }, /would add up/],
    [{ calls: [{ contract: owner.address }] }, /only an admin/],
    [{ calls: [{ contract: net.contracts.thresholdPolicy }] }, /only an admin/],
    [{ calls: [{ contract: usdcToken }] }, /is a token/],
    [{ calls: [{ contract: dex, functions: ['approve'] }] }, /No grant can allow/],
    [{ calls: [{ contract: approved }] }, /approved to take 1 USDC/],
    [
      { calls: [{ contract: 'CA3D5KRYM6CB7OWQ6TWYRR3Z4T7GNZLKERYNZGGA5SOAOPIFY6YQGAXE' }] },
      /no contract/,
    ],
    [{ login: ['https://shop.example'] }, /scheme/],
  ])('with %o', async (change, cause) => {
    const ledger = await latestLedger(net)
    await expect(
      grantSession(owner, { key: testKey().publicKey, expiresIn: '1h', spend: [daily], ...change }),
    ).rejects.toThrow(cause)
    expect(await latestLedger(net)).toBe(ledger)
  })

  test.each([
    { endsAt: undefined },
    { spend: [{ token: nativeToken, limit: 0n, period: 0, to: [] }] },
    { spend: [{ token: nativeToken, limit: 1n, period: 59, to: [] }] },
    { login: Array(17).fill('a') },
  ])('by the contract itself with %o', async (change) => {
    const params = permissionsToScVal({
      startsAt: 0,
      endsAt: 2e9,
      anyCall: false,
      spend: [],
      calls: [],
      login: [],
      ...change,
    })
    await expect(
      addRule(net, owner, {
        signers: [testKey()],
        policies: [[permissionsPolicy, sc.variant('Terms', params, sc.u32(5000))]],
      }),
    ).rejects.toThrow(/InvalidPermissions/)
  })
})

describe('the example swap', () => {
  const pool = net.deploy(contractWasm('swap'), [
    sc.address(usdcToken),
    sc.address(nativeToken),
    sc.i128(XLM),
  ])
  for (const asset of ['XLM', 'USDC']) net.fund(pool, asset)
  const swap = (amount) => ({
    contract: pool,
    method: 'swap',
    args: [me, sc.i128(amount), sc.i128(1n)],
    subCalls: [paying(amount, pool, usdcToken), paying(XLM, pool)],
  })

  test('is driven by a passkey, with one prompt for the whole tree', async () => {
    const trader = await fundedAccount(net)
    const from = (request) => ({
      ...request,
      args: request.args.with(0, sc.address(trader.address)),
      subCalls: request.subCalls?.map(from),
    })
    await call(trader, from(swap(100n * XLM)))
    expect([
      await balanceOf(net, trader.address, usdcToken),
      trader.signers[0].authenticator.prompts,
    ]).toEqual([9900n * XLM, 2])
    expect(await balanceOf(net, trader.address)).toBeGreaterThan(10_090n * XLM)
  })

  test("is driven by a session, and both tokens' limits hold inside it", async () => {
    const spend = [
      { token: 'USDC', limit: '50', per: '1d', to: [pool] },
      { token: 'XLM', limit: '2', to: [pool] },
    ]
    const agent = await granted({ spend, calls: [{ contract: pool, functions: ['swap'] }] })
    await call(agent, swap(30n * XLM))
    expect(await agent.tries(swap(20n * XLM + 1n))).toEqual(both('LIMIT_EXCEEDED'))
    await call(agent, swap(10n * XLM))
    await expect(call(agent, swap(XLM))).rejects.toThrow(/0 XLM left of 2/)
    expect(await agent.tries(swap(XLM))).toEqual(both('LIMIT_EXCEEDED'))
  })
})
