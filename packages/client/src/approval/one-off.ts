// The rule that lets an agent make one purchase beyond its grant. A seller gives nothing for a payment
// that the owner sends, so the agent has to sign it. A rule of its own leaves the grant and its tally alone.
import {
  type Call,
  endOf,
  formatSigner,
  hasEnded,
  oneOffName,
  type Permissions,
  type Rule,
} from '@starlatch/core'
import type { AccountState } from '@starlatch/rpc'
import type { Account } from '../account.ts'
import { batchOf } from '../batch/batch-call.ts'
import { assertCallable } from '../rules/enforceable.ts'
import { newGrantPolicy } from '../rules/grant-policies.ts'
import { assertPayable } from '../rules/grants.ts'
import { addRuleStep } from '../rules/manage.ts'
import { oneOffsOf } from '../rules/one-offs.ts'
import { grantParams } from '../rules/policy-params.ts'
import { removalStep } from '../rules/remove.ts'
import { canBatch } from '../rules/steps.ts'
import { invalidGrant } from '../rules/terms.ts'
import { type LinkedRequest, nonceOf } from './link.ts'

/** How long the agent has to make its purchase. */
export const ONE_OFF_SECONDS = 3600

/** Each approval removes up to so many of the agent's ended one-off rules, so that they do not pile up. */
const MOST_TIDIED = 3

function termsOf({ token, to, units }: LinkedRequest, endsAt: number): Permissions {
  const allowance = { token, limit: BigInt(units), period: 0, maxPerCall: undefined, to: [to] }
  return { startsAt: 0, endsAt, anyCall: false, spend: [allowance], calls: [], login: [] }
}

/** The call that adds the rule. `state` must have been read with the link's token. */
export async function oneOffCall(
  account: Account,
  request: LinkedRequest,
  { grant, state, unsafe }: { grant: Rule; state: AccountState; unsafe: boolean },
): Promise<Call> {
  const { client, address } = account
  const { snapshot, ledger } = state
  const policy = await newGrantPolicy(client)
  if (!policy)
    throw invalidGrant('A one-off rule needs a permissions policy, and this client has none.')
  const endsAt = Math.min(ledger.time + ONE_OFF_SECONDS, endOf(grant, ledger) ?? Infinity)
  const permissions = termsOf(request, endsAt)
  // It adds to the grant's limit on purpose, so that part of `assertEnforceable` is left out.
  assertCallable(permissions, snapshot)
  await assertPayable(account, permissions.spend, { unsafe })

  const adding = addRuleStep({
    contract: request.token,
    name: oneOffName(nonceOf(request)),
    signers: grant.signers.filter((signer) => formatSigner(signer, snapshot) === request.key),
    policies: [[policy.address, grantParams(policy.generation, permissions, ledger)]],
  })
  const ended = oneOffsOf(grant, snapshot).filter((rule) => hasEnded(rule, ledger))
  if (ended.length === 0 || !canBatch(account, snapshot)) return { contract: address, ...adding }
  const steps = [...ended.slice(0, MOST_TIDIED).map(removalStep), adding]
  return batchOf(
    account,
    steps.map(({ method, args }) => ({ contract: address, method, args })),
  )
}
