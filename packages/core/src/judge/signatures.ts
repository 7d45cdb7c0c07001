import { assertionFault, decodeAssertion } from '../account/entry/assertion.ts'
import type { Proof } from '../account/entry/proof.ts'
import { isScheme, type Scheme } from '../account/signer.ts'
import type { AccountSnapshot } from '../account/snapshot.ts'
import { verifyEd25519, verifyP256 } from '../values/signatures.ts'
import { type Denied, denied, type Unknown, unknown } from './verdict.ts'

type Fault = (keyData: Uint8Array, digest: Uint8Array, signature: Uint8Array) => string | undefined

/** For each scheme, why its verifier contract would refuse a signature. */
const faults: Record<Scheme, Fault> = {
  ed25519: (keyData, digest, signature) =>
    verifyEd25519(keyData, digest, signature)
      ? undefined
      : 'this key did not make it for this entry',
  p256: (keyData, digest, signature) =>
    verifyP256(keyData, digest, signature) ? undefined : 'this key did not make it for this entry',
  webauthn(keyData, digest, signature) {
    const assertion = decodeAssertion(signature)
    return assertion ? assertionFault(assertion, keyData, digest) : 'it is not a passkey assertion'
  },
}

/** Returns `undefined` if every signature is good. A bad one outweighs one that cannot be checked. */
export function judgeSignatures(
  snapshot: Pick<AccountSnapshot, 'contracts' | 'networkPassphrase'>,
  proof: Proof,
  digest: Uint8Array,
  judgeDelegate: (address: string) => Denied | Unknown | undefined,
): Denied | Unknown | undefined {
  let doubt: Unknown | undefined
  for (const { signer, signature } of proof.signatures) {
    if (signer.type === 'delegated') {
      const verdict = judgeDelegate(signer.address)
      if (verdict?.verdict === 'denied') return verdict
      doubt ??= verdict
      continue
    }
    const scheme = snapshot.contracts[signer.verifier]
    if (!isScheme(scheme)) {
      doubt = unknown(`The code of verifier ${signer.verifier} is not known.`)
      continue
    }
    const fault = faults[scheme](signer.keyData, digest, signature)
    if (fault) {
      return denied(
        'SIGNATURE_INVALID',
        `A signature is not valid: ${fault}. The call or the rule ids may have changed after ` +
          `signing, or it was signed for another network than "${snapshot.networkPassphrase}".`,
      )
    }
  }
  return doubt
}
