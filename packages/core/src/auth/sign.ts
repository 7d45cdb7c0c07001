import { type RuleSigner, type Signer, signerId } from '../account/signer.ts'
import type { AccountSnapshot, LedgerMoment } from '../account/snapshot.ts'
import { StarlatchError } from '../errors.ts'
import { judgeClaim } from '../judge/rules.ts'
import { equalBytes } from '../values/bytes.ts'
import { contextsOf } from './call.ts'
import { authDigest } from './digest.ts'
import { type Entry, signaturePayload } from './entry.ts'
import { proofToScVal } from './proof.ts'
import { selectRules } from './select-rules.ts'

/** A signer, with the form in which the account lists it. */
export interface HeldSigner {
  readonly signer: Signer
  readonly listed: RuleSigner
}

/** Finds the signers in the account's rules: the same key, on a verifier of the same scheme. */
export function heldSigners(snapshot: AccountSnapshot, signers: readonly Signer[]): HeldSigner[] {
  const held = new Map<string, HeldSigner>()
  for (const listed of snapshot.rules.flatMap((rule) => rule.signers)) {
    if (listed.type !== 'external') continue
    const scheme = snapshot.verifiers[listed.verifier]
    const signer = signers.find(
      (own) => own.scheme === scheme && equalBytes(own.keyData, listed.keyData),
    )
    if (signer) held.set(signerId(listed), { signer, listed })
  }
  return [...held.values()]
}

/** Throws unless the snapshot is of an account that we can sign for. */
export function assertKnownAccount({ address, code }: AccountSnapshot): void {
  if (code === 'missing') {
    throw new StarlatchError('ACCOUNT_NOT_FOUND', `There is no account ${address} on this network.`)
  }
  if (code === 'unknown') {
    throw new StarlatchError(
      'UNKNOWN_CODE',
      `${address} does not run account code that Starlatch knows.`,
    )
  }
}

/** Signs an entry under the given rules with all the given signers, and checks nothing. */
export async function signUnderRules(
  entry: Entry,
  options: {
    readonly networkPassphrase: string
    readonly ruleIds: readonly number[]
    readonly signers: readonly HeldSigner[]
  },
): Promise<Entry> {
  const { ruleIds } = options
  const payload = signaturePayload(entry, options.networkPassphrase)
  const digest = authDigest({ account: entry.address, payload, ruleIds })
  const signatures = []
  // One at a time: a browser shows one passkey prompt and cancels any other.
  for (const { signer, listed } of options.signers) {
    signatures.push({ signer: listed, signature: await signer.sign(digest) })
  }
  return { ...entry, signature: proofToScVal({ ruleIds, signatures }) }
}

export interface SigningOptions {
  readonly snapshot: AccountSnapshot
  readonly signers: readonly Signer[]
  readonly ledger: LedgerMoment
  readonly ruleId?: number
}

/**
 * Chooses the rules for a transaction's entries and signs them. What the judge would refuse, in any
 * of them, is thrown before the first prompt.
 */
export async function signEntries(
  entries: readonly Entry[],
  options: SigningOptions,
): Promise<Entry[]> {
  let { snapshot } = options
  assertKnownAccount(snapshot)
  const held = heldSigners(snapshot, options.signers)
  const plans = entries.map((entry) => {
    const contexts = contextsOf(entry.invocation)
    const claim = selectRules({
      ...options,
      snapshot,
      contexts,
      held: held.map(({ listed }) => listed),
    })
    const verdict = judgeClaim(claim)
    if (verdict.verdict === 'denied') throw new StarlatchError(verdict.code, verdict.reason)
    if (verdict.verdict === 'allowed') snapshot = verdict.after
    const needed = new Set(claim.signers.map(signerId))
    return {
      entry,
      ruleIds: claim.ruleIds,
      signers: held.filter(({ listed }) => needed.has(signerId(listed))),
    }
  })
  const signed = []
  for (const { entry, ...plan } of plans) {
    signed.push(
      await signUnderRules(entry, { ...plan, networkPassphrase: snapshot.networkPassphrase }),
    )
  }
  return signed
}
