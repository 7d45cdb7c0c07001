// What the second permissions policy adds, and how it lives beside the first.
import { read, sc } from '@starlatch/core'
import { nextLedger, readContract, readSnapshot } from '@starlatch/rpc'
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
  permitted,
  proxyTo,
  stockSdk,
  stockSession,
  testKey,
  transfer,
  unknownBuild,
  useLocalnet,
  verdicts,
  XLM,
} from '#support'
import {
  addAdmin,
  attachPlugin,
  audit,
  batch,
  call,
  changeGrant,
  createClient,
  grantSession,
  grantStandard,
  listRules,
  moveGrant,
  pauseGrant,
  pay,
  resumeGrant,
  revokeSession,
  signCall,
  signUnchecked,
} from '../index.ts'

const DAY = 86_400
const clock = { ms: 1.8e12 }
const net = await useLocalnet({ now: () => clock.ms, prices: 'mainnet' })
const { permissionsPolicy: FIRST, permissionsPolicyV2: SECOND, nativeToken } = net.contracts
const feePayer = fundedKey(net)
const client = await createClient({ url: net.url, feePayer })
const newOwner = () => fundedAccount({ ...net, client }, { signer: testKey() })
const shop = fundedKey(net).publicKey
const spend = [{ token: 'XLM', limit: '10', per: '1d' }]
const both = (code) => ({ judge: code, host: code })

/** So many ledgers close in so many seconds. */
function pass({ ledgers, seconds }) {
  clock.ms += (seconds - ledgers * 5) * 1000
  net.advance({ ledgers })
}

async function granted(owner, terms = {}, grant = grantSession) {
  const key = testKey()
  const { ruleId } = await grant(owner, { key, expiresIn: '7d', spend, ...terms })
  const agent = { ...owner, client, signers: [key], ruleId }
  const tries = async (request) => verdicts(net, await signUnchecked(agent, request, [ruleId]))
  return {
    ...agent,
    tries,
    pays: (amount) => pay(agent, { token: 'XLM', to: shop, amount }),
    triesToPay: (amount = 1n) => tries(transfer(net, owner.address, shop, amount)),
    info: async () => (await listRules(agent)).find((rule) => rule.ruleId === ruleId),
    policies: async () =>
      (await readSnapshot(net, owner.address)).rules.find(({ id }) => id === ruleId).policies,
  }
}

async function feeOf(work) {
  const before = await balanceOf(net, feePayer.publicKey)
  await work()
  return Number(before - (await balanceOf(net, feePayer.publicKey)))
}

test("a new grant is under the second policy, and its payment emits the token's event alone", async () => {
  const owner = await newOwner()
  const emitters = async (agent) => {
    const { hash } = await agent.pays('1')
    const { events } = await stockSdk(net).server.getTransaction(hash)
    return events.contractEventsXdr.flat().length
  }
  const [agent, old] = [await granted(owner), await granted(firstGeneration(owner))]
  expect([await agent.policies(), await old.policies()]).toMatchObject([
    [{ address: SECOND }],
    [{ address: FIRST }],
  ])
  expect([await emitters(agent), await emitters(old)]).toEqual([1, 2])
})

test('a client with the second policy alone grants under it', async () => {
  const { permissionsPolicy: _, ...contracts } = client.contracts
  const agent = await granted({ ...(await newOwner()), client: { ...client, contracts } })
  expect(await agent.triesToPay()).toEqual(both('OK'))
})

describe('rent', () => {
  test("for an account's first week-long grant is at most 1.7 times that of a bare rule", async () => {
    const [a, b] = [await newOwner(), await newOwner()]
    const bare = await feeOf(() => addAdmin(a, { key: testKey() }))
    expect((await feeOf(() => granted(b))) / bare).toBeLessThanOrEqual(1.7)
  })

  test('is paid when the grant is made, so that no payment pays any', async () => {
    const agent = await granted(await newOwner())
    const first = await feeOf(() => agent.pays('1'))
    const [{ liveUntil }] = await agent.policies()
    net.advance({ seconds: 3 * DAY })
    expect((await feeOf(() => agent.pays('1'))) / first).toBeCloseTo(1, 1)
    expect(await agent.policies()).toMatchObject([{ liveUntil }])
  })
})

