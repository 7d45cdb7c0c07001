// A signed payment that someone else holds can be sent at any moment until it expires. The chain
// counts it only then, so until then this client counts it against its grant.
import { type StarlatchError, withSpent } from '@starlatch/core'
import { type AccountState, type OwnScope, perChain, readState } from '@starlatch/rpc'
import type { Account } from '../account.ts'

/** A signed payment that has been given away. */
export interface Hold {
  readonly account: string
  readonly nonce: bigint
  readonly ruleId: number
  readonly token: string
  readonly amount: bigint
  /** The last ledger in which it can be sent. */
  readonly expiration: number
  /** It has not left this process yet, and may never. */
  isDraft?: boolean
  /** The first ledger that was seen to have it. From then on the chain counts it. */
  settledBy?: number
}

type Owner = Pick<Account, 'client' | 'address'>

/** All that is held of the accounts that this client acts for. */
export const holdsOn = perChain(() => new Set<Hold>())

/** The account's holds that the chain is not known to have counted, in that ledger or in the newest seen. */
export const openHolds = ({ client, address }: Owner, ledger = Infinity): Hold[] =>
  [...holdsOn(client)].filter(
    ({ account, settledBy }) =>
      account === address && (settledBy === undefined || settledBy > ledger),
  )

/** The chain takes a nonce once, so of several tries under one nonce, only the largest can count. */
function largestOfEach(holds: readonly Hold[]): Hold[] {
  const ascending = holds.toSorted((a, b) => Number(a.amount - b.amount))
  const keyOf = ({ nonce, ruleId, token }: Hold) => `${nonce} ${ruleId} ${token}`
  return [...new Map(ascending.map((hold) => [keyOf(hold), hold])).values()]
}

/** A state in which some holds count as spent. */
export interface HeldState extends AccountState {
  readonly counted: readonly Hold[]
}

/**
 * Counts the holds that the state does not count yet. Those under `ownNonce` are left out, since a
 * payment that is signed again takes their place.
 */
export function countHolds(
  account: Owner,
  { snapshot, ledger, counted = [] }: AccountState & Partial<HeldState>,
  ownNonce?: bigint,
): HeldState {
  const isCounted = ({ nonce }: Hold) => counted.some((hold) => hold.nonce === nonce)
  const more = largestOfEach(
    openHolds(account, snapshot.ledger).filter(
      (hold) => hold.expiration >= ledger.sequence && hold.nonce !== ownNonce && !isCounted(hold),
    ),
  )
  if (more.length === 0) return { snapshot, ledger, counted }
  const rules = snapshot.rules.map((rule) =>
    more
      .filter(({ ruleId }) => ruleId === rule.id)
      .reduce((spent, hold) => withSpent(spent, hold, ledger), rule),
  )
  return { snapshot: { ...snapshot, rules }, ledger, counted: [...counted, ...more] }
}

/** A state that is still being used can be this many ledgers older than the newest. */
const KEEP_LEDGERS = 60

/** `readState`, with what is held counted as spent. The nonces come with the tallies, so nothing counts twice. */
export async function readHeldState(
  account: Owner,
  scope: OwnScope,
  ownNonce?: bigint,
): Promise<HeldState> {
  const nonces = openHolds(account).map(({ nonce }) => nonce)
  const state = await readState(account.client, account.address, { ...scope, nonces })
  const { snapshot } = state
  for (const hold of holdsOn(account.client)) {
    if (hold.account === account.address && snapshot.nonces.get(hold.nonce))
      hold.settledBy ??= snapshot.ledger
    if (hold.expiration + KEEP_LEDGERS < snapshot.ledger) holdsOn(account.client).delete(hold)
  }
  return countHolds(account, state, ownNonce)
}

/** What to add to a refusal for a limit, so that nobody looks for those payments on the chain. */
export function holdsNote({ code }: StarlatchError, { counted }: HeldState): string {
  if (code !== 'LIMIT_EXCEEDED' || counted.length === 0) return ''
  return ` That counts signed payments that sellers hold and have not settled (${counted.length}). Each lapses within minutes unless it is settled.`
}
