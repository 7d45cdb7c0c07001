// Daily budgets and quotas. They are changed only under the `relay` lock.
import { formatAmount, StarlatchError } from '@starlatch/core'
import { sql } from 'kysely'
import type { Database } from '../store/schema.ts'
import type { RelayerSettings } from './options.ts'

const DAY_MS = 86_400_000

/** What sessions and standard keys may use of their account's due. The rest lets its owner revoke them. */
export const LIMITED_SHARE = 0.9

/** The counters of one job. It stays on the day on which it was taken. */
export interface Budgets {
  readonly day: number
  /** An account, or for a call that no account signs, the caller. */
  readonly spender: string
  /** A session or a standard key signed. */
  readonly isByGrant?: boolean
  /** For a job that creates an account: who asked. */
  readonly creator?: string
}

export const dayOf = (ms: number): number => Math.floor(ms / DAY_MS)

export interface Charge {
  /** In stroops. Less than 0 gives back. */
  readonly fee: number
  readonly accounts?: number
}

/** Moves the counters. With `limits`, it throws if one would pass its limit, which undoes the transaction. */
export async function charge(
  transaction: Database,
  { day, spender, isByGrant, creator }: Budgets,
  { fee, accounts = 0 }: Charge,
  limits?: RelayerSettings & { readonly now: number },
): Promise<void> {
  const xlm = (stroops = 0) => `${formatAmount(BigInt(stroops), 7)} XLM in fees`
  const perAccount =
    limits?.perAccount && Math.floor(limits.perAccount * (isByGrant ? LIMITED_SHARE : 1))
  const counters = [
    ['fees', fee, limits?.overall, `${xlm(limits?.overall)} a day`],
    // Creation has its own quota, since anyone can ask for it under a new name.
    creator === undefined
      ? [
          `fees ${spender}`,
          fee,
          perAccount,
          `${xlm(perAccount)} a day for each account${isByGrant ? "'s grants" : ''}`,
        ]
      : [
          `accounts ${creator}`,
          accounts,
          limits?.newAccountsPerCaller,
          `${limits?.newAccountsPerCaller} new accounts a day for each caller`,
        ],
    [
      'accounts',
      creator === undefined ? 0 : accounts,
      limits?.newAccounts,
      `${limits?.newAccounts} new accounts a day`,
    ],
  ] as [string, number, number | undefined, string][]
  for (const [name, amount, limit, what] of counters.filter(([, amount]) => amount !== 0)) {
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
    if (limits && limit !== undefined && amount > 0 && used > limit) {
      const retryAfter = Math.ceil((DAY_MS - (limits.now % DAY_MS)) / 1000)
      throw new StarlatchError(
        'BUDGET_EXCEEDED',
        `This server pays for at most ${what}, and this would pass that. It starts anew at 00:00 UTC.`,
        { retryAfter },
      )
    }
  }
}
