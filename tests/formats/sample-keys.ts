// The samples' keys come from public text, so they guard nothing and no sample has to hold one.
import { p256 } from '@noble/curves/nist.js'
import { concatBytes, ed25519Signer, sha256, utf8ToBytes } from '@starlatch/core'
import { passkeySigner } from '@starlatch/passkey'
import { StrKey } from '@stellar/stellar-sdk'

const seedOf = (role) => sha256(utf8ToBytes(`Starlatch format samples, public test key: ${role}`))
const base64url = (bytes) => Buffer.from(bytes).toString('base64url')

export const secretOf = (role) =>
  role === 'webhook'
    ? `whsec_${Buffer.from(seedOf(role)).toString('base64')}`
    : StrKey.encodeEd25519SecretSeed(seedOf(role))

export const keyOf = (role) => ed25519Signer(secretOf(role))

/** A sample has `{{role}}` where a secret belongs. */
export const withSecrets = (text) => text.replace(/\{\{(\w+)\}\}/g, (_, role) => secretOf(role))

const credentialId = seedOf('credential id')

export const authenticatorWith = (userHandle?) => ({
  async get({ challenge }) {
    const json = utf8ToBytes(
      JSON.stringify({ type: 'webauthn.get', challenge, origin: 'http://localhost' }),
    )
    const data = concatBytes(sha256(utf8ToBytes('localhost')), Uint8Array.of(0x05, 0, 0, 0, 0))
    const signed = concatBytes(data, sha256(json))
    return {
      rawId: base64url(credentialId),
      response: {
        authenticatorData: base64url(data),
        clientDataJSON: base64url(json),
        signature: base64url(p256.sign(signed, seedOf('passkey'), { format: 'der' })),
        userHandle,
      },
    }
  },
})

export const passkey = passkeySigner({
  keyData: concatBytes(p256.getPublicKey(seedOf('passkey'), false), credentialId),
  authenticator: authenticatorWith(),
})
