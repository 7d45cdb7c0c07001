// Daily budgets and quotas. They are changed only under the `relay` lock.
import { StarlatchError } from '@starlatch/core'
import { xlm } from '@starlatch/rpc'
import { sql } from 'kysely'
import type { Database } from '../store/schema.ts'
import type { RelayerSettings } from './options.ts'
import type { Removal } from './removal.ts'

const DAY_MS = 86_400_000

/** What sessions and standard keys may use of their account's due. The rest lets its owner revoke them. */
export const LIMITED_SHARE = 0.9

/** The counters of one job. It stays on the day on which it was taken. Stored as JSON, so a new field is optional. */
export interface Budgets {
  readonly day: number
  /** An account, or for a call that no account signs, the caller. */
  readonly spender: string
  /** A session or a standard key signed. */
  readonly isByGrant?: boolean
  /** For a job that creates an account: who asked. */
  readonly creator?: string
  /** For a job that the revocation reserve may pay for. */
  readonly removal?: Removal
  /** For such a job: what it cost when it was taken, in stroops. */
  readonly quoted?: number
  /** Once it has drawn on the reserve: whether as its account's first of the day. */
  readonly reserve?: 'first' | 'later'
}

export const dayOf = (ms: number): number => Math.floor(ms / DAY_MS)

/** In stroops. */
export interface Charge {
  /** What the job has taken so far. */
  readonly held: number
  /** What it takes now. Less than 0 gives back. */
  readonly fee: number
  readonly accounts?: number
}

type Limits = RelayerSettings & { readonly now: number }

/** The part of the daily budget that any call may use, in stroops. */
export const budgetForCalls = ({ overall, reserve }: RelayerSettings): number =>
  overall - reserve.total

const reserveCounter = (draw: Budgets['reserve'], spender: string) => `reserve ${draw} ${spender}`

/** What has been used on a day, of the fees and the rent in stroops, and of the new accounts. */
export async function usedOn(db: Database, day: number) {
  const rows = await db
    .selectFrom('relay_budgets')
    .select(['name', 'used'])
    .where('day', '=', day)
    .where('name', 'in', ['fees', 'rent', 'accounts'])
    .execute()
  const used = (name: string) => rows.find((row) => row.name === name)?.used ?? 0
  return { fees: used('fees'), rent: used('rent'), accounts: used('accounts') }
}

/** Moves a counter, and returns where it stands. One that does not move passes no limit, and reads as 0. */
export async function addToCounter(
  transaction: Database,
  day: number,
  name: string,
  amount: number,
) {
  if (amount === 0) return 0
  const { used } = await transaction
    .insertInto('relay_budgets')
    .values({ name, day, used: amount })
    .onConflict((conflict) =>
      conflict
        .columns(['day', 'name'])
        .doUpdateSet({ used: sql`relay_budgets.used + excluded.used` }),
    )
    .returning('used')
    .executeTakeFirstOrThrow()
  return used
}

async function addAll(transaction: Database, budgets: Budgets, { fee, accounts = 0 }: Charge) {
  const { day, spender, creator, reserve } = budgets
  const move = (name: string, amount: number) => addToCounter(transaction, day, name, amount)
  // Creation has its own quota, since anyone can ask for it under a new name.
  const isCreation = creator !== undefined
  return {
    fees: await move('fees', fee),
    ownFees: await move(`fees ${spender}`, isCreation ? 0 : fee),
    ownReserve: await move(reserveCounter(reserve, spender), reserve ? fee : 0),
    accounts: await move('accounts', isCreation ? accounts : 0),
    ownAccounts: await move(`accounts ${creator}`, isCreation ? accounts : 0),
  }
}

type Used = Awaited<ReturnType<typeof addAll>>

