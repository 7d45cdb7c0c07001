// Compares the index with the chain.

import type { Activity } from '@starlatch/client'
import { type AccountSnapshot, lastEventId, ledgerOfEvent, quote } from '@starlatch/core'
import { ledgerRange, noteLedger } from '@starlatch/rpc'
import type { Context } from '../context.ts'
import type { Database } from '../store/schema.ts'
import { memberships, replaceAccount, setStale } from './accounts.ts'
import { catchUp } from './catch-up.ts'
import type { ChainEvent } from './chain-event.ts'
import { storableKey, storableName } from './facts.ts'
import type { Indexer } from './indexer.ts'
import { kindReader } from './kinds.ts'
import { addPast, type PastPage, pastPages } from './past.ts'
import { readForIndex } from './read-account.ts'
import type { Scope } from './scope.ts'
import { holdIndex, indexState } from './state.ts'

export interface Difference {
  readonly account: string
  readonly message: string
}

/** Lists the differences, and with `repair` takes the chain's side. It can run beside a live index. */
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
    if (repair && messages.length > 0) await repairRules(context.db, snapshot)
  }
  return differences
}

const repairRules = (db: Database, snapshot: AccountSnapshot) =>
  db.transaction().execute(async (transaction) => {
    const { cursor } = await holdIndex(transaction)
    // A live index may have stored later events since the chain was read, and the snapshot would undo them.
    if (ledgerOfEvent(cursor) > snapshot.ledger) await setStale(transaction, snapshot.address, 1)
    else await replaceAccount(transaction, snapshot)
  })

async function compareRules({ client, db }: Context, account: string) {
  const { cursor } = await indexState(db)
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

const essence = ({ type, hash, ruleId, token, units, counterparty, keys, change }: Activity) =>
  JSON.stringify([
    type,
    change,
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

/** The rows that a page's events do not bear out, and the facts that have no row. */
async function comparePage(context: Context, scope: Scope, page: PastPage) {
  const { db } = context
  const stored = await db
    .selectFrom('activity')
    .selectAll()
    .where('id', '>', page.after)
    .where('id', '<=', page.end)
    .where('type', 'not in', UNCHECKED)
    .execute()
  // Read after the rows, so that whatever was pruned a moment ago is not missed.
  const { pruned_ledger } = await indexState(db)
  const isKept = ({ ledger }: { ledger: number }) => ledger > pruned_ledger
  const rows = stored.filter(isKept)
  const expected = new Map(
    page.facts.flatMap((fact) =>
      'activity' in fact && !UNCHECKED.includes(fact.activity.type) && isKept(fact.activity)
        ? [[`${fact.account} ${fact.activity.id}`, fact] as const]
        : [],
    ),
  )
  const mayHaveBeenTrue = await onceTrue(context, page.events, rows)
  const wrong = rows.filter(({ account, id, record }) => {
    const activity = expected.get(`${account} ${id}`)?.activity
    const indexed: Activity = JSON.parse(record)
    if (!activity) return isInScope(context, scope, indexed) && !mayHaveBeenTrue(indexed)
    return !(essence(activity) === essence(indexed) && expected.delete(`${account} ${id}`))
  })
  return { wrong, lacking: [...expected.values()] }
}

/** Reads again all the events that the node still has, but for those whose activity was pruned. */
async function compareActivity(context: Context, scope: Scope, repair: boolean) {
  const { client, db } = context
  const differences: Difference[] = []
  const accounts = new Set<string>()
  const state = await indexState(db)
  const { oldest } = await ledgerRange(client)
  // A node drops its oldest ledger every few seconds.
  const first = Math.max(state.first_ledger, state.pruned_ledger + 1, oldest > 1 ? oldest + 10 : 1)
  for await (const page of pastPages(context, scope, lastEventId(first - 1), state.cursor)) {
    const { wrong, lacking } = await comparePage(context, scope, page)
    for (const { account, kind } of page.facts) if (kind !== 'early') accounts.add(account)
    for (const { account, id, type } of wrong)
      differences.push({
        account,
        message: `The index has a ${type} ${id} that the chain's events do not bear out.`,
      })
    for (const { account, activity } of lacking)
      differences.push({ account, message: `The index lacks the ${activity.type} ${activity.id}.` })
    if (!repair) continue
    for (const { account, id } of wrong)
      await db.deleteFrom('activity').where('account', '=', account).where('id', '=', id).execute()
    await addPast(context, lacking)
  }
  return { differences, accounts }
}
