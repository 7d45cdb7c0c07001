// Reads events that the index has passed, and adds what it lacks of them. This has a cursor of its own
// and never changes a rule, so the indexer goes on beside it, and an old event cannot undo a newer one.
import { lastEventId } from '@starlatch/core'
import { nodeFault, pause, poll } from '@starlatch/rpc'
import type { Context } from '../context.ts'
import type { Database } from '../store/schema.ts'
import { keysOf, meetAccounts, putSigner, setStale } from './accounts.ts'
import { addActivity } from './activity.ts'
import type { ChainEvent } from './chain-event.ts'
import { eventPager, ledgerAfter, refusedRange } from './events.ts'
import type { Fact } from './facts.ts'
import { keyHistory } from './key-history.ts'
import type { KindMemory } from './kinds.ts'
import { type PageReader, pageReader } from './page-reader.ts'
import type { Scope } from './scope.ts'
import { holdIndex } from './state.ts'

/** The live index waits for each transaction, so they are short, and it gets a turn between them. */
const FACTS_AT_ONCE = 100
const TURN_MS = 10
/** How long a node may fail before a task that may have run for hours is given up. */
const PATIENCE_MS = 30_000

/** The events with ids above `after` and up to `end`, and what they say. */
export interface PastPage {
  readonly after: string
  readonly end: string
  readonly events: readonly ChainEvent[]
  readonly facts: readonly Fact[]
}

/** The last try is made so that its fault is thrown. */
const patiently = async <T>(ask: () => Promise<T>): Promise<T> =>
  (await poll(ask, PATIENCE_MS)) ?? ask()

async function allFacts(read: PageReader, cursor: string): Promise<Fact[]> {
  const { facts, upTo } = await patiently(() => read(cursor))
  return upTo ? [...facts, ...(await allFacts(read, upTo))] : [...facts]
}

/** The pages between two cursors, in order. It passes over the ledgers that the node drops meanwhile. */
export async function* pastPages(
  context: Context,
  scope: Scope,
  from: string,
  to: string,
): AsyncGenerator<PastPage> {
  const pageAfter = eventPager(context.client, scope)
  const kinds: KindMemory = new Map()
  let after = from

  async function nextPage() {
    try {
      const page = await pageAfter(after)
      // A node that is behind has nothing yet, and is asked again.
      return page.cursor > after ? page : undefined
    } catch (error) {
      const oldest = refusedRange(error)?.oldest ?? 0
      if (ledgerAfter(after) >= oldest) throw error
      after = lastEventId(oldest - 1)
      return undefined
    }
  }

  while (after < to) {
    const page = await patiently(nextPage)
    if (!page) throw nodeFault(`gives no events after ledger ${ledgerAfter(after) - 1}.`)
    const end = page.cursor < to ? page.cursor : to
    const events = page.events.filter(({ id }) => id <= end)
    const facts = await allFacts(pageReader(context, scope, kinds, events), after)
    yield { after, end, events, facts }
    after = end
  }
}

/** The keys that came or went. Those of a removed rule are what its history had left on it by then. */
async function keysChanged(db: Database, fact: Fact & { kind: 'members' }): Promise<string[]> {
  const { account, activity, signerIds } = fact
  if (signerIds) return signerIds.length > 0 ? keysOf(db, account, signerIds) : []
  const keys = new Set<string>()
  for (const earlier of await keyHistory(db, account, activity.ruleId)) {
    if (earlier.id >= activity.id) break
    for (const key of earlier.keys) {
      if (earlier.type === 'signer.added') keys.add(key)
      else keys.delete(key)
    }
  }
  return [...keys]
}

async function hasOtherName(db: Database, { account, ruleId, name }: Fact & { kind: 'rule' }) {
  const rule = await db
    .selectFrom('rules')
    .select('name')
    .where('account', '=', account)
    .where('rule_id', '=', ruleId)
    .executeTakeFirst()
  return rule !== undefined && rule.name !== name
}

/** Says whether the index may have missed a change to the account's rules. */
async function addFact(transaction: Database, fact: Fact, now: number): Promise<boolean> {
  switch (fact.kind) {
    case 'signer':
      await putSigner(transaction, fact.account, fact.signerId, fact.key)
      return false
    case 'rule':
      return hasOtherName(transaction, fact)
    case 'upgrade':
      return true
    case 'members': {
      const keys = await keysChanged(transaction, fact)
      return addActivity(transaction, { ...fact.activity, keys }, now)
    }
    default:
      await addActivity(transaction, fact.activity, now)
      return false
  }
}

/** Adds the activity that is missing. Where a rule may be wrong, it has the indexer read the account from the chain. */
export async function addPast({ db, now }: Context, facts: readonly Fact[]): Promise<void> {
  for (let start = 0; start < facts.length; start += FACTS_AT_ONCE) {
    if (start > 0) await pause(TURN_MS)
    await db.transaction().execute(async (transaction) => {
      const { pruned_ledger } = await holdIndex(transaction)
      // What was pruned would pass for missing, and its webhooks would be sent again.
      const some = facts
        .slice(start, start + FACTS_AT_ONCE)
        .filter((fact) => !('activity' in fact) || fact.activity.ledger > pruned_ledger)
      await meetAccounts(transaction, some)
      for (const fact of some)
        if (await addFact(transaction, fact, now())) await setStale(transaction, fact.account, 1)
    })
  }
}
