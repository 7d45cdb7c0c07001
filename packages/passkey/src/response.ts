// Reads what an authenticator returns, and converts it to the forms that the host verifies.
import { type CBORType, decodeCBOR, decodePartialCBOR } from '@levischuck/tiny-cbor'
import { p256 } from '@noble/curves/nist.js'
import type { AuthenticationResponseJSON, RegistrationResponseJSON } from '@simplewebauthn/browser'
import {
  type Assertion,
  authenticatorFlags,
  base64UrlText,
  compactSignature,
  concatBytes,
  equalBytes,
  MAX_CREDENTIAL_ID_BYTES,
  P256_POINT_BYTES,
  parseJson,
  quote,
  StarlatchError,
  sha256,
  storedCredentialId,
  utf8ToBytes,
} from '@starlatch/core'

export const invalid = (why: string, cause?: unknown): StarlatchError =>
  new StarlatchError('PASSKEY_INVALID', `The passkey cannot be used: ${why}.`, { cause })

function orInvalid<T>(why: string, read: () => T): T {
  try {
    return read()
  } catch (cause) {
    throw cause instanceof StarlatchError ? cause : invalid(why, cause)
  }
}

const asBase64Url = (base64: string) =>
  base64
    .replace(/={1,2}$/, '')
    .replaceAll('+', '-')
    .replaceAll('/', '_')

/** Native bridges and password managers also give padding, and plain base64. */
export function fromBase64Url(text: string, decode = base64UrlText.decode): Uint8Array {
  try {
    return decode(text)
  } catch {
    return orInvalid('its response is not base64url', () => decode(asBase64Url(text)))
  }
}

/** The id under which the browser returned a credential. Some bridges give only one of the two fields. */
export const credentialIdOf = ({ rawId, id }: { rawId?: string; id: string }): Uint8Array =>
  fromBase64Url(rawId || id)

function assertUserVerified(authenticatorData: Uint8Array): void {
  const { userPresent, userVerified } = authenticatorFlags(authenticatorData)
  if (!userPresent || !userVerified) {
    throw new StarlatchError(
      'PASSKEY_NOT_VERIFIED',
      'The passkey did not verify its user, and the account requires that. Use one that asks for a fingerprint, a face or a PIN.',
    )
  }
}

/** What a registration was asked for. Without `rpId`, the browser took the page's. */
interface Asked {
  readonly challenge: string
  readonly rpId: string | undefined
}

/**
 * The steps of WebAuthn Level 3, section 7.1, that decide whether the passkey will ever sign for an
 * account. Found only at its first signature, a fault would leave the account's money locked in.
 */
function assertAsAsked(clientData: Uint8Array, data: Uint8Array, asked: Asked): void {
  const { type, challenge } = (parseJson(clientData) ?? {}) as Record<string, unknown>
  if (type !== 'webauthn.create' || challenge !== asked.challenge)
    throw invalid('it answers another request than this registration')
  if (asked.rpId && !equalBytes(data.subarray(0, 32), sha256(utf8ToBytes(asked.rpId))))
    throw invalid(`it was made for another site than ${quote(asked.rpId)}`)
  const { backedUp, backupEligible } = authenticatorFlags(data)
  if (backedUp && !backupEligible) throw invalid('its backup flags contradict each other')
}

/**
 * The new credential's key and id. They come from the attestation object, which every browser
 * returns, and not from `getPublicKey()`, which some lack and some extensions break.
 */
export function newCredential(
  credential: RegistrationResponseJSON,
  asked: Asked,
): { point: Uint8Array; id: Uint8Array } {
  return orInvalid('its attestation cannot be read', () => {
    const { response } = credential
    const attestation = decodeCBOR(fromBase64Url(response.attestationObject)) as Map<
      string,
      CBORType
    >
    const data = (attestation.get('authData') as Uint8Array).slice()
    assertUserVerified(data)
    assertAsAsked(fromBase64Url(response.clientDataJSON), data, asked)
    if (!authenticatorFlags(data).hasCredential) throw invalid('it came without a key')
    // WebAuthn Level 3, section 6.5.1: 37 bytes, the AAGUID, the id's length, the id, the key.
    const idEnd = 55 + new DataView(data.buffer).getUint16(53)
    const [coseKey] = decodePartialCBOR(data, idEnd)
    const id = data.subarray(55, idEnd)
    // The account's address follows from the id, and a later prompt gives only the browser's.
    if ((credential.rawId || credential.id) && !equalBytes(id, credentialIdOf(credential)))
      throw invalid('the browser and the authenticator give it different ids')
    return { point: pointOf(coseKey as Map<number, CBORType>), id }
  })
}

/** RFC 9053: key type 2 is EC2, algorithm -7 is ES256, and curve 1 is P-256. */
function pointOf(key: Map<number, CBORType>): Uint8Array {
  if (key.get(1) !== 2 || key.get(3) !== -7 || key.get(-1) !== 1)
    throw invalid('its key is not a P-256 key')
  const [x, y] = [key.get(-2), key.get(-3)]
  const isCoordinate = (value: CBORType): value is Uint8Array =>
    value instanceof Uint8Array && value.length === 32
  if (!isCoordinate(x) || !isCoordinate(y))
    throw invalid('its key has coordinates of the wrong size')
  return concatBytes(Uint8Array.of(4), x, y)
}

/** A passkey's key data, as an account lists it. */
export function joinKeyData(point: Uint8Array, credentialId: Uint8Array): Uint8Array {
  if (point.length !== P256_POINT_BYTES || !p256.utils.isValidPublicKey(point, false)) {
    throw invalid('its key is not on the P-256 curve')
  }
  if (credentialId.length === 0 || credentialId.length > MAX_CREDENTIAL_ID_BYTES) {
    throw invalid(
      `its credential id has ${credentialId.length} bytes, and WebAuthn allows from 1 to ${MAX_CREDENTIAL_ID_BYTES}`,
    )
  }
  return concatBytes(point, storedCredentialId(credentialId))
}

export function assertionOf(credential: AuthenticationResponseJSON): Assertion {
  const response = credential?.response
  if (!response) throw invalid('the prompt ended without a signature')
  const { decodeScratch } = base64UrlText
  const authenticatorData = fromBase64Url(response.authenticatorData, decodeScratch)
  assertUserVerified(authenticatorData)
  const signature = compactSignature(fromBase64Url(response.signature, decodeScratch))
  if (!signature) throw invalid('its signature is not a P-256 signature')
  return {
    authenticatorData,
    clientData: fromBase64Url(response.clientDataJSON, decodeScratch),
    signature,
  }
}
