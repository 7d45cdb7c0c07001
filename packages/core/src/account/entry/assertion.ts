// A passkey's assertion in the form that the WebAuthn verifier contract takes, and its checks.
import * as xdr from '@stellar/stellar-sdk/xdr'
import { base64UrlText } from '../../values/base64.ts'
import { scratchBytes, sha256 } from '../../values/bytes.ts'
import * as read from '../../values/from-scval.ts'
import { verifyP256 } from '../../values/signatures.ts'
import * as sc from '../../values/to-scval.ts'
import { readXdr } from '../../values/xdr.ts'

export interface Assertion {
  readonly authenticatorData: Uint8Array
  readonly clientData: Uint8Array
  /** 64 bytes: R, then a low S. */
  readonly signature: Uint8Array
}

/** A passkey's key data is this many bytes of uncompressed point, then the credential id. */
export const P256_POINT_BYTES = 65

const MAX_CLIENT_DATA_BYTES = 1024
const MIN_AUTHENTICATOR_DATA_BYTES = 37

const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true })

/** A JSON string of printable ASCII, with no escape. */
const PLAIN = '"[ !#-[\\]-~]*"'
const OTHER_MEMBER = `,(?!"type"|"challenge")${PLAIN}:(?:${PLAIN}|true|false)`
/**
 * Browsers put the type and the challenge first (WebAuthn Level 3, section 5.8.1.1). What matches is
 * JSON and has each of them once, so it need not be taken apart. The group is the challenge.
 */
const AS_BROWSERS_WRITE = new RegExp(
  `^\\{"type":"webauthn\\.get","challenge":"([\\w-]+)"(?:${OTHER_MEMBER})*\\}$`,
)

/** The flags in byte 32 of authenticator data (WebAuthn Level 3, section 6.1). */
export const authenticatorFlags = (authenticatorData: Uint8Array) => {
  const flags = authenticatorData[32] ?? 0
  return {
    userPresent: (flags & 0x01) !== 0,
    userVerified: (flags & 0x04) !== 0,
    backupEligible: (flags & 0x08) !== 0,
    backedUp: (flags & 0x10) !== 0,
    hasCredential: (flags & 0x40) !== 0,
  }
}

export const encodeAssertion = (assertion: Assertion): Uint8Array =>
  sc
    .struct({
      authenticator_data: sc.bytes(assertion.authenticatorData),
      client_data: sc.bytes(assertion.clientData),
      signature: sc.bytes(assertion.signature),
    })
    .toXdr()

export const decodeAssertion = (bytes: Uint8Array): Assertion | undefined =>
  read.attempt(() => {
    const fields = read.struct(readXdr(xdr.ScVal, bytes, 'The assertion'))
    return {
      authenticatorData: read.bytes(fields.authenticator_data),
      clientData: read.bytes(fields.client_data),
      signature: read.bytes(fields.signature),
    }
  })

/** The bytes that the authenticator signed. */
export function signedBytes({ authenticatorData, clientData }: Assertion): Uint8Array {
  const hash = sha256(clientData)
  const bytes = scratchBytes(authenticatorData.length + hash.length)
  bytes.set(authenticatorData)
  bytes.set(hash, authenticatorData.length)
  return bytes
}

/**
 * Says why the verifier contract would refuse an assertion, or returns `undefined`. Like the
 * contract, it checks neither the origin nor the RP ID: the browser binds a passkey to those.
 */
export function assertionFault(
  assertion: Assertion,
  keyData: Uint8Array,
  digest: Uint8Array,
): string | undefined {
  const { authenticatorData, clientData, signature } = assertion
  if (clientData.length > MAX_CLIENT_DATA_BYTES) {
    return `its client data is longer than ${MAX_CLIENT_DATA_BYTES} bytes`
  }
  const fault = clientDataFault(clientData, base64UrlText.encode(digest))
  if (fault) return fault

  if (authenticatorData.length < MIN_AUTHENTICATOR_DATA_BYTES)
    return 'its authenticator data is cut short'
  const flags = authenticatorFlags(authenticatorData)
  if (!flags.userPresent) return 'the user was not present'
  if (!flags.userVerified) return 'the user was not verified'
  if (flags.backedUp && !flags.backupEligible) return 'its backup flags contradict each other'

  const point = keyData.subarray(0, P256_POINT_BYTES)
  return verifyP256(point, signedBytes(assertion), signature)
    ? undefined
    : 'this key did not make it'
}

function clientDataFault(clientData: Uint8Array, challenge: string): string | undefined {
  const text = orUndefined(() => strictUtf8.decode(clientData))
  if (text !== undefined && AS_BROWSERS_WRITE.exec(text)?.[1] === challenge) return undefined
  if (text === undefined || orUndefined(() => JSON.parse(text)) === undefined)
    return 'its client data is not JSON'
  const members = rawMembers(text)
  const only = (name: string) =>
    members
      .filter(([key]) => key === `"${name}"`)
      .map(([, value]) => value)
      .join()
  if (only('type') !== '"webauthn.get"') return 'its client data is not of type "webauthn.get"'
  return only('challenge') === `"${challenge}"` ? undefined : 'it signs something else'
}

function orUndefined<T>(parse: () => T): T | undefined {
  try {
    return parse()
  } catch {
    return undefined
  }
}

/**
 * The top-level keys of a JSON object, each with the token that follows it, as written. The
 * contract does not decode escapes and refuses a repeated key; `JSON.parse` would hide both.
 */
function rawMembers(json: string): [string, string][] {
  const tokens = json.match(/"(?:[^"\\]|\\.)*"|[{}[\]:,]/gs) ?? []
  const members: [string, string][] = []
  let depth = 0
  for (const [i, token] of tokens.entries()) {
    if (token === '{' || token === '[') depth++
    else if (token === '}' || token === ']') depth--
    else if (token === ':' && depth === 1) members.push([tokens[i - 1] ?? '', tokens[i + 1] ?? ''])
  }
  return members
}
