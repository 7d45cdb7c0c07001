// Holds the judge to the real host, over accounts, grants, clock moves and entries drawn from a seed.
// JUDGE_CASES sets how many cases run, and JUDGE_FIRST_SEED where they start.
import { call } from '@starlatch/client'
import {
  allowancesOf,
  judgeEntries,
  permissionsToScVal,
  policyOfType,
  read,
  sc,
} from '@starlatch/core'
import { nextLedger, readContract, readSnapshot, readSnapshotsFor, simulate } from '@starlatch/rpc'
import { afterAll, expect, test } from 'vitest'
import { codeOf } from '#support'
import { drawSignedCall, moveClock } from './entries.ts'
import { seeded } from './random.ts'
import { createStage, drawAccount, drawPermissions } from './world.ts'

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
afterAll(net.close)

async function changeSomething(owner, random, { snapshot, ledger }) {
  const rule = random.pick(snapshot.rules.slice(1))
  const execute = (contract, method, args) => ({
    method: 'execute',
    args: [sc.address(contract), sc.symbol(method), sc.vec([...args, sc.address(owner.address)])],
  })
  const policy = policyOfType(rule, 'permissions')
  const change = policy
    ? execute(policy.address, 'set_permissions', [
        permissionsToScVal(drawPermissions(stage, random, ledger.time)),
        sc.u32(rule.id),
      ])
    : { method: 'remove_signer', args: [sc.u32(rule.id), sc.u32(rule.signerIds[0] ?? 0)] }
  if (policy || rule.signers.length > 1)
    await call(owner, { contract: owner.address, ...change, unsafe: true })
}

/** The contract's own view of what is left, and of when more frees up. */
async function expectSameAllowances({ snapshot, ledger }) {
  for (const rule of snapshot.rules.filter((one) => policyOfType(one, 'permissions'))) {
    const value = await readContract(net, {
      contract: net.contracts.permissionsPolicy,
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
    if (random.chance(0.04)) await changeSomething(owner, random, state)
    state = await stateNow()
    const focus = random.chance(0.3) ? moveClock(stage, random, state) : undefined
    state = { ...state, ledger: await nextLedger(net) }
    const drawn = await drawSignedCall(stage, random, state, {
      rules: state.snapshot.rules.slice(1),
      members: stage.members,
      usedNonces,
      focus,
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
  if (process.env.JUDGE_CASES) console.log(seen)
  const expected = `OK LIMIT_EXCEEDED CALL_CAP_EXCEEDED RECIPIENT_NOT_ALLOWED SPENDING_NOT_ALLOWED CALL_NOT_ALLOWED LOGIN_NOT_ALLOWED
    ADMIN_REQUIRED POLICY_REFUSED RULE_NOT_STARTED RULE_EXPIRED RULE_OUT_OF_SCOPE RULE_NOT_FOUND RULE_REFUSED SIGNERS_MISSING SIGNER_NOT_IN_RULE
    SIGNATURE_INVALID SIGNATURE_EXPIRED SIGNATURE_TOO_LONG_LIVED NONCE_USED AUTH_MALFORMED AUTH_MISSING`
  expect(Object.keys(seen).sort()).toEqual(expected.split(/\s+/).sort())
  expect(seen.OK).toBeGreaterThan(CASES / 5)
})
