// A browser gives a passkey's public key once, at registration. Afterwards it can be computed
// from a signature, which narrows it to two keys, and two signatures leave one.
import { p256 } from '@noble/curves/nist.js'
import { assertionFault, equalBytes, randomBytes, sha256, signedBytes } from '@starlatch/core'
import type { PasskeyOptions } from './authenticator.ts'
import { assertionOf, credentialIdOf, invalid } from './response.ts'
import { type Passkey, passkeyOf, requestAssertion } from './signer.ts'
import { type Registration, registrationIn } from './user-handle.ts'

export interface Identified extends Registration {
  /** One of these is the passkey that the person chose. */
  readonly candidates: readonly Passkey[]
  /** Prompts once more, and returns the true one. */
  settle(): Promise<Passkey>
}

async function candidatesFrom(credentialId: string | undefined, options: PasskeyOptions) {
  const challenge = randomBytes(32)
  const response = await requestAssertion(challenge, credentialId, options)
  const assertion = assertionOf(response)
  const signature = p256.Signature.fromBytes(assertion.signature, 'compact')
  const hash = sha256(signedBytes(assertion))
  const candidates = [0, 1].map((bit) => {
    let point: Uint8Array
    try {
      point = signature.addRecoveryBit(bit).recoverPublicKey(hash).toBytes(false)
    } catch (cause) {
      throw invalid('no P-256 key can have made its signature', cause)
    }
    const fault = assertionFault(assertion, point, challenge)
    if (fault) throw invalid(`an account would refuse its signature, since ${fault}`)
    return passkeyOf(point, credentialIdOf(response), options)
  })
  return { candidates, userHandle: response.response.userHandle }
}

/** Lets the person choose any passkey of this site. It signs random bytes, which authorize nothing. */
export async function identifyPasskey(options: PasskeyOptions = {}): Promise<Identified> {
  const { candidates, userHandle } = await candidatesFrom(undefined, options)
  return {
    candidates,
    ...registrationIn(userHandle),
    async settle() {
      const again = await candidatesFrom(candidates[0]?.credentialId, options)
      const [found, ...others] = candidates.filter((one) =>
        again.candidates.some((other) => equalBytes(one.keyData, other.keyData)),
      )
      if (!found || others.length > 0)
        throw invalid('its two signatures are not from one P-256 key')
      return found
    },
  }
}
