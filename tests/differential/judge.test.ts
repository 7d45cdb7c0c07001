// Holds the judge to the real host, over accounts, grants, clock moves and entries drawn from a seed.
// JUDGE_CASES sets how many cases run, and JUDGE_FIRST_SEED where they start.
import { allowancesOf, judgeEntries, read, sc } from '@starlatch/core'
import { nextLedger, readContract, readSnapshot, readSnapshotsFor, simulate } from '@starlatch/rpc'
import { afterAll, expect, test } from 'vitest'
import { codeOf } from '#support'
import { changeSomething } from './admin-acts.ts'
import { moveClock } from './clock.ts'
import { drawSignedCall } from './entries.ts'
import { seeded } from './random.ts'
import { createStage, drawAccount } from './world.ts'

const CASES_PER_SEED = 100
const CASES = Number(process.env.JUDGE_CASES ?? 2000)
const seeds = Array.from(
  { length: CASES / CASES_PER_SEED },
  (_, i) => i + Number(process.env.JUDGE_FIRST_SEED ?? 1),
)

const stage = await createStage()
const { net } = stage
const start = { chain: net.snapshot(), seconds: stage.clock.seconds }
const seen = {}
/** How many cases met each of the things that the draws are meant to reach. */
const met = {}
afterAll(net.close)

const isLost = ({ gone, liveUntil }, { sequence }) => gone || liveUntil < sequence

function noteWhatIsMet({ snapshot, ledger }, { ruleIds, isBatch }, verdict) {
  const rule = snapshot.rules.find(({ id }) => id === ruleIds[0])
  for (const policy of rule?.policies.filter(({ type }) => type === 'permissions') ?? []) {
    const things = [
      `policy ${policy.generation}, ${isBatch ? 'batch' : 'call'} ${verdict}`,
      policy.generation === 2 && !policy.gone && !policy.liveUntil && 'persistent entry',
      policy.liveUntil === ledger.sequence && "entry's last ledger",
      isLost(policy, ledger) && 'entry gone',
      isLost(policy, ledger) && policy.permissions.endsAt > ledger.time && 'gone before its end',
    ]
    for (const thing of things.filter(Boolean)) met[thing] = (met[thing] ?? 0) + 1
  }
}

/** The contract's own view of what is left, and of when more frees up. */
async function expectSameAllowances({ snapshot, ledger }) {
  const grants = snapshot.rules.flatMap((rule) =>
    rule.policies
      .filter((policy) => policy.type === 'permissions' && !isLost(policy, ledger))
      .map((policy) => ({ ...rule, policies: [policy] })),
  )
  for (const rule of grants) {
    const value = await readContract(net, {
      contract: rule.policies[0].address,
      method: 'get_remaining',
      args: [sc.u32(rule.id), sc.address(snapshot.address)],
    })
    const onChain = read
      .vec(value)
      .map(read.struct)
      .map(({ left, frees_at }) => [
        read.i128(left),
        read.option(frees_at, (time) => Number(read.u64(time))),
      ])
    expect(
      allowancesOf(rule, ledger).map(({ left, counted }) => [left, counted[0]?.freesAt]),
    ).toEqual(onChain)
  }
}

const countersOf = ({ rules }) =>
  rules.map(({ policies }) => policies.map(({ tallies, history }) => tallies ?? history))

test.each(seeds)('the judge agrees with the host on 100 cases from seed %i', async (seed) => {
  net.revert(start.chain)
  stage.clock.seconds = start.seconds
  const random = seeded(seed)
  const owner = await drawAccount(stage, random)
  const stateNow = async () => ({
    snapshot: await readSnapshot(net, owner.address),
    ledger: await nextLedger(net),
  })
  const usedNonces = []
  let state = await stateNow()
  for (let index = 0; index < CASES_PER_SEED; index++) {
    if (random.chance(0.08)) await changeSomething(stage, owner, random, await stateNow())
    state = await stateNow()
    const focus = random.chance(0.3) ? moveClock(stage, random, state) : undefined
    state = { ...state, ledger: await nextLedger(net) }
    const drawn = await drawSignedCall(stage, random, state, {
      rules: state.snapshot.rules.slice(1),
      members: stage.members,
      usedNonces,
      focus,
      // An entry has one last ledger, so a case in it should not be lost to some other fault.
      soundShare: focus?.policies.some(({ liveUntil }) => liveUntil === state.ledger.sequence)
        ? 1
        : 0.3,
    })
    const { verdicts, after } = judgeEntries(
      await readSnapshotsFor(net, drawn.entries),
      drawn.entries,
      state.ledger,
    )
    const [{ verdict, code = 'OK', reason }] = verdicts
    const host = await codeOf(simulate(net, drawn.signed))
    expect(verdict, `case ${index}: the host says ${host}, and the judge: ${reason}`).toBe(
      host === 'OK' ? 'allowed' : 'denied',
    )
    seen[code] = (seen[code] ?? 0) + 1
    noteWhatIsMet(state, drawn, verdict)
    if (verdict !== 'allowed' || random.chance(0.2)) continue

    await net.client.submit(drawn.signed)
    usedNonces.push(drawn.entries[0].nonce)
    const predicted = after.get(owner.address)
    expect(
      countersOf(await readSnapshot(net, owner.address, { ruleIds: predicted.ruleIds })),
      `case ${index}`,
    ).toEqual(countersOf(predicted))
  }
  await expectSameAllowances(await stateNow())
})

test('the cases reached every kind of verdict', () => {
  if (process.env.JUDGE_CASES) console.log(seen, met)
  const expected = `OK LIMIT_EXCEEDED CALL_CAP_EXCEEDED RECIPIENT_NOT_ALLOWED SPENDING_NOT_ALLOWED CALL_NOT_ALLOWED LOGIN_NOT_ALLOWED
    ADMIN_REQUIRED POLICY_REFUSED RULE_NOT_STARTED RULE_EXPIRED RULE_PAUSED RULE_OUT_OF_SCOPE RULE_NOT_FOUND RULE_REFUSED SIGNERS_MISSING SIGNER_NOT_IN_RULE
    SIGNATURE_INVALID SIGNATURE_EXPIRED SIGNATURE_TOO_LONG_LIVED NONCE_USED AUTH_MALFORMED AUTH_MISSING`
  expect(Object.keys(seen).sort()).toEqual(expected.split(/\s+/).sort())
  expect(seen.OK).toBeGreaterThan(CASES / 5)
})

test("they met both policies, batches, and the end of an entry's life", () => {
  const ofPolicies = [1, 2].flatMap((generation) =>
    ['call allowed', 'call denied', 'batch allowed', 'batch denied'].map(
      (what) => `policy ${generation}, ${what}`,
    ),
  )
  const ofEntries = ['persistent entry', "entry's last ledger", 'entry gone', 'gone before its end']
  expect(Object.keys(met).sort()).toEqual([...ofPolicies, ...ofEntries].sort())
})