describe('a grant lasts to its end', () => {
  test('though it is idle and ledgers come twice as fast', async () => {
    const agent = await granted(await newOwner())
    pass({ ledgers: (7 * DAY) / 2.5 - 1, seconds: 7 * DAY - 1 })
    expect(await agent.triesToPay()).toEqual(both('OK'))
    pass({ ledgers: 1, seconds: 1 })
    expect(await agent.triesToPay()).toEqual(both('RULE_EXPIRED'))
  })

  test('at any speed of ledgers, as long as it is used', async () => {
    const agent = await granted(await newOwner(), { expiresIn: '4d' })
    for (let day = 0; day < 3; day++) {
      pass({ ledgers: (4 - day) * 30_000, seconds: DAY })
      await agent.pays('1')
    }
    expect((await agent.info()).ended).toBe(false)
  })

  test('on a network that was fast when it was made, and whatever slow pace it was told', async () => {
    const owner = await newOwner()
    const { time, sequence } = await nextLedger(net)
    const terms = {
      startsAt: 0,
      endsAt: time + DAY,
      anyCall: false,
      spend: [],
      calls: [],
      login: [],
    }
    for (const millis of [1000, 60_000])
      await addRule(net, owner, {
        signers: [testKey()],
        policies: [permitted(net, 2, terms, millis)],
      })
    const { rules } = await readSnapshot(net, owner.address)
    const days = rules.slice(1).map(({ policies }) => (policies[0].liveUntil - sequence) / 17_280)
    expect(days.map(Math.floor)).toEqual([10, 2])
  })

  test('if that is further off than a temporary entry can live, and keeps its tally when the end changes', async () => {
    const owner = await newOwner()
    const agent = await granted(owner, { expiresIn: '1h' })
    await agent.pays('4')
    for (const [expiresIn, isTemporary] of [
      ['365d', false],
      ['2d', true],
    ]) {
      await changeGrant(owner, { ruleId: agent.ruleId, expiresIn, spend })
      const [{ liveUntil }] = await agent.policies()
      expect([liveUntil !== undefined, (await agent.info()).allowances[0].left]).toEqual([
        isTemporary,
        '6',
      ])
    }
    // No older copy of the grant comes to light when the newer is gone.
    pass({ ledgers: 5 * 17_280, seconds: 1 })
    expect(await agent.triesToPay()).toEqual(both('RULE_EXPIRED'))
  })
})

test.each([
  ['1d', DAY],
  ['30d', 30 * DAY],
  ['365d', 100 * DAY],
])(
  'a renewal within a period of %s after the last payment still counts that payment',
  async (per, seconds) => {
    const snapshot = net.snapshot()
    const owner = await newOwner()
    const terms = { expiresIn: '1h', spend: [{ token: 'XLM', limit: '10', per }] }
    const agent = await granted(owner, terms)
    net.advance({ seconds: 3590 })
    await agent.pays('10')
    net.advance({ seconds: seconds - 10 })
    await changeGrant(owner, { ruleId: agent.ruleId, ...terms })
    expect(await agent.triesToPay()).toEqual(both('LIMIT_EXCEEDED'))
    net.revert(snapshot)
  },
)

describe.each([
  ['session', grantSession],
  ['standard', grantStandard],
])('a %s grant whose entry is gone', (role, grant) => {
  async function lost() {
    const owner = await newOwner()
    const agent = await granted(owner, { expiresIn: '1h' }, grant)
    await agent.pays('1')
    pass({ ledgers: 40_000, seconds: 60 })
    return { owner, agent }
  }

  test('has ended, keeps its role, and can be revoked', async () => {
    const { owner, agent } = await lost()
    expect(await agent.triesToPay()).toEqual(both('RULE_EXPIRED'))
    expect(await codeOf(agent.pays('1'))).toBe('RULE_EXPIRED')
    expect(await agent.info()).toMatchObject({
      role,
      ended: true,
      secondsLeft: 0,
      expiresAt: undefined,
    })
    expect((await audit(owner)).map(({ code }) => code)).toEqual(['SINGLE_ADMIN_KEY', 'ENDED_RULE'])
    expect(await codeOf(pauseGrant(owner, agent))).toBe('RULE_EXPIRED')
    await revokeSession(owner, { ruleId: agent.ruleId })
    expect(await agent.info()).toBeUndefined()
  })

  test('is renewed only with a new end', async () => {
    const { owner, agent } = await lost()
    const terms = { ruleId: agent.ruleId, spend }
    await expect(changeGrant(owner, terms)).rejects.toThrow('To renew it')
    const review = ([{ actions }]) => actions.at(-1).includes('starts with nothing spent')
    await changeGrant({ ...owner, review }, { ...terms, expiresIn: '1h' })
    expect(await agent.info()).toMatchObject({ role, ended: false, secondsLeft: 3600 })
    expect(await agent.triesToPay(10n * XLM)).toEqual(both('OK'))
  })
})

