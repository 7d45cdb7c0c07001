// Moves the ledger's time and number, often to just before or just at a moment when a rule changes.
import { allowancesOf, policyOfType } from '@starlatch/core'

/** Whether each grant on the rule has started, and is neither paused nor over. */
export const isInForce = ({ policies }, { time, sequence }) =>
  policies.every(({ permissions, paused, liveUntil = sequence }) => {
    const { startsAt = 0, endsAt = Infinity } = permissions ?? {}
    return !paused && liveUntil >= sequence && startsAt <= time && time < endsAt
  })

/** Closes ledgers while the time stands still, as if they came without limit of speed. */
function rushLedgers({ net, clock }, ledgers) {
  clock.seconds -= ledgers * 5
  net.advance({ ledgers })
}

/** To the last ledger of a grant's temporary entry, or just past it. The grant itself may have time left. */
function passEntryLife(stage, random, { liveUntil }, ledger) {
  const ledgers = Math.max(0, liveUntil - ledger.sequence + random.pick([-1, 0, 0, 1, 1]))
  // A long wait would end every other grant too.
  if (ledgers < 20_000 && random.chance(0.3)) stage.net.advance({ ledgers })
  else rushLedgers(stage, ledgers)
}

/** Returns the rule that the move concerns, if there is one. */
export function moveClock(stage, random, { snapshot, ledger }) {
  const { net, clock } = stage
  const rules = snapshot.rules.slice(1)
  const lifeOf = (rule) => policyOfType(rule, 'permissions')?.liveUntil ?? Infinity
  const [mortal = rules[0]] = rules
    .filter((rule) => isInForce(rule, { ...ledger, sequence: ledger.sequence - 1 }))
    .toSorted((a, b) => lifeOf(a) - lifeOf(b))
  const ledgersLeft = lifeOf(mortal) - ledger.sequence
  // The shared contracts must outlive the run.
  if (ledgersLeft < 500_000 && random.chance(ledgersLeft < 2 ? 0.5 : 0.1)) {
    passEntryLife(stage, random, policyOfType(mortal, 'permissions'), ledger)
    return mortal
  }

  const rule = random.pick(rules)
  const { startsAt, endsAt } = policyOfType(rule, 'permissions')?.permissions ?? {}
  const frees = allowancesOf(rule, ledger).map(({ counted }) => counted[0]?.freesAt)
  const moments = [startsAt, ...frees, ...(random.chance(0.1) ? [endsAt] : [])].filter(
    (time) => time > ledger.time,
  )
  const stock = policyOfType(rule, 'spendingLimit')
  const ledgers = [
    rule.validUntil,
    stock?.history[0] && stock.history[0].ledger + stock.periodLedgers,
  ].filter((sequence) => sequence > ledger.sequence)
  if (ledgers.length > 0 && random.chance(0.4))
    net.advance({ ledgers: random.pick(ledgers) - ledger.sequence + random.pick([-1, 0, 1]) })
  else if (moments.length > 0) clock.seconds += random.pick(moments) - ledger.time - random.int(2)
  else clock.seconds += random.int(40)
  return ledgers.length + moments.length > 0 ? rule : undefined
}
