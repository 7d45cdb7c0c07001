// A node runs `__check_auth` only with real signatures. So this runs its steps one by one, each as a
// call of its own: loading a rule, starting a verifier, and each policy's `enforce`. It goes by
// OpenZeppelin's interfaces alone, and knows nothing of what a policy stores or for how long.
import {
  type AccountSigner,
  type CallContext,
  classicSignature,
  contextsOf,
  digestFormOf,
  type Entry,
  planEntries,
  type Rule,
  type RuleSigner,
  ruleSignerToScVal,
  sc,
  signerId,
  signUnderRules,
} from '@starlatch/core'
import {
  type AccountState,
  accountKey,
  asAuthRefusal,
  NO_USAGE,
  readState,
  touchesAllOf,
  type Usage,
} from '@starlatch/rpc'
import type * as xdr from '@stellar/stellar-sdk/xdr'
import type { Client } from '../client.ts'
import type { Measure } from './measure.ts'
import { blankSignature, schemeOf, verifyingInstructions } from './stand-ins.ts'

/** Reading the proof, matching the rules and hashing the digest, for one entry. It was measured on the host. */
const CHECKING_INSTRUCTIONS = 200_000
/** A classic account's entry, with the extensions that any used account has. */
const CLASSIC_ACCOUNT_BYTES = 144
/** Accounts can list each other as delegates, so the look at them must end somewhere. */
const MAX_DELEGATE_DEPTH = 3

/** The name under which the call itself pays for storage. */
export const THE_CALL = 'the call'

/** Entries with blank signatures, and what checking them uses. */
export interface Rehearsed {
  readonly entries: readonly Entry[]
  readonly parts: readonly Usage[]
}

/** An account's entries, and who would sign them. */
export interface Signing extends AccountState {
  readonly entries: readonly Entry[]
  readonly held: readonly RuleSigner[]
  readonly ruleId?: number
}

/** What all the steps of one estimate have in common. */
export interface Stage {
  readonly client: Client
  readonly measure: Measure
  /** What the call itself uses. */
  readonly call: Usage
  /** How many delegates deep these entries are. */
  readonly depth: number
}

const joined = (all: readonly Rehearsed[]): Rehearsed => ({
  entries: all.flatMap(({ entries }) => entries),
  parts: all.flatMap(({ parts }) => parts),
})

/** Chooses rules and signers as signing would, and measures what the account then does. */
export async function rehearseAuth(stage: Stage, signing: Signing): Promise<Rehearsed> {
  const plans = planEntries(signing.entries, signing).map(async ({ entry, ruleIds, needed }) => {
    const signers = signing.held.filter((signer) => needed.includes(signerId(signer)))
    const contexts = contextsOf(entry.invocation).filter((context) => context.type === 'call')
    const rules = signing.snapshot.rules.filter(({ id }) => ruleIds.includes(id))
    const [signed, ...underRules] = await Promise.all([
      rehearseSigners(stage, signing, { entry, ruleIds, signers }),
      ...rules.map(async (rule) => {
        const own = contexts.filter((_, i) => ruleIds[i] === rule.id)
        return { entries: [], parts: await rehearseRule(stage, entry.address, rule, own, signers) }
      }),
    ])
    return joined([signed, ...underRules])
  })
  return joined(await Promise.all(plans))
}

/** `Context` in soroban-sdk. */
const contextToScVal = ({ contract, method, args }: CallContext): xdr.ScVal =>
  sc.variant(
    'Contract',
    sc.struct({
      args: sc.vec([...args]),
      contract: sc.address(contract),
      fn_name: sc.symbol(method),
    }),
  )

