// Compares the index with the chain.

import type { Activity } from '@starlatch/client'
import { lastEventId, ledgerOfEvent, quote } from '@starlatch/core'
import { ledgerRange, noteLedger, pause } from '@starlatch/rpc'
import type { Context } from '../context.ts'
import { applyFacts, memberships, replaceAccount } from './accounts.ts'
import type { ChainEvent } from './chain-event.ts'
import { eventPager, ledgerAfter } from './events.ts'
import { type Fact, storableKey, storableName } from './facts.ts'
import type { Indexer } from './indexer.ts'
import { type KindMemory, kindReader } from './kinds.ts'
import { type PageReader, pageReader } from './page-reader.ts'
import { readForIndex } from './read-account.ts'
import type { Scope } from './scope.ts'
import type { IndexStatus } from './status.ts'

export interface Difference {
  readonly account: string
  readonly message: string
}

/** Indexes up to the ledger that is the latest now, or waits while another instance does. */
export async function catchUp(
  indexer: Indexer,
  onProgress?: (status: IndexStatus) => void,
): Promise<void> {
  const { latestLedger } = await indexer.status()
  for (let hasMore = true, ledger = 0; hasMore || ledger < latestLedger; ) {
    hasMore = await indexer.pass()
    const status = await indexer.status()
    if (status.ledger > ledger) onProgress?.(status)
    else if (!hasMore) await pause(100)
    ledger = status.ledger
  }
}

export async function verifyIndex(
  context: Context,
  indexer: Indexer,
  { scope, repair = false }: { scope: Scope; repair?: boolean },
): Promise<Difference[]> {
  await catchUp(indexer)
  const { differences, accounts } = await compareActivity(context, scope, repair)
  for (const { address } of await context.db.selectFrom('accounts').select('address').execute())
    if (scope.hasAccount(address)) accounts.add(address)
  for (const account of accounts) {
    // The chain may have moved on since the index caught up, so a difference must show twice.
    let found = await compareRules(context, account)
    if (found.messages.length > 0)
      found = await catchUp(indexer).then(() => compareRules(context, account))
    const { messages, snapshot } = found
    differences.push(...messages.map((message) => ({ account, message })))
    if (repair && messages.length > 0)
      await context.db.transaction().execute((transaction) => replaceAccount(transaction, snapshot))
  }
  return differences
}

async function compareRules({ client, db }: Context, account: string) {
  const { cursor } = await db.selectFrom('index_state').select('cursor').executeTakeFirstOrThrow()
  noteLedger(client, ledgerOfEvent(cursor))
  const snapshot = await readForIndex(client, account)
  const onChain = snapshot.rules.flatMap(({ id, name, signers }) => [
    `rule ${id} named ${quote(storableName(name))}`,
    ...signers.map((signer) => `key ${storableKey(signer, snapshot.contracts)} in rule ${id}`),
  ])
  const rules = await db.selectFrom('rules').selectAll().where('account', '=', account).execute()
  const members = await memberships(db)
    .select(['rule_id', 'key'])
    .where('signers.account', '=', account)
    .execute()
  const indexed = [
    ...rules.map(({ rule_id, name }) => `rule ${rule_id} named ${quote(name)}`),
    ...members.map(({ rule_id, key }) => `key ${key} in rule ${rule_id}`),
  ]
  const messages = [
    ...onChain.filter((item) => !indexed.includes(item)).map((item) => `The index lacks ${item}.`),
    ...indexed
      .filter((item) => !onChain.includes(item))
      .map((item) => `The index has ${item}, and the chain does not.`),
  ]
  return { messages, snapshot }
}

/** Not compared: a refusal is on no ledger, and a stock limit's warning depends on the limit of the day. */
const UNCHECKED = ['payment.refused', 'limit.nearly_used']

const essence = ({ type, hash, ruleId, token, units, counterparty, keys }: Activity) =>
  JSON.stringify([
    type,
    hash,
    ruleId,
    token,
    units,
    counterparty,
    type.startsWith('payment') && keys,
  ])