describe('a pause', () => {
  test('stops what is signed already, outlasts new terms, and ends with the tally as it was', async () => {
    const owner = await newOwner()
    const agent = await granted(owner)
    await agent.pays('4')
    const signed = await signCall(agent, transfer(net, owner.address, shop, XLM))
    const prompts = []
    const review = ([{ actions }]) => prompts.push(...actions) > 0
    await pauseGrant({ ...owner, review }, agent)
    expect(await verdicts(net, signed)).toEqual(both('RULE_PAUSED'))
    await changeGrant(owner, { ruleId: agent.ruleId, spend })
    expect(await codeOf(agent.pays('1'))).toBe('RULE_PAUSED')
    expect(await agent.info()).toMatchObject({ paused: true, ended: false, role: 'session' })

    await resumeGrant({ ...owner, review }, agent)
    expect(await agent.triesToPay(6n * XLM)).toEqual(both('OK'))
    expect(await agent.triesToPay(6n * XLM + 1n)).toEqual(both('LIMIT_EXCEEDED'))
    expect(prompts).toEqual([
      'Pause rule 1 ("session"), until it is resumed.',
      'Resume rule 1 ("session").',
    ])
  })

  test('moves a grant of the first policy, and applies to no other kind of rule', async () => {
    const owner = await newOwner()
    const old = await granted(firstGeneration(owner))
    await expect(resumeGrant(owner, old)).rejects.toThrow('is not paused')
    await expect(pauseGrant(firstGeneration(owner), old)).rejects.toThrow('starlatch deploy')
    await pauseGrant(owner, old)
    expect(await old.triesToPay()).toEqual(both('RULE_PAUSED'))
    for (const rule of [{ ruleId: 0 }, await stockSession(net, owner)])
      expect(await codeOf(pauseGrant(owner, rule))).toBe('INVALID_GRANT')
    expect(await codeOf(pauseGrant(owner, { ruleId: 9 }))).toBe('RULE_NOT_FOUND')
  })
})

test.each([
  ['pause', pauseGrant, 'RULE_PAUSED'],
  ['revocation', (owner, { ruleId }) => revokeSession(owner, { ruleId }), 'RULE_NOT_FOUND'],
])(
  'a %s that has landed is reported as made, though the node fails right after',
  async (_, stop, code) => {
    const [owner, proxy] = [await newOwner(), await proxyTo(net)]
    const agent = await granted(owner)
    const signed = await signCall(agent, transfer(net, owner.address, shop, 1n))
    const through = await createClient({ url: net.url, rpc: proxy.url })
    async function submit(call) {
      const receipt = await client.submit(call)
      proxy.fault = () => new Response('', { status: 403 })
      return receipt
    }
    expect(await codeOf(stop({ ...owner, client: { ...through, submit } }, agent))).toBe('OK')
    expect(await verdicts(net, signed)).toEqual(both(code))
  },
)

describe('a move', () => {
  test('keeps the rule and its terms, and counts what is paid while its prompt is open', async () => {
    const owner = await newOwner()
    const agent = await granted(firstGeneration(owner), { name: 'shopper' })
    await agent.pays('4')
    const before = await agent.info()
    let shown = []
    async function review([{ actions, warnings }]) {
      shown = [...actions, ...warnings]
      return Boolean(await agent.pays('5'))
    }
    await moveGrant({ ...owner, review }, agent)
    expect(shown.join(' ')).toMatch(/^Make 2 calls.* Move rule 1 .* Take rule 1 .* same terms\.$/)
    expect(await agent.policies()).toMatchObject([{ address: SECOND }])
    const after = await agent.info()
    expect([before.movable, after.movable, after.description]).toEqual([
      true,
      false,
      before.description,
    ])
    expect(await agent.triesToPay(XLM)).toEqual(both('OK'))
    expect(await agent.triesToPay(XLM + 1n)).toEqual(both('LIMIT_EXCEEDED'))
    expect(await codeOf(moveGrant(owner, agent))).toBe('INVALID_GRANT')
  })

  test('is not what the review calls a swap that would forget the tally', async () => {
    const owner = await newOwner()
    const agent = await granted(firstGeneration(owner))
    const [{ permissions }] = await agent.policies()
    const [id, [, params]] = [sc.u32(agent.ruleId), permitted(net, 2, permissions)]
    const swap = [
      { contract: owner.address, method: 'add_policy', args: [id, sc.address(SECOND), params] },
      { contract: owner.address, method: 'remove_policy', args: [id, sc.u32(0)] },
    ]
    let shown = ''
    const review = ([{ actions }]) => {
      shown = actions.join(' ')
    }
    expect(await codeOf(batch({ ...owner, review }, swap))).toBe('REVIEW_DECLINED')
    expect([/starts with nothing spent/.test(shown), /Move rule/.test(shown)]).toEqual([
      true,
      false,
    ])
  })

  const moving = (owner, { ruleId }, from) =>
    call(owner, {
      contract: owner.address,
      method: 'add_policy',
      args: [
        sc.u32(ruleId),
        sc.address(SECOND),
        sc.variant('MoveFrom', sc.address(from), sc.u32(5000)),
      ],
      unsafe: true,
    })

  test('that stops halfway leaves one allowance, not two', async () => {
    const owner = await newOwner()
    const agent = await granted(firstGeneration(owner))
    await agent.pays('4')
    await moving(owner, agent, FIRST)
    await agent.pays('6')
    expect(await agent.triesToPay()).toEqual(both('LIMIT_EXCEEDED'))
  })

  test.each([
    ['the released first policy', () => contractWasm('first/permissions-policy'), 'OK'],
    ['other code', () => unknownBuild('permissions-policy'), 'CALL_FAILED'],
  ])('from %s gives %s', async (_, wasm, code) => {
    const owner = await newOwner()
    const from = net.deploy(wasm())
    const terms = { startsAt: 0, anyCall: true, spend: [], calls: [], login: [] }
    const [, params] = permitted(net, 1, terms)
    const ruleId = await addRule(net, owner, { signers: [testKey()], policies: [[from, params]] })
    // The configured first policy has the right code, and is not on this rule.
    expect(await codeOf(moving(owner, { ruleId }, FIRST))).toBe('CALL_FAILED')
    expect(await codeOf(moving(owner, { ruleId }, from))).toBe(code)
  })
})

