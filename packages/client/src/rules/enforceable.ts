// What the chain cannot enforce, or would never allow, is not set up.
import {
  type AccountSnapshot,
  allowancesOf,
  governs,
  hasEnded,
  isEnough,
  isOneOff,
  MONEY_FUNCTIONS,
  type Permissions,
  POLICY_FUNCTIONS,
  type RuleSigner,
  ruleLabel,
  WEB_AUTH_FUNCTION,
} from '@starlatch/core'
import type { AccountState } from '@starlatch/rpc'
import type { Account } from '../account.ts'
import { standingApprovals } from './approvals.ts'
import { invalidGrant } from './terms.ts'

const contractsIn = ({ spend, calls }: Permissions): string[] => [
  ...spend.map(({ token }) => token),
  ...calls.map(({ contract }) => contract),
]

/** Refuses terms that name a contract which does not exist, or which only an admin may call. */
export function assertCallable(permissions: Permissions, snapshot: AccountSnapshot): void {
  for (const contract of contractsIn(permissions)) {
    if (governs(snapshot, contract))
      throw invalidGrant(`${contract} is the account or a policy, which only an admin may call.`)
    if (snapshot.contracts[contract] === 'missing')
      throw invalidGrant(`There is no contract ${contract} on this network.`)
  }
}

/** `state` must have been read with the contracts that the terms name. `ruleId` is the rule that these terms are to replace. */
export async function assertEnforceable(
  account: Account,
  {
    permissions,
    signers,
    ruleId,
  }: { permissions: Permissions; signers: readonly RuleSigner[]; ruleId?: number },
  state: AccountState,
): Promise<void> {
  const { snapshot, ledger } = state
  const tokens = permissions.spend.map(({ token }) => token)
  assertCallable(permissions, snapshot)
  for (const { contract, functions } of permissions.calls) {
    if (tokens.includes(contract) || snapshot.contracts[contract] === 'asset')
      throw invalidGrant(`${contract} is a token. It goes under \`spend\`, not \`calls\`.`)
    for (const name of functions) {
      if (MONEY_FUNCTIONS.includes(name))
        throw invalidGrant(
          `No grant can allow "${name}". A token moves only by a transfer that \`spend\` counts.`,
        )
      if (POLICY_FUNCTIONS.includes(name))
        throw invalidGrant(`No grant can allow "${name}", which manages a policy.`)
      if (name === WEB_AUTH_FUNCTION)
        throw invalidGrant('To allow signing in, list the home domains under `login`.')
    }
  }
  // This also keeps a grant that is sent twice from doubling the allowance.
  const twin = snapshot.rules.find(
    (rule) =>
      rule.id !== ruleId &&
      !hasEnded(rule, ledger) &&
      !isOneOff(rule) &&
      isEnough(rule, signers) &&
      allowancesOf(rule, ledger).some(({ token }) => tokens.includes(token)),
  )
  if (twin)
    throw invalidGrant(
      `${ruleLabel(twin)} already lets this key spend that token, and the two limits would add up. Change or revoke that one.`,
    )
  const [approval] = await standingApprovals(account, permissions, state)
  if (approval) throw invalidGrant(`${approval} Take the approval back first.`)
}
