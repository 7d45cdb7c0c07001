// The commands that act on a session that is there: pause, resume and move.
import {
  type Account,
  listRules,
  moveGrant,
  pauseGrant,
  type RuleInfo,
  resumeGrant,
} from '@starlatch/client'
import { formatKey, isLimited, parseKey, StarlatchError } from '@starlatch/core'
import { confirmingAbsence } from '@starlatch/rpc'
import type { Command } from 'commander'
import { accountOf, command, type Options, print } from '../command.ts'

/** A rule's number or a public key, as the library takes either. */
export function ruleOrKey(which: string): { ruleId: number } | { key: string } {
  if (/^\s*\d+\s*$/.test(which)) return { ruleId: Number(which) }
  // No key is as short as a name can be.
  if (which.length > 20) return { key: which }
  throw new StarlatchError(
    'INVALID_INPUT',
    'Names need not be unique. Give the number or the key that "starlatch session list" shows.',
  )
}

interface Change {
  readonly verb: string
  readonly past: string
  readonly description: string
  readonly make: typeof pauseGrant
  /** Which of a key's live sessions it is for, and what those are called. */
  readonly suits: (rule: RuleInfo) => boolean
  readonly suited: string
}

const CHANGES: readonly Change[] = [
  {
    verb: 'pause',
    past: 'Paused',
    description: 'Stop a session until it is resumed',
    make: pauseGrant,
    // Also one that looks paused, since this node may not have seen it resumed.
    suits: () => true,
    suited: 'live session',
  },
  {
    verb: 'resume',
    past: 'Resumed',
    description: 'Let a paused session work again',
    make: resumeGrant,
    suits: ({ paused }) => paused,
    suited: 'paused session',
  },
  {
    verb: 'move',
    past: 'Moved',
    description: 'Move a session to the second permissions policy, with what it has spent',
    make: moveGrant,
    suits: ({ movable }) => movable,
    suited: 'live session that can be moved',
  },
]

interface Changed {
  readonly ruleId: number
  readonly hash: string
}

/** Changes each of a key's sessions, in a transaction of its own. */
async function changeAll(account: Account, key: string, change: Change): Promise<Changed[]> {
  const changed: Changed[] = []
  const isDue = (rule: RuleInfo) =>
    rule.keys.includes(key) &&
    isLimited(rule.role) &&
    !rule.ended &&
    change.suits(rule) &&
    !changed.some(({ ruleId }) => ruleId === rule.ruleId)
  async function next() {
    const due = (await listRules(account)).filter(isDue)
    // One under the stock limit will be refused, which must not keep the others from their turn.
    const rule = due.find(({ changeable }) => changeable) ?? due[0]
    if (rule || changed.length > 0) return rule
    const why = `${account.address} has no ${change.suited} for key ${key}.`
    throw new StarlatchError('RULE_NOT_FOUND', why)
  }

  try {
    let rule = await confirmingAbsence(account.client, next, { needsProof: true })
    while (rule) {
      const { ruleId } = rule
      const { hash } = await change.make(account, { ruleId })
      changed.push({ ruleId, hash })
      // What is read after a receipt has every earlier grant, also on a node that lags.
      rule = await next()
    }
    return changed
  } catch (error) {
    if (changed.length === 0 || !(error instanceof StarlatchError)) throw error
    const done = changed.map(({ ruleId }) => `rule ${ruleId}`).join(', ')
    const message = `${change.past} ${done}, and then: ${error.message}`
    throw new StarlatchError(error.code, message, { cause: error, hash: error.hash })
  }
}

async function run(change: Change, text: string, options: Options): Promise<void> {
  const which = ruleOrKey(text)
  const account = await accountOf(options, { signing: true })
  const rules =
    'key' in which
      ? await changeAll(account, formatKey(parseKey(which.key)), change)
      : [{ ...which, hash: (await change.make(account, which)).hash }]
  print(
    options,
    { hash: rules.at(-1)?.hash, rules },
    rules.map(({ ruleId, hash }) => `${change.past} rule ${ruleId}, in transaction ${hash}.`),
  )
}

/** `session pause`, `session resume` and `session move`. */
export const stateCommands = (): Command[] =>
  CHANGES.map((change) =>
    command(
      change.verb,
      change.description,
      `session ${change.verb} G… --account C… --key owner.key`,
      'server',
      'account',
      'key',
    )
      .argument('<rule-or-key>', "a rule's number, or a public key for all its sessions")
      .action((which: string, options: Options) => run(change, which, options)),
  )
