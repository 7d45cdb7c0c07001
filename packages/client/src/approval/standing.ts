// Whether a link can be approved: it has not ended, and its key is one of the account's working agents.
import {
  dateOf,
  formatSigner,
  hasEnded,
  isOneOff,
  isPaused,
  type LedgerMoment,
  type Rule,
  ruleLabel,
  StarlatchError,
} from '@starlatch/core'
import { type AccountState, awaitRecentState } from '@starlatch/rpc'
import type { Account } from '../account.ts'
import { stateOf } from '../rules/manage.ts'
import { isGrant } from '../rules/remove.ts'
import { invalidLink, type LinkedRequest, MAX_LINK_LEDGERS } from './link.ts'

/** Refuses a link that was made for another network or account. */
export function assertAddressed(
  { client, address }: Pick<Account, 'client' | 'address'>,
  { network, account }: LinkedRequest,
): void {
  if (network !== client.networkPassphrase)
    throw new StarlatchError('WRONG_NETWORK', 'The link was made for another network.')
  if (account !== address)
    throw invalidLink(`The link is for account ${account}, and this is ${address}.`)
}

export const hasLinkEnded = (
  { endsAt, lastLedger }: LinkedRequest,
  ledger: LedgerMoment,
): boolean => ledger.time >= endsAt || ledger.sequence > lastLedger

export const linkExpired = ({ endsAt }: LinkedRequest): StarlatchError =>
  new StarlatchError(
    'LINK_EXPIRED',
    `The link was good until ${dateOf(endsAt).toISOString()} at the latest, and has ended. The agent can make a new one.`,
  )

/** The key's grant that decides whether it may ask. A pause counts even if the key has another grant. */
export function askingGrant(key: string, { snapshot, ledger }: AccountState): Rule | undefined {
  const grants = snapshot.rules.filter(
    (rule) =>
      isGrant(rule, snapshot) &&
      !isOneOff(rule) &&
      rule.signers.some((signer) => formatSigner(signer, snapshot) === key),
  )
  const live = grants.filter((rule) => !hasEnded(rule, ledger))
  return live.find(isPaused) ?? live.at(-1) ?? grants.at(-1)
}

/** Why the link cannot be approved now, if it cannot. */
function refusalOf(request: LinkedRequest, state: AccountState): StarlatchError | undefined {
  const { ledger } = state
  const grant = askingGrant(request.key, state)
  if (!grant)
    return new StarlatchError(
      'SIGNER_NOT_IN_RULE',
      `Key ${request.key} is not one of this account's agents. It was revoked, or is a stranger's.`,
    )
  if (hasLinkEnded(request, ledger)) return linkExpired(request)
  // The agent chooses the end. One that outlasted the chain's memory of the nonce would pay twice.
  if (request.lastLedger > ledger.sequence + MAX_LINK_LEDGERS)
    return invalidLink('The link lasts too long to be sure that it pays only once.')
  if (hasEnded(grant, ledger))
    return new StarlatchError(
      'RULE_EXPIRED',
      `${ruleLabel(grant)} has ended, so its key cannot ask for a payment. Renew it first.`,
    )
  if (isPaused(grant))
    return new StarlatchError(
      'RULE_PAUSED',
      `${ruleLabel(grant)} is paused, so its key cannot ask for a payment. Resume it first.`,
    )
  return undefined
}

/** The account's state, and the link's refusal in it. */
export async function standingOf(
  account: Pick<Account, 'client' | 'address'>,
  request: LinkedRequest,
) {
  async function look() {
    const state = await stateOf(account, [request.token])
    return { state, refusal: refusalOf(request, state) }
  }
  const first = await look()
  if (!first.refusal || first.refusal.code === 'LINK_EXPIRED') return first
  // A grant that was made or resumed a moment ago may not show on this node yet.
  await awaitRecentState(account.client)
  return look()
}
