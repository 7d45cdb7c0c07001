// Looks at the chain for one webhook, and either clears it up to a ledger or stops it for good.
import { ledgerOfEvent, StarlatchError } from '@starlatch/core'
import { followHint } from '@starlatch/rpc'
import type { Admin } from '../auth/access.ts'
import type { Context } from '../context.ts'
import { keyHistory } from '../indexer/key-history.ts'
import { readForIndex } from '../indexer/read-account.ts'
import type { Scope } from '../indexer/scope.ts'
import { indexProgress } from '../indexer/status.ts'
import type { Database, Tables } from '../store/schema.ts'
import { adminSeats, type Evidence, lostAnAdmin, makerStands, type StopReason } from './standing.ts'

/** A webhook of one account. */
export type Webhook = Tables['webhooks'] & { readonly account: string }

/** Why to stop it, or what to store now that it is cleared. */
type Finding = StopReason | (Partial<Webhook> & { readonly cleared_ledger: number })

/** Reads the account as of `ledger` or later. An older state could hide a removal, or lack the maker. */
async function evidenceFor(
  { client, db }: Context,
  webhook: Webhook,
  ledger: number,
  ruleIds?: readonly number[],
): Promise<Evidence> {
  const { account, first_ledger: since, cleared_ledger, seats_ledger, doubt } = webhook
  const doubted = doubt === null ? 0 : ledgerOfEvent(doubt)
  const least = Math.max(ledger, since - 1, cleared_ledger ?? 0, seats_ledger ?? 0, doubted)
  await followHint(client, least)
  const snapshot = await readForIndex(client, account, ruleIds)
  if (snapshot.ledger < least) {
    throw new StarlatchError(
      'NODE_UNAVAILABLE',
      "The node is too far behind to say whether a webhook's maker is still an admin.",
    )
  }
  return { snapshot, since, history: doubt === null ? [] : await keyHistory(db, account) }
}

async function reviewKnown(context: Context, webhook: Webhook, ledger: number): Promise<Finding> {
  const maker: Admin['signedBy'] = JSON.parse(webhook.maker ?? '')
  // Nearly always the maker's own rule settles it, and the account's other rules cost nothing.
  for (const ruleIds of [[maker.rule ?? 0], undefined]) {
    const evidence = await evidenceFor(context, webhook, ledger, ruleIds)
    if (makerStands(maker, evidence)) return { cleared_ledger: evidence.snapshot.ledger }
  }
  return 'maker-removed'
}

async function reviewUnknown(
  context: Context,
  scope: Scope | undefined,
  webhook: Webhook,
  ledger: number,
): Promise<Finding> {
  const { account, first_ledger, seats, cleared_ledger } = webhook
  // Read before the history, which then has all up to this ledger.
  const index = await indexProgress(context.db)
  const evidence = await evidenceFor(context, webhook, ledger)
  if (lostAnAdmin(seats ? seats.split(',') : [], cleared_ledger !== null, evidence))
    return 'admin-removed'

  // Between its making and the first record of the seats, only the index can have seen a removal.
  const { snapshot } = evidence
  const seats_ledger = webhook.seats_ledger ?? snapshot.ledger
  const isUnread = index.ledger < seats_ledger
  const hasGap = index.gaps.some(
    ({ firstLedger, lastLedger }) => lastLedger >= first_ledger && firstLedger <= seats_ledger,
  )
  const staysUnread = isUnread && webhook.seats_ledger === null && !scope?.hasAccount(account)
  if (hasGap || staysUnread) return 'history-missing'
  return {
    seats: adminSeats(snapshot).join(),
    seats_ledger,
    cleared_ledger: isUnread ? index.ledger : snapshot.ledger,
  }
}

/** What was queued is dropped too: some of it may be from after the removal. */
const stop = (db: Database, id: string, reason: StopReason, now: number) =>
  db.transaction().execute(async (transaction) => {
    await transaction
      .updateTable('webhooks')
      .set({ stopped_at: now, stop_reason: reason, doubt: null })
      .where('id', '=', id)
      .where('stopped_at', 'is', null)
      .execute()
    await transaction.deleteFrom('webhook_deliveries').where('webhook_id', '=', id).execute()
  })

/**
 * Returns the ledger up to which the webhook is cleared, or `undefined` if it has now stopped. It goes
 * by state of `ledger` or later, and throws if it gets none. `scope` is the index's, if that is on.
 */
export async function review(
  context: Context,
  scope: Scope | undefined,
  webhook: Webhook,
  ledger = 0,
): Promise<number | undefined> {
  const { db, now, logger } = context
  const { id, account, doubt } = webhook
  const found =
    webhook.made_by === 'admin'
      ? await reviewKnown(context, webhook, ledger)
      : await reviewUnknown(context, scope, webhook, ledger)
  if (typeof found === 'string') {
    await stop(db, id, found, now())
    logger.info({ webhook: id, account, reason: found }, 'a webhook has stopped')
    return undefined
  }
  await db
    .updateTable('webhooks')
    .set({ ...found, doubt: null })
    .where('id', '=', id)
    // A doubt that came meanwhile needs a look of its own, and a later look must not be undone.
    .where('doubt', doubt === null ? 'is' : '=', doubt)
    .where((is) =>
      is.or([is('cleared_ledger', 'is', null), is('cleared_ledger', '<=', found.cleared_ledger)]),
    )
    .execute()
  return found.cleared_ledger
}
