// Shows that the differential test finds faults: it breaks the judge in many ways, one at a time.
import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'

const mutants = [
  [
    'a limit refuses its last stroop',
    'judge/permissions.ts',
    'amount > state.left',
    'amount >= state.left',
  ],
  [
    'the cap on one call is off by one',
    'judge/permissions.ts',
    'amount > maxPerCall',
    'amount > maxPerCall + 1n',
  ],
  [
    'a grant starts a second late',
    'judge/permissions.ts',
    'ledger.time < startsAt',
    'ledger.time <= startsAt',
  ],
  ['a home domain must match in case', 'judge/permissions.ts', 'foldCase(domain)', 'domain'],
  [
    'a transfer may be from anyone',
    'judge/permissions.ts',
    'transfer?.from === enforcement.snapshot.address',
    'transfer !== undefined',
  ],
  [
    'a payment frees up a slot early',
    'account/allowance.ts',
    'amounts[age - (now - slot)] ?? 0n',
    '(age < 32 && amounts[age - (now - slot)]) || 0n',
  ],
  [
    'a signature ends a ledger early',
    'judge/freshness.ts',
    'entry.expiration < ledger',
    'entry.expiration <= ledger',
  ],
  ['a signer outside the rules is ignored', 'judge/rules.ts', 'listed.size < signed.size', 'false'],
  [
    'weights are taken for counts',
    'account/quorum.ts',
    '[signerId(signer), weight]',
    '[signerId(signer), 1]',
  ],
  [
    "a delegate's entry is not judged",
    'judge/judge.ts',
    "return verdict.verdict === 'allowed'\n    ? undefined",
    'return true\n    ? undefined',
  ],
  ['a pause is ignored', 'judge/permissions.ts', 'if (policy.paused)', 'if (false)'],
  [
    'a grant outlives its entry by a ledger',
    'account/rule.ts',
    'liveUntil < ledger',
    'liveUntil + 1 < ledger',
  ],
  [
    'a grant ends a ledger before its entry',
    'account/rule.ts',
    'liveUntil < ledger',
    'liveUntil <= ledger',
  ],
  [
    "a batch is known by its function's name",
    'judge/permissions.ts',
    "if (kind !== 'batch')",
    'if (false)',
  ],
  [
    'the first policy knows batches too',
    'judge/permissions.ts',
    'const isSecond = policy.generation === 2',
    'const isSecond = true',
  ],
  [
    'only the first call of a batch is looked at',
    'judge/permissions.ts',
    'of form.calls)',
    'of form.calls.slice(0, 1))',
  ],
]

/** Returns the number of the first case on which the judge and the host disagree. */
function firstDisagreement(file, from, to) {
  const args = [
    'run',
    '--config=tests/differential/mutants.config.ts',
    '--root=.',
    '--bail=1',
    'differential/judge',
  ]
  const env = { ...process.env, NO_COLOR: '1', MUTANT: JSON.stringify({ file, from, to }) }
  const { stdout, stderr } = spawnSync('vitest', args, { encoding: 'utf8', env })
  // Only a disagreement counts, not a set-up that the fault happens to break.
  const [, seed, index] =
    /FAIL .* seed (\d+)\nAssertionError: case (\d+)/.exec(stdout + stderr) ?? []
  return seed && (seed - 1) * 100 + Number(index) + 1
}

let caught = 0
for (const [name, path, from, to] of mutants) {
  const file = `packages/core/src/${path}`
  if (!readFileSync(file, 'utf8').includes(from))
    throw new Error(`"${name}" no longer applies to ${file}.`)
  const found = firstDisagreement(file, from, to)
  if (found) caught++
  console.log(`${found ? `caught in case ${found}` : 'MISSED'}: ${name}`)
}
if (firstDisagreement('no file', '', ''))
  throw new Error('The unbroken judge disagrees too, so the count means nothing.')
console.log(`${caught} of ${mutants.length} caught`)
process.exitCode = caught === mutants.length ? 0 : 1
