// A signature is the one step that cannot be run without the key. These stand in for it.
import { type ContractKind, encodeAssertion, type Scheme } from '@starlatch/core'

/** What checking one signature takes, beyond starting its verifier. They were measured on the host. */
const VERIFYING_INSTRUCTIONS: Record<Scheme, number> = {
  ed25519: 430_000,
  p256: 3_020_000,
  webauthn: 3_400_000,
}

/** With an origin of usual length. Chrome sometimes adds 109 bytes, which cost 0.00005 XLM at most. */
const CLIENT_DATA_BYTES = 140
const AUTHENTICATOR_DATA_BYTES = 37
const SIGNATURE_BYTES = 64

/** A verifier that we do not know is taken for a passkey's, which is the dearest of ours. */
export const schemeOf = (kind: ContractKind | undefined): Scheme =>
  kind === 'ed25519' || kind === 'p256' ? kind : 'webauthn'

/** The instructions that checking a signature takes. */
export const verifyingInstructions = (scheme: Scheme): number => VERIFYING_INSTRUCTIONS[scheme]

/** Zeros, as many as a signature of the scheme has. */
export function blankSignature(scheme: Scheme): Uint8Array {
  const signature = new Uint8Array(SIGNATURE_BYTES)
  if (scheme !== 'webauthn') return signature
  return encodeAssertion({
    authenticatorData: new Uint8Array(AUTHENTICATOR_DATA_BYTES),
    clientData: new Uint8Array(CLIENT_DATA_BYTES),
    signature,
  })
}
