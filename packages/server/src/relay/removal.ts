// Tells the calls that take a key's power away, which are all that the revocation reserve pays for.
import type { SignedCall } from '@starlatch/client'
import { callContext, type Entry, type Rule, read } from '@starlatch/core'
import { type NamedNetwork, readState } from '@starlatch/rpc'
import type { Checked } from './check.ts'

type CallContext = ReturnType<typeof callContext>

/** `known` runs only code whose cost we know. `foreign` runs a plugin or a verifier of someone else's too. */
export type Removal = 'known' | 'foreign'

/** A rule whose plugin blocks its removal is given an end instead, about a minute away. */
const MAX_LEDGERS_TO_END = 60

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
  { func }: SignedCall,
  entries: readonly Entry[],
  { snapshots: [snapshot], result }: Checked,
): Promise<Removal | undefined> {
  if (func.type !== 'hostFunctionTypeInvokeContract') return undefined
  const call = callContext(func.invokeContract)
  // On any other code these names could stand for anything.
  if (snapshot?.address !== call.contract || snapshot.code !== 'account') return undefined
  // Calls that are authorized and never made would pad the transaction, and so its fee.
  const isBare = entries.every(({ invocation }) => invocation.subInvocations.length === 0)
  const removal = isBare && result.by === 'judge' ? 'known' : 'foreign'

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