describe('a protected contract', () => {
  const protectedIn = async (policy, { address }) =>
    read
      .vec(
        await readContract(net, {
          contract: policy,
          method: 'get_protected',
          args: [sc.address(address)],
        }),
      )
      .map(read.address)
  const hook = net.deploy(contractWasm('activity-hook'))

  test('goes on the lists of both policies', async () => {
    const owner = await newOwner()
    await attachPlugin(owner, { ruleId: 0, contract: hook })
    expect([await protectedIn(FIRST, owner), await protectedIn(SECOND, owner)]).toEqual([
      [hook],
      [hook],
    ])
  })

  test.each([
    ['a move', moveGrant],
    ['a new grant', (owner) => granted(owner)],
  ])('from before the second policy is on its list after %s', async (_, act) => {
    const owner = await newOwner()
    const old = await granted(firstGeneration(owner), {}, grantStandard)
    await attachPlugin(firstGeneration(owner), { ruleId: old.ruleId, contract: hook })
    expect(await protectedIn(SECOND, owner)).toEqual([])
    await act(owner, old)
    expect(await protectedIn(SECOND, owner)).toEqual([hook])
  })
})

test('a key under either policy reaches no setter of the other', async () => {
  const owner = await newOwner()
  const me = sc.address(owner.address)
  const old = await granted(firstGeneration(owner), {}, grantStandard)
  const fresh = await granted(owner, {}, grantStandard)
  const ruleOf = ({ ruleId }) =>
    readContract(net, {
      contract: owner.address,
      method: 'get_context_rule',
      args: [sc.u32(ruleId)],
    })
  const [, terms] = permitted(net, 1, {
    startsAt: 0,
    anyCall: true,
    spend: [],
    calls: [],
    login: [],
  })
  const protecting = ['set_protected', [sc.address(nativeToken), sc.bool(true)]]
  const attempts = [
    [old, SECOND, 'set_permissions', [terms, sc.u32(5000), sc.u32(fresh.ruleId)]],
    [old, SECOND, 'set_paused', [sc.bool(true), await ruleOf(fresh)]],
    [old, SECOND, 'uninstall', [await ruleOf(fresh)]],
    [old, SECOND, ...protecting],
    [fresh, FIRST, 'set_permissions', [terms, sc.u32(old.ruleId)]],
    [fresh, FIRST, 'uninstall', [await ruleOf(old)]],
    [fresh, FIRST, ...protecting],
  ]
  for (const [agent, contract, method, args] of attempts)
    expect(await agent.tries({ contract, method, args: [...args, me] }), method).toEqual(
      both('ADMIN_REQUIRED'),
    )

  // The first policy would let these pass, so the second must not take them for a rule.
  const id = sc.u32(fresh.ruleId)
  const spelled = sc.map([
    [sc.string('context_type'), sc.variant('Default')],
    [sc.string('id'), id],
  ])
  for (const rule of [
    id,
    sc.struct({ id }),
    spelled,
    sc.vec([sc.variant('Default'), id]),
    xdr.ScVal.scvVoid(),
  ]) {
    const pausing = { contract: SECOND, method: 'set_paused', args: [sc.bool(true), rule, me] }
    expect((await old.tries(pausing)).host).toBe('CALL_FAILED')
  }
})
