// A signed entry names its rules, and a server may never have seen them. A rule has only numbers for
// its signers and policies, so following it takes three requests in a row. With good guesses it takes
// one. A guess only says what to ask for: a wrong one costs a request, and changes no verdict.
import { type AccountSnapshot, MAX_RULE_SIGNERS, type RuleSigner } from '@starlatch/core'
import { perChain } from '../link/link.ts'
import { encodeKey } from '../read/ledger.ts'
import { instanceKey } from '../read/ledger-keys.ts'
import type { Network } from '../transport/rpc.ts'
import { type Layout, layoutOf } from './layout.ts'
import { contractsNamedBy, policyKeys, storedKey } from './storage-keys.ts'

const VERIFIERS: readonly string[] = ['ed25519', 'webauthn', 'p256']
const POLICIES: readonly string[] = [
  'permissionsV2',
  'permissions',
  'threshold',
  'weightedThreshold',
]

/** How far from its likeliest number a signer or a policy is looked for. */
const REACH = 3
/** Anyone can send a proof that names many rules, and wrong guesses must stay cheap. */
const MAX_GUESSED_RULES = 2
const MAX_ID = 2 ** 32 - 1

/** For each kind of verifier and policy, the one that was seen last. Accounts mostly share them. */
const usualContracts = perChain(() => new Map<string, string>())

/** Learns from one account what to guess for the next. */
export function noteUsualContracts(
  network: Network,
  contracts: AccountSnapshot['contracts'],
): void {
  for (const [address, kind] of Object.entries(contracts)) {
    const isShared = VERIFIERS.includes(kind) || POLICIES.includes(kind)
    if (isShared) usualContracts(network).set(kind, address)
  }
}

/** Takes a policy whose code has not been read for the permissions policy, until one has been seen. */
export function noteLikelyPolicy(network: Network, address: string): void {
  const usual = usualContracts(network)
  const isKnown = [...usual.values()].includes(address)
  if (!isKnown && !usual.has('permissionsV2')) usual.set('permissionsV2', address)
}

function idsAround(centre: number): number[] {
  const ids = Array.from({ length: 2 * REACH + 1 }, (_, i) => centre - REACH + i)
  return ids.filter((id) => id >= 0 && id <= MAX_ID)
}

function likelySignerIds(ruleId: number, { nextRuleId, nextSignerId }: Layout): number[] {
  // Most rules bring one new key. So count up from the first rule, and down from the newest.
  const fromNewest = ruleId - nextRuleId + nextSignerId
  return [...idsAround(ruleId), ...idsAround(fromNewest)]
}

/** A policy gets a new number when it comes back after its last rule was removed. */
const likelyPolicyIds = ({ nextPolicyId }: Layout): number[] => [
  ...idsAround(0),
  ...idsAround(nextPolicyId - 1),
]

/** The keys, in base64, that judging a proof will probably take beyond those that are remembered. */
export function guessForProof(
  network: Network,
  account: string,
  proof: { readonly ruleIds: readonly number[]; readonly signers: readonly RuleSigner[] },
): string[] {
  const layout = layoutOf(network, account)
  const unseen = [...new Set(proof.ruleIds)].filter((id) => !layout.rules.has(id))
  if (unseen.length === 0 || !account.startsWith('C')) return []
  const usual = usualContracts(network)
  const usualOf = (kinds: readonly string[]) => kinds.flatMap((kind) => usual.get(kind) ?? [])
  const signers = proof.signers.slice(0, MAX_RULE_SIGNERS)
  const verifiers = [
    ...contractsNamedBy({ signers, scope: { type: 'default' } }),
    ...usualOf(VERIFIERS),
  ]
  const ofRules = unseen
    .slice(0, MAX_GUESSED_RULES)
    .flatMap((id) => [
      ...likelySignerIds(id, layout).map((signerId) => storedKey(account, 'SignerData', signerId)),
      ...usualOf(POLICIES).flatMap((policy) => policyKeys(account, id, policy)),
    ])
  return [
    ...ofRules,
    ...likelyPolicyIds(layout).map((id) => storedKey(account, 'PolicyData', id)),
    ...verifiers.map(instanceKey),
  ].map(encodeKey)
}
