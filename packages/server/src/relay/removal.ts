// Tells the calls that take a key's power away, which are all that the revocation reserve pays for.
import type { SignedCall } from '@starlatch/client'
import {
  type CallContext,
  callContext,
  type Entry,
  MAX_SIGNATURE_LEDGERS,
  type Rule,
  read,
} from '@starlatch/core'
import { type NamedNetwork, readState } from '@starlatch/rpc'
import type { Checked } from './check.ts'

/** What a `known` one costs is out of its signer's hands. A `foreign` one runs someone else's code, or is padded. */
export type Removal = 'known' | 'foreign'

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

async function ruleOf(network: NamedNetwork, { contract, args }: CallContext) {
  const id = read.attempt(() => read.u32(args[0]))
  if (id === undefined) return undefined
  const { snapshot } = await readState(network, contract, { ruleIds: [id] })
  return snapshot.rules[0]
}

/** For a call that has passed its simulation. `remove_policy` is none: it lifts a limit. */
export async function removalIn(
  network: NamedNetwork,
  signed: SignedCall,
  entries: readonly Entry[],
  { snapshots: [snapshot], result }: Checked,
): Promise<Removal | undefined> {
  const { func } = signed
  if (func.type !== 'hostFunctionTypeInvokeContract') return undefined
  const call = callContext(func.invokeContract)
  // On any other code these names could stand for anything.
  if (snapshot?.address !== call.contract || snapshot.code !== 'account') return undefined
  const isOrdinary = result.by === 'judge' && isLean(signed, entries, snapshot.ledger)
  const removal = isOrdinary ? 'known' : 'foreign'

  if (call.method === 'remove_signer') return removal
  if (call.method === 'remove_context_rule') {
    const rule = await ruleOf(network, call)
    // Each of its policies' uninstall hooks is run.
    return rule?.policies.every(({ type }) => type !== 'unknown') ? removal : 'foreign'
  }
  if (call.method !== 'update_context_rule_valid_until') return undefined
  const rule = await ruleOf(network, call)
  return rule && endsSoon(call, rule, snapshot.ledger) ? removal : undefined
}
