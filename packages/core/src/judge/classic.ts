// How the host authenticates a `G…` account.
import { StrKey } from '@stellar/stellar-sdk/base'
import { keySignaturesOf } from '../account/entry/classic-signature.ts'
import { type Entry, signaturePayload } from '../account/entry/entry.ts'
import type { AccountSnapshot } from '../account/snapshot.ts'
import { compareBytes } from '../values/bytes.ts'
import { verifyEd25519 } from '../values/signatures.ts'
import { denied, type Verdict } from './verdict.ts'

const MAX_SIGNATURES = 20

export function judgeClassic(snapshot: AccountSnapshot, entry: Entry): Verdict {
  const { address, classic } = snapshot
  const signatures = keySignaturesOf(entry) ?? []
  const isOrdered = signatures
    .slice(1)
    .every(({ publicKey }, i) => compareBytes(signatures[i]?.publicKey ?? publicKey, publicKey) < 0)
  if (!classic || signatures.length === 0 || signatures.length > MAX_SIGNATURES || !isOrdered) {
    return denied(
      'AUTH_MALFORMED',
      `The entry for ${address} is unsigned, or is not a list of signatures in the order of their keys.`,
    )
  }
  const payload = signaturePayload(entry, snapshot.networkPassphrase)
  let total = 0
  for (const { publicKey, signature } of signatures) {
    if (!verifyEd25519(publicKey, payload, signature))
      return denied('SIGNATURE_INVALID', `A signature for ${address} is not valid.`)
    const weight = classic.weights.get(StrKey.encodeEd25519PublicKey(publicKey))
    if (!weight)
      return denied('SIGNER_NOT_IN_RULE', `A key signed that is not a signer of ${address}.`)
    total += weight
  }
  if (total < classic.threshold)
    return denied(
      'SIGNERS_MISSING',
      `The signatures weigh ${total}, and ${address} needs ${classic.threshold}.`,
    )
  return {
    verdict: 'allowed',
    reason: `The signers of ${address} allow it.`,
    rules: [],
    signers: [],
    after: snapshot,
  }
}