/** The first of the limits on any call that has been passed, in words. */
function passedLimit(used: Used, { isByGrant }: Budgets, limits: Limits): string | undefined {
  const forCalls = budgetForCalls(limits)
  const perAccount = Math.floor(limits.perAccount * (isByGrant ? LIMITED_SHARE : 1))
  if (used.fees > forCalls) return `${xlm(forCalls)} in fees a day`
  if (used.ownFees > perAccount)
    return `${xlm(perAccount)} in fees a day for each account${isByGrant ? "'s grants" : ''}`
  if (used.ownAccounts > limits.newAccountsPerCaller)
    return `${limits.newAccountsPerCaller} new accounts a day for each caller`
  return used.accounts > limits.newAccounts ? `${limits.newAccounts} new accounts a day` : undefined
}

/**
 * The same for a removal that draws on the reserve. Half of it is kept for each account's first, so
 * that to empty it takes a new account for each small fee. A first is not held to the account's
 * share, since rent that has come due can make one cost a hundred times the usual.
 */
function passedReserve(used: Used, budgets: Budgets, jobFee: number, limits: Limits) {
  const { total, perAccount, maxFee } = limits.reserve
  const isFirst = budgets.reserve === 'first'
  const open = isFirst ? limits.overall : limits.overall - Math.floor(total / 2)
  if (jobFee > maxFee) return `${xlm(maxFee)} for a removal once a budget is spent`
  if (!isFirst && used.ownReserve > perAccount)
    return `${xlm(perAccount)} a day for each account's further removals once a budget is spent`
  return used.fees > open ? `${xlm(open)} in fees a day, such removals included` : undefined
}

async function kindOfDraw(transaction: Database, { day, spender, removal }: Budgets) {
  // Code that we do not know can run a fee up to any cap, so it gets no more than the account's share.
  if (removal !== 'known') return 'later'
  const first = await transaction
    .selectFrom('relay_budgets')
    .select('used')
    .where('day', '=', day)
    .where('name', '=', reserveCounter('first', spender))
    .executeTakeFirst()
  return first?.used ? 'later' : 'first'
}

/**
 * The budgets of a job whose call now costs `fee`. A removal that has grown dear may have had a plugin
 * attached since it was taken, so it no longer counts as known.
 */
export function repriced(budgets: Budgets, fee: number): Budgets {
  const { removal, quoted = 0, reserve } = budgets
  if (removal !== 'known' || fee <= 2 * quoted) return budgets
  if (reserve !== 'first') return { ...budgets, removal: 'foreign' }
  throw new StarlatchError(
    'TRANSACTION_REJECTED',
    'The removal has come to cost more since it was taken. It has not been made, and can be sent again.',
  )
}

function exceeded(what: string, { now }: Limits): StarlatchError {
  return new StarlatchError(
    'BUDGET_EXCEEDED',
    `This server pays for at most ${what}, and this would pass that. It starts anew at 00:00 UTC.`,
    { retryAfter: Math.ceil((DAY_MS - (now % DAY_MS)) / 1000) },
  )
}

/**
 * Moves the counters, and returns the budgets that the job must be stored with. With `limits`, it throws
 * if one would be passed, which undoes the transaction.
 */
export async function charge(
  transaction: Database,
  budgets: Budgets,
  amounts: Charge,
  limits?: Limits,
): Promise<Budgets> {
  let used = await addAll(transaction, budgets, amounts)
  if (!limits || amounts.fee <= 0) return budgets
  const passed = passedLimit(used, budgets, limits)
  if (!passed) return budgets
  if (!budgets.removal || limits.reserve.total === 0) throw exceeded(passed, limits)

  const jobFee = amounts.held + amounts.fee
  const drawing = {
    ...budgets,
    reserve: budgets.reserve ?? (await kindOfDraw(transaction, budgets)),
  }
  if (!budgets.reserve) {
    const name = reserveCounter(drawing.reserve, budgets.spender)
    used = { ...used, ownReserve: await addToCounter(transaction, budgets.day, name, jobFee) }
  }
  const beyond = passedReserve(used, drawing, jobFee, limits)
  if (beyond) throw exceeded(beyond, limits)
  return drawing
}
