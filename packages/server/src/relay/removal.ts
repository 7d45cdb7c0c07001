// Tells the calls that take a key's power away, which are all that the revocation reserve pays for.
import type { SignedCall } from '@starlatch/client'
import {
  type AccountSnapshot,
  batchedCalls,
  type CallContext,
  type Entry,
  innermost,
  MAX_SIGNATURE_LEDGERS,
  type Rule,
  read,
} from '@starlatch/core'
import { type NamedNetwork, readState } from '@starlatch/rpc'
import { outermostCall } from './batches.ts'
import type { Checked } from './check.ts'

/**
 * What a `known` one costs is out of its signer's hands. A `foreign` one runs someone else's code, is
 * padded, is a long batch, or is a pause.
 */
export type Removal = 'known' | 'foreign'

/** An admin's rule goes with the one that `attachPlugin` made beside it. With more, the signer would choose the fee. */
const MAX_KNOWN_RULES = 2

/** A rule whose plugin blocks its removal is given an end instead, about a minute away. */
const MAX_LEDGERS_TO_END = 60

/** Room for three passkeys, or for two delegates, whose entries each pay rent for a nonce. */
const MAX_LEAN_ENTRIES = 3
const MAX_LEAN_BYTES = 3072

function isLean({ auth }: SignedCall, entries: readonly Entry[], ledger: number): boolean {
  const bytes = auth.reduce((sum, entry) => sum + entry.toXdr().length, 0)
  // A nonce pays rent for as long as its signature lives, and for about a day in any case.
  const endsInADay = entries.every(({ expiration }) => expiration <= ledger + MAX_SIGNATURE_LEDGERS)
  return auth.length <= MAX_LEAN_ENTRIES && bytes <= MAX_LEAN_BYTES && endsInADay
}

function endsSoon({ args }: CallContext, rule: Rule, ledger: number): boolean {
  const end = read.attempt(() => read.u32(args[1])) ?? Number.POSITIVE_INFINITY
  const isEarlier = end < (rule.validUntil ?? Number.POSITIVE_INFINITY)
  return isEarlier && end <= ledger + MAX_LEDGERS_TO_END
}

const REMOVING = ['remove_signer', 'remove_context_rule', 'update_context_rule_valid_until']

/** A call that may take a rule's power away. `call` is on the account, or for a pause on a policy. */
interface Taking {
  readonly call: CallContext
  readonly ruleId: number
}

/** `remove_policy` is none: it lifts a limit. */
function takingIn(outer: CallContext, account: string): Taking | undefined {
  const call = innermost(outer, account)
  if (outer.contract !== account || call.type !== 'call') return undefined
  const [first, second] = call.args
  return read.attempt(() => {
    if (call === outer)
      return REMOVING.includes(call.method) ? { call, ruleId: read.u32(first) } : undefined
    const isPause = call.method === 'set_paused' && read.bool(first)
    return isPause ? { call, ruleId: read.u32(read.field(second, 'id')) } : undefined
  })
}

/** `rules` are as they stand before the transaction. */
function kindOf({ call, ruleId }: Taking, { rules, ledger }: AccountSnapshot): Removal | undefined {
  if (call.method === 'remove_signer') return 'known'
  const rule = rules.find(({ id }) => id === ruleId)
  // Each of its policies' uninstall hooks is run.
  if (call.method === 'remove_context_rule')
    return rule?.policies.every(({ type }) => type !== 'unknown') ? 'known' : 'foreign'
  if (call.method !== 'set_paused')
    return rule && endsSoon(call, rule, ledger) ? 'known' : undefined
  const policy = rule?.policies.find(({ address }) => address === call.contract)
  const isRunning = policy?.type === 'permissions' && policy.paused === false
  // A pause can be undone and made again, so it gets no more than the account's share.
  return isRunning ? 'foreign' : undefined
}

/** For a call that has passed its simulation. A batch is a removal only if each of its calls is one. */
export async function removalIn(
  network: NamedNetwork,
  signed: SignedCall,
  entries: readonly Entry[],
  { snapshots: [snapshot], result }: Checked,
): Promise<Removal | undefined> {
  const outer = outermostCall(signed)
  // On any other code these names could stand for anything.
  if (!outer || snapshot?.code !== 'account') return undefined
  const calls = batchedCalls(outer, snapshot) ?? [outer]
  const takings = calls.flatMap((call) => takingIn(call, snapshot.address) ?? [])
  if (takings.length === 0 || takings.length < calls.length) return undefined

  const ruleIds = [...new Set(takings.map(({ ruleId }) => ruleId))]
  const needsRules = takings.some(({ call }) => call.method !== 'remove_signer')
  const state = needsRules ? await readState(network, snapshot.address, { ruleIds }) : { snapshot }
  const kinds = takings.map((taking) => kindOf(taking, state.snapshot))
  if (kinds.includes(undefined)) return undefined
  const isOrdinary =
    !kinds.includes('foreign') &&
    ruleIds.length <= MAX_KNOWN_RULES &&
    result.by === 'judge' &&
    isLean(signed, entries, snapshot.ledger)
  return isOrdinary ? 'known' : 'foreign'
}
