// Tells the operator how the day's budgets stand: in gauges, and in the log before they run out.
import type { StarlatchError } from '@starlatch/core'
import { xlm } from '@starlatch/rpc'
import type { ServerContext } from '../context.ts'
import { budgetForCalls, dayOf, usedOn } from './budgets.ts'
import { type RelayerSettings, UNLIMITED } from './options.ts'

const WARN_FROM_SHARE = 0.8

export type BudgetWatch = ReturnType<typeof budgetWatch>

export function budgetWatch(
  { db, logger, metrics, now }: ServerContext,
  settings: RelayerSettings,
) {
  const { overall, reserve, newAccounts } = settings
  const warnedOnDay = new Map<string, number>()

  /** Each instance gives each warning once a day. */
  function warn(topic: string, fields: object, message: string): void {
    if (warnedOnDay.get(topic) === dayOf(now())) return
    warnedOnDay.set(topic, dayOf(now()))
    logger.warn({ notice: 'budget', ...fields }, message)
  }

  return {
    /** Reads the counters, which all instances share. */
    async look(): Promise<void> {
      const { fees, rent, accounts } = await usedOn(db, dayOf(now()))
      metrics.budget.set({ budget: 'rent' }, settings.rentBudget)
      metrics.budgetUsed.set({ budget: 'rent' }, rent)
      const forCalls = budgetForCalls(settings)
      const budgets = [
        { budget: 'calls', used: Math.min(fees, forCalls), limit: forCalls },
        { budget: 'revocations', used: Math.max(0, fees - forCalls), limit: reserve.total },
      ]
      for (const { budget, used, limit: given } of budgets) {
        const limit = overall === UNLIMITED ? Number.POSITIVE_INFINITY : given
        metrics.budget.set({ budget }, limit)
        metrics.budgetUsed.set({ budget }, used)
        if (used <= limit * WARN_FROM_SHARE) continue
        warn(
          budget,
          { budget },
          `${xlm(used)} of the day's budget of ${xlm(limit)} for ${budget} is used.`,
        )
      }
      const quota = newAccounts === UNLIMITED ? Number.POSITIVE_INFINITY : newAccounts
      metrics.accountQuota.set(quota)
      metrics.newAccounts.set(accounts)
      if (accounts <= quota * WARN_FROM_SHARE) return
      const message = `${accounts} of the day's quota of ${quota} new accounts are used.`
      warn('accounts', { budget: 'accounts' }, message)
    },

    /** For a call that a budget has refused. The message names the budget, and nothing of the call. */
    refused({ message }: StarlatchError, account: string | undefined): void {
      metrics.overBudget.inc()
      warn(message, { account }, `A call was refused for a budget. ${message}`)
    },
  }
}