/** Loading a rule pays the rent of its entries. Then each of its policies is asked about each context. */
async function rehearseRule(
  stage: Stage,
  account: string,
  rule: Rule,
  contexts: readonly CallContext[],
  signers: readonly RuleSigner[],
): Promise<Usage[]> {
  const loading = { contract: account, method: 'get_context_rule', args: [sc.u32(rule.id)] }
  const loaded = await stage.measure(loading)
  const ids = signers.map(signerId)
  const matched = rule.signers.filter((signer) => ids.includes(signerId(signer)))
  const common = [sc.vec(matched.map(ruleSignerToScVal)), loaded.value, sc.address(account)]
  const name = `${account} ${rule.id}`

  const enforcing = contexts.flatMap((context) =>
    rule.policies.map(async ({ address }) => {
      const args = [contextToScVal(context), ...common]
      const usage = await stage
        .measure({ contract: address, method: 'enforce', args })
        .catch((error) => Promise.reject(asAuthRefusal(error)))
      return { ...usage, sharing: `${name} ${address}` }
    }),
  )
  // A call that changes the very rule that signs it has paid that rule's rent already.
  const sharing = touchesAllOf(stage.call, loaded) ? THE_CALL : name
  return [{ ...loaded, sharing }, ...(await Promise.all(enforcing))]
}

/** Fills in an entry as its signers would, with blanks, and measures their verifiers and delegates. */
async function rehearseSigners(
  stage: Stage,
  { snapshot }: AccountState,
  plan: { entry: Entry; ruleIds: readonly number[]; signers: readonly RuleSigner[] },
): Promise<Rehearsed> {
  const parts: Usage[] = [{ ...NO_USAGE, instructions: CHECKING_INSTRUCTIONS }]

  function standIn(listed: RuleSigner): AccountSigner {
    if (listed.type === 'delegated') {
      const authorize = async (own: Entry) => {
        const rehearsed = await rehearseDelegate(stage, own)
        parts.push(...rehearsed.parts)
        return [...rehearsed.entries]
      }
      return { scheme: 'delegated', address: listed.address, authorize }
    }
    const { verifier, keyData } = listed
    const scheme = schemeOf(snapshot.contracts[verifier])
    const sign = async () => {
      // Every verifier has this function, and it needs the same code and instance as `verify`.
      const args = [sc.vec([sc.bytes(keyData)])]
      const usage = await stage.measure({
        contract: verifier,
        method: 'batch_canonicalize_key',
        args,
      })
      const instructions = usage.instructions + verifyingInstructions(scheme)
      parts.push({ ...usage, instructions, sharing: verifier })
      return blankSignature(scheme)
    }
    return { scheme, keyData, sign }
  }

  const entries = await signUnderRules(plan.entry, {
    networkPassphrase: snapshot.networkPassphrase,
    ruleIds: plan.ruleIds,
    signers: plan.signers.map((listed) => ({ listed, signer: standIn(listed) })),
    form: digestFormOf(snapshot),
  })
  return { entries, parts }
}

/**
 * A delegate does not tell which keys it would use. A classic account is taken to sign with one, and
 * a smart account under its narrowest rule that fits.
 */
async function rehearseDelegate(stage: Stage, entry: Entry): Promise<Rehearsed> {
  if (entry.address.startsWith('G')) {
    const key = { publicKey: new Uint8Array(32), signature: blankSignature('ed25519') }
    const usage = {
      ...NO_USAGE,
      instructions: verifyingInstructions('ed25519'),
      readOnly: [accountKey(entry.address)],
      diskReadBytes: CLASSIC_ACCOUNT_BYTES,
    }
    return { entries: [{ ...entry, signature: classicSignature([key]) }], parts: [usage] }
  }
  const state = await readState(stage.client, entry.address)
  if (state.snapshot.code !== 'account' || stage.depth >= MAX_DELEGATE_DEPTH)
    return { entries: [entry], parts: [] }
  const deeper = { ...stage, depth: stage.depth + 1 }
  return rehearseAuth(deeper, { ...state, entries: [entry], held: signersOf(state.snapshot.rules) })
}

/** Each signer of the rules, once. */
export function signersOf(rules: readonly Rule[]): RuleSigner[] {
  const all = rules.flatMap((rule) => rule.signers)
  return [...new Map(all.map((signer) => [signerId(signer), signer])).values()]
}
