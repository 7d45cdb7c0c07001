// A signer for one key in a device, which trusts no signature before it has checked it.
import {
  asEd25519Signer,
  bytesToHex,
  type Ed25519Signer,
  quote,
  StarlatchError,
  sha256,
  utf8ToBytes,
  verifyEd25519,
} from '@starlatch/core'
import type { Connection } from './connection.ts'
import type { Link } from './reconnecting.ts'

/** The hash of a sentence, so that its signature authorizes nothing and derives no key. */
const probe = () => sha256(utf8ToBytes('Starlatch device check, version 1'))

/** The key's public half, once the device has shown that it signs for it, and always alike. */
async function provenKey(connection: Connection, label: string): Promise<Uint8Array> {
  const publicKey = await connection.publicKey(label)
  const digest = probe()
  const signatures = await Promise.all([1, 2, 3].map(() => connection.sign(label, digest)))
  const unusable = (why: string) =>
    new StarlatchError('INVALID_KEY', `The key ${quote(label)} on the token ${why}`)
  // The operator would otherwise fund an address that nobody can sign for.
  if (!signatures.every((signature) => verifyEd25519(publicKey, digest, signature)))
    throw unusable('makes signatures that do not fit the public key beside it.')
  if (new Set(signatures.map(bytesToHex)).size > 1)
    throw unusable(
      'does not sign deterministically. Token and channel keys are derived from a signature, and would change at each start.',
    )
  return publicKey
}

/** Finds the key, and proves it. The signer is bound to that public key for good. */
export async function deviceSigner(link: Link, label: string): Promise<Ed25519Signer> {
  const keyData = await link.run((connection) => provenKey(connection, label))

  async function checkedSignature(connection: Connection, digest: Uint8Array) {
    const signature = await connection.sign(label, digest).catch((error: StarlatchError) => {
      // The key was good at the start. A token that has gone away can look like one without it.
      if (error.code !== 'INVALID_KEY') throw error
      throw new StarlatchError('SIGNER_UNAVAILABLE', error.message)
    })
    // The label may have gone to another key. And a faulty signature, beside a good one of the
    // same message, can give the private key away.
    if (verifyEd25519(keyData, digest, signature)) return signature
    throw new StarlatchError(
      'SIGNER_UNAVAILABLE',
      `A signature by the key ${quote(label)} does not fit the public key that it had at the start.`,
    )
  }

  async function sign(digest: Uint8Array): Promise<Uint8Array> {
    if (!(digest instanceof Uint8Array) || digest.length !== 32)
      throw new StarlatchError('INVALID_INPUT', 'A signer takes a digest of 32 bytes.')
    try {
      return await link.run((connection) => checkedSignature(connection, digest))
    } catch (cause) {
      // The server repeats this message to its caller, who should learn nothing of the device.
      throw new StarlatchError('SIGNER_UNAVAILABLE', "The key's device did not sign.", { cause })
    }
  }

  return asEd25519Signer({ scheme: 'ed25519', keyData, sign }, 'The key')
}
