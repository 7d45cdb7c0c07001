import * as xdr from '@stellar/stellar-sdk/xdr'
import type { AccountSnapshot, LedgerMoment } from '../account/snapshot.ts'
import { contextsOf } from '../auth/call.ts'
import { authDigest } from '../auth/digest.ts'
import { type Entry, entryFromXdr, signaturePayload } from '../auth/entry.ts'
import { proofFromScVal } from '../auth/proof.ts'
import { StarlatchError } from '../errors.ts'
import { readXdr, type XdrInput } from '../values/xdr.ts'
import { enforcePolicies, matchRules } from './rules.ts'
import { judgeSignatures } from './signatures.ts'
import { type Denied, denied, unknown, type Verdict } from './verdict.ts'

/**
 * Says what the chain would say to a signed authorization entry in the given ledger. It is pure:
 * the answer depends on the three arguments alone. It is never `allowed` on a guess.
 *
 * It judges the authorization, not the call: a transfer that it allows can still lack the funds.
 */
export function judge(options: {
  readonly snapshot: AccountSnapshot
  readonly entry: XdrInput
  readonly ledger: LedgerMoment
}): Verdict {
  const { snapshot, ledger } = options
  const entry = entryFromXdr(readXdr(xdr.SorobanAuthorizationEntry, options.entry, 'The entry'))
  if (entry?.address !== snapshot.address) {
    throw new StarlatchError(
      'INVALID_INPUT',
      `The entry is not one for account ${snapshot.address}.`,
    )
  }
  return judgeEntry(snapshot, entry, ledger)
}

export function judgeEntry(snapshot: AccountSnapshot, entry: Entry, ledger: LedgerMoment): Verdict {
  if (snapshot.code === 'missing') {
    return denied('ACCOUNT_NOT_FOUND', `There is no account ${snapshot.address} on this network.`)
  }
  const stale = freshnessFault(snapshot, entry, ledger.sequence)
  if (stale) return stale
  if (snapshot.code === 'unknown') return unknown(`The code of ${snapshot.address} is not known.`)

  const verdict = checkAuth(snapshot, entry, ledger)
  if (verdict.verdict !== 'allowed') return verdict
  if (!snapshot.nonces.has(entry.nonce))
    return unknown("The snapshot was read without the entry's nonce.")
  const nonces = new Map(snapshot.nonces).set(entry.nonce, entry.expiration)
  return { ...verdict, after: { ...verdict.after, nonces } }
}

/** The host's own checks, which hold for every kind of account. */
function freshnessFault(
  snapshot: AccountSnapshot,
  entry: Entry,
  ledger: number,
): Denied | undefined {
  if (entry.expiration < ledger) {
    return denied(
      'SIGNATURE_EXPIRED',
      `The signature ended with ledger ${entry.expiration}, and this is ledger ${ledger}. Sign again.`,
    )
  }
  if (entry.expiration >= ledger + snapshot.maxEntryTtl) {
    return denied(
      'SIGNATURE_TOO_LONG_LIVED',
      `The signature claims to hold until ledger ${entry.expiration}; the network allows ` +
        `${ledger + snapshot.maxEntryTtl - 1} at most.`,
    )
  }
  if ((snapshot.nonces.get(entry.nonce) ?? 0) >= ledger) {
    return denied('NONCE_USED', `Nonce ${entry.nonce} is spent: this entry has been used already.`)
  }
  return undefined
}

/** `do_check_auth` of `stellar-accounts`. */
function checkAuth(snapshot: AccountSnapshot, entry: Entry, ledger: LedgerMoment): Verdict {
  const proof = proofFromScVal(entry.signature)
  if (!proof) {
    return denied(
      'AUTH_MALFORMED',
      'The entry is unsigned, or its signature is not a map of `context_rule_ids` and `signers` ' +
        "with the signers in the host's order.",
    )
  }
  let contexts: ReturnType<typeof contextsOf>
  try {
    contexts = contextsOf(entry.invocation)
  } catch (error) {
    if (error instanceof StarlatchError) return denied(error.code, error.message)
    throw error
  }
  const { ruleIds } = proof
  const signers = proof.signatures.map(({ signer }) => signer)
  const claim = { snapshot, contexts, ruleIds, signers, ledger }
  const matches = matchRules(claim)
  if ('verdict' in matches) return matches

  const payload = signaturePayload(entry, snapshot.networkPassphrase)
  const digest = authDigest({ account: snapshot.address, payload, ruleIds })
  return judgeSignatures(snapshot, proof, digest) ?? enforcePolicies(claim, matches)
}
