// Remembers which entries make up each account. It only says what to ask for: every value is read anew.

import { bytesToHex, type Contracts, hasEnded, type Rule, type RuleSigner } from '@starlatch/core'
import { StrKey } from '@stellar/stellar-sdk/base'
import { linkOf, perChain } from '../link/link.ts'
import type { Instance } from '../read/instance.ts'
import { encodeKey } from '../read/ledger.ts'
import { instanceKey } from '../read/ledger-keys.ts'
import type { Network } from '../transport/rpc.ts'
import { contractsNamedBy, policyKeys, storedKey } from './storage-keys.ts'

/** Over all accounts. Past it, all is forgotten, which costs each account one slower read. */
const MAX_RULES = 10_000

export interface KnownRule {
  /** In base64: all that reading it takes. */
  readonly keys: readonly string[]
  readonly signerIds: readonly number[]
  /** Its signers, as `holderOf` writes them. */
  readonly holders: readonly string[]
  /** An admin can give it a new end, so this is no reason to refuse anything. */
  readonly hasEnded: boolean
}

/** The numbers that an account's next rule, next new signer and next new policy will get. */
interface Counters {
  nextRuleId: number
  nextSignerId: number
  nextPolicyId: number
}

/** From the account's instance. A counter is not stored until it is first used. */
export function countersOf(instance: Instance): Counters {
  function counter(name: string): number {
    const value = instance.field(name)
    return value?.type === 'scvU32' ? value.u32 : 0
  }
  return {
    nextRuleId: counter('NextId'),
    nextSignerId: counter('NextSignerId'),
    nextPolicyId: counter('NextPolicyId'),
  }
}

export interface Layout extends Counters {
  readonly rules: Map<number, KnownRule>
  /** The verifiers that its signers use, which need not be the configured ones. */
  readonly verifiers: Set<string>
  /** Each rule with a lower id is in `rules`, or has been removed. */
  completeBelow: number
}

const memory = perChain(() => ({ layouts: new Map<string, Layout>(), size: 0 }))

const blank = (): Layout => ({
  rules: new Map(),
  verifiers: new Set(),
  nextRuleId: 0,
  nextSignerId: 0,
  nextPolicyId: 0,
  completeBelow: 0,
})

export const layoutOf = (network: Network, account: string): Layout =>
  memory(network).layouts.get(account) ?? blank()

export const forgetLayout = (network: Network, account: string): void =>
  void memory(network).layouts.delete(account)

/** A signer as text, whichever verifier it uses. */
export const holderOf = (signer: RuleSigner): string =>
  signer.type === 'delegated' ? signer.address : bytesToHex(signer.keyData)

/** Whether a rule had ended by the newest ledger whose time is known. */
export function isOver(network: Network, rule: Rule): boolean {
  const { dated } = linkOf(network).chain
  return dated !== undefined && hasEnded(rule, { sequence: dated.sequence, time: dated.closeTime })
}

/** `lookedUp` are the ids that were asked for, of which `rules` were there. */
export function rememberRules(
  network: Network,
  account: string,
  found: Counters & {
    readonly lookedUp: readonly number[]
    readonly rules: readonly Rule[]
    readonly isComplete: boolean
  },
): void {
  const all = memory(network)
  if (all.size > MAX_RULES) {
    all.layouts.clear()
    all.size = 0
  }
  const layout = layoutOf(network, account)
  if (!all.layouts.has(account)) all.size++
  all.layouts.set(account, layout)
  all.size -= layout.rules.size
  for (const id of found.lookedUp) layout.rules.delete(id)
  for (const rule of found.rules) {
    const { id, signerIds, signers } = rule
    layout.rules.set(id, {
      keys: keysOf(account, rule),
      signerIds,
      holders: signers.map(holderOf),
      hasEnded: isOver(network, rule),
    })
    for (const signer of signers)
      if (signer.type === 'external') layout.verifiers.add(signer.verifier)
  }
  all.size += layout.rules.size
  layout.nextRuleId = found.nextRuleId
  layout.nextSignerId = found.nextSignerId
  layout.nextPolicyId = found.nextPolicyId
  if (found.isComplete) layout.completeBelow = found.nextRuleId
}

const keysOf = (account: string, rule: Rule): string[] =>
  [
    storedKey(account, 'ContextRuleData', rule.id),
    ...rule.signerIds.map((id) => storedKey(account, 'SignerData', id)),
    ...rule.policyIds.map((id) => storedKey(account, 'PolicyData', id)),
    ...rule.policies.flatMap(({ address }) => policyKeys(account, rule.id, address)),
    ...contractsNamedBy(rule).map(instanceKey),
  ].map(encodeKey)

/** Guesses are made for this many rules that have not been seen, so that wrong ones stay cheap. */
const MAX_GUESSED_RULES = 4

/** Where a network's configuration says that its permissions policies are. */
export const permissionsPoliciesOf = ({
  contracts = {},
}: {
  readonly contracts?: Partial<Contracts>
}): string[] => [contracts.permissionsPolicyV2, contracts.permissionsPolicy].filter(isContract)

/** The keys that reading these rules will probably take. */
export function guessKeys(
  { contracts = {} }: { readonly contracts?: Partial<Contracts> },
  account: string,
  layout: Layout,
  ruleIds: readonly number[],
): string[] {
  const { ed25519Verifier, webauthnVerifier } = contracts
  const unseen = ruleIds.filter((id) => !layout.rules.has(id)).slice(0, MAX_GUESSED_RULES)
  // Most rules are one new key under the permissions policy, which is most accounts' first.
  const usual = unseen.flatMap((id) => [
    storedKey(account, 'ContextRuleData', id),
    storedKey(account, 'SignerData', clamped(id - layout.nextRuleId + layout.nextSignerId)),
    storedKey(account, 'PolicyData', 0),
    ...permissionsPoliciesOf({ contracts }).flatMap((policy) => policyKeys(account, id, policy)),
    ...[ed25519Verifier, webauthnVerifier].filter(isContract).map(instanceKey),
  ])
  return [...ruleIds.flatMap((id) => layout.rules.get(id)?.keys ?? []), ...usual.map(encodeKey)]
}

const clamped = (id: number) => Math.min(Math.max(id, 0), 2 ** 32 - 1)

/** A configured address is checked where it is relied on. A guess must not fail on it. */
export const isContract = (address: string | undefined): address is string =>
  address !== undefined && StrKey.isValidContract(address)