/** An event may have counted in its day and not now: the account has other code, or the token or policy is no longer configured. */
async function onceTrue(
  { client }: Context,
  events: readonly ChainEvent[],
  rows: readonly { account: string }[],
) {
  const kinds = await kindReader(client)(rows.map(({ account }) => account))
  const sources = new Map(events.map(({ id, contract }) => [id, contract]))
  const configured = [
    ...client.tokens.map(({ address }) => address),
    ...Object.values(client.contracts),
  ]
  return ({ id, account, type, token }: Activity) => {
    const source = sources.get(id)
    const isItsSource = source === token || type.startsWith('grant')
    return (
      source !== undefined &&
      (kinds[account] === 'unknown' || (isItsSource && !configured.includes(source)))
    )
  }
}

/** What an earlier, wider scope stored is not asked for now, so its events cannot bear it out. */
function isInScope({ client }: Context, scope: Scope, { account, token, counterparty }: Activity) {
  if (!scope.hasAccount(account)) return false
  if (token === undefined) return true
  const mayBeIssuers = counterparty === undefined
  const isNamed = client.tokens.some(({ address }) => address === token)
  return scope.hasToken(token) && (isNamed || !mayBeIssuers)
}

async function allFacts(read: PageReader, cursor: string): Promise<Fact[]> {
  const { facts, upTo } = await read(cursor)
  return upTo ? [...facts, ...(await allFacts(read, upTo))] : [...facts]
}

/** Reads again all the events that the node still has. */
async function compareActivity(context: Context, scope: Scope, repair: boolean) {
  const { client, db, now } = context
  const [differences, accounts]: [Difference[], Set<string>] = [[], new Set()]
  const state = await db.selectFrom('index_state').selectAll().executeTakeFirstOrThrow()
  const { oldest } = await ledgerRange(client)
  // A node drops its oldest ledger every few seconds.
  let cursor = lastEventId(Math.max(state.first_ledger, oldest > 1 ? oldest + 10 : 1) - 1)
  const pageAfter = eventPager(client, scope)
  const kinds: KindMemory = new Map()
  while (cursor < state.cursor) {
    const page = await pageAfter(cursor)
    const [end = ''] = [page.cursor, state.cursor].sort()
    const events = page.events.filter(({ id }) => id <= end)
    const facts = await allFacts(pageReader(context, scope, kinds, events), cursor)
    const expected = new Map(
      facts.flatMap((fact) =>
        'activity' in fact && !UNCHECKED.includes(fact.activity.type)
          ? [[`${fact.account} ${fact.activity.id}`, fact] as const]
          : [],
      ),
    )
    const rows = await db
      .selectFrom('activity')
      .selectAll()
      .where('id', '>', cursor)
      .where('id', '<=', end)
      .where('type', 'not in', UNCHECKED)
      .execute()
    const mayHaveBeenTrue = await onceTrue(context, page.events, rows)
    const wrong = rows.filter(({ account, id, record }) => {
      const [activity, stored] = [expected.get(`${account} ${id}`)?.activity, JSON.parse(record)]
      if (!activity) return isInScope(context, scope, stored) && !mayHaveBeenTrue(stored)
      return !(essence(activity) === essence(stored) && expected.delete(`${account} ${id}`))
    })
    for (const { account, kind } of facts) if (kind !== 'early') accounts.add(account)
    for (const { account, id, type } of wrong)
      differences.push({
        account,
        message: `The index has a ${type} ${id} that the chain's events do not bear out.`,
      })
    for (const { account, activity } of expected.values())
      differences.push({ account, message: `The index lacks the ${activity.type} ${activity.id}.` })
    if (repair) {
      await db.transaction().execute(async (transaction) => {
        for (const { account, id } of wrong)
          await transaction
            .deleteFrom('activity')
            .where('account', '=', account)
            .where('id', '=', id)
            .execute()
        await applyFacts(transaction, [...expected.values()] as Fact[], now())
      })
    }
    if (page.cursor === cursor || ledgerAfter(page.cursor) > ledgerAfter(state.cursor)) break
    cursor = page.cursor
  }
  return { differences, accounts }
}
