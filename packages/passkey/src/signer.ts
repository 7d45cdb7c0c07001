import { base64urlnopad } from '@scure/base'
import {
  assertionFault,
  encodeAssertion,
  P256_POINT_BYTES,
  type Signer,
  StarlatchError,
} from '@starlatch/core'
import { browserAuthenticator, ceremony, type PasskeyOptions } from './authenticator.ts'
import { assertionOf, invalid, joinKeyData } from './response.ts'

/** A signer that prompts. `keyData` is public, and is all there is to store. */
export interface Passkey extends Signer {
  readonly scheme: 'webauthn'
  /** In base64url. */
  readonly credentialId: string
}

/** Prompts for one passkey, or without `credentialId` for any of the site's. */
export function requestAssertion(
  challenge: Uint8Array,
  credentialId: string | undefined,
  options: PasskeyOptions,
) {
  const { rpId, authenticator = browserAuthenticator } = options
  return ceremony('get', () =>
    authenticator.get({
      challenge: base64urlnopad.encode(challenge),
      rpId,
      allowCredentials: credentialId ? [{ id: credentialId, type: 'public-key' }] : [],
      userVerification: 'required',
    }),
  )
}

/** The signer for a passkey whose key data you kept, or read from an account's rule. */
export function passkeySigner(options: PasskeyOptions & { readonly keyData: Uint8Array }): Passkey {
  if (!(options.keyData instanceof Uint8Array)) throw invalid('its key data must be a Uint8Array')
  const id = options.keyData.subarray(P256_POINT_BYTES)
  const keyData = joinKeyData(options.keyData.subarray(0, P256_POINT_BYTES), id)
  const credentialId = base64urlnopad.encode(id)
  return {
    scheme: 'webauthn',
    keyData,
    credentialId,
    async sign(digest) {
      if (!(digest instanceof Uint8Array) || digest.length !== 32) {
        throw new StarlatchError(
          'INVALID_INPUT',
          'A passkey signs a digest as a Uint8Array of 32 bytes, not as text.',
        )
      }
      const assertion = assertionOf(await requestAssertion(digest, credentialId, options))
      const fault = assertionFault(assertion, keyData, digest)
      if (fault) throw invalid(`the account would refuse its signature, since ${fault}`)
      return encodeAssertion(assertion)
    },
  }
}
