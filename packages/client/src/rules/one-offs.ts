// An agent's one-off rules go when its grant is paused or revoked: whoever does that means it to stop.
import {
  type AccountSnapshot,
  hasEnded,
  isOneOff,
  type Rule,
  StarlatchError,
  signerId,
} from '@starlatch/core'
import type { AccountState, Receipt } from '@starlatch/rpc'
import type { Account } from '../account.ts'
import { stateOf } from './manage.ts'
import { removalStep } from './remove.ts'
import { manageAll } from './steps.ts'

/** So many removals fit in a transaction beside a move and a pause. */
const MOST_AT_ONCE = 10

/** The one-off rules that a grant's keys hold. */
export function oneOffsOf(grant: Rule, { rules }: AccountSnapshot): Rule[] {
  if (isOneOff(grant)) return []
  const keys = grant.signers.map(signerId)
  return rules.filter(
    (rule) => isOneOff(rule) && rule.signers.some((signer) => keys.includes(signerId(signer))),
  )
}

/** The steps that remove those of them that have not ended, as far as one transaction holds them. */
export const oneOffRemovals = (grant: Rule, { snapshot, ledger }: AccountState) =>
  oneOffsOf(grant, snapshot)
    .filter((rule) => !hasEnded(rule, ledger))
    .slice(0, MOST_AT_ONCE)
    .map(removalStep)

/**
 * Removes the live one-off rules that are left after `receipt` has stopped their grant. What is read
 * after a receipt has every earlier rule, also one that a lagging node did not show before.
 */
export async function removeLeftOneOffs(
  account: Account,
  grant: Rule,
  before: AccountSnapshot,
  receipt: Receipt,
): Promise<Receipt> {
  let hasAny = oneOffsOf(grant, before).length > 0
  try {
    for (;;) {
      const state = await stateOf(account)
      const steps = oneOffRemovals(grant, state)
      if (steps.length === 0) return receipt
      hasAny = true
      await manageAll(account, state.snapshot, steps)
    }
  } catch (cause) {
    // All that was asked for is done, and a node that fails now must not make it look otherwise.
    if (!hasAny) return receipt
    throw new StarlatchError(
      'TRANSACTION_UNCONFIRMED',
      'The grant is stopped, but its key may still have a one-off rule. List the sessions, and revoke any that is left.',
      { hash: receipt.hash, cause },
    )
  }
}
