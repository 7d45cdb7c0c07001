// Finds an Ed25519 key pair on a token by its label.
import type { Handle, PKCS11, Template } from 'pkcs11js'
import { Refusal } from './refusal.ts'

const CKA_CLASS = 0x0
const CKA_LABEL = 0x3
const CKA_KEY_TYPE = 0x100
const CKA_ID = 0x102
const CKA_SIGN = 0x108
const CKA_EC_POINT = 0x181
const CKA_ALWAYS_AUTHENTICATE = 0x202
const CKO_PUBLIC_KEY = 2
const CKO_PRIVATE_KEY = 3
const CKK_EC_EDWARDS = 0x40

/** The handle of a private key, and the 32 bytes of its public key. */
export interface KeyPair {
  readonly handle: Handle
  readonly publicKey: Buffer
}

/** A session that no other call is using. */
interface Place {
  readonly api: PKCS11
  readonly session: Handle
}

/** The first two matches, which tell none, one and several apart. */
function search({ api, session }: Place, template: Template): Handle[] {
  api.C_FindObjectsInit(session, template)
  try {
    // A module may give fewer than it is asked for, so they are asked for one by one.
    const first = api.C_FindObjects(session, 1)
    return first.length === 0 ? [] : [...first, ...api.C_FindObjects(session, 1)]
  } finally {
    api.C_FindObjectsFinal(session)
  }
}

const attributeOf = ({ api, session }: Place, object: Handle, type: number): Buffer =>
  api.C_GetAttributeValue(session, object, [{ type }])[0]?.value ?? Buffer.alloc(0)

function asksForPinEachTime(place: Place, key: Handle): boolean {
  try {
    return attributeOf(place, key, CKA_ALWAYS_AUTHENTICATE)[0] === 1
  } catch {
    // A module that lacks the feature does not know the attribute.
    return false
  }
}

const unusable = (label: string, why: string) =>
  new Refusal('INVALID_KEY', `The key "${label}" on the token ${why}`)

function privateKeyOf(place: Place, label: string): Handle {
  const named = [
    { type: CKA_CLASS, value: CKO_PRIVATE_KEY },
    { type: CKA_LABEL, value: label },
  ]
  const [key, another] = search(place, named)
  if (!key)
    throw new Refusal('INVALID_KEY', `The token has no private key with the label "${label}".`)
  if (another)
    throw new Refusal(
      'INVALID_KEY',
      `The token has several private keys with the label "${label}". Give each a label of its own.`,
    )
  if (search(place, [...named, { type: CKA_KEY_TYPE, value: CKK_EC_EDWARDS }]).length === 0)
    throw unusable(label, 'is not an Ed25519 key, the only kind that Stellar takes.')
  if (attributeOf(place, key, CKA_SIGN)[0] !== 1)
    throw unusable(label, 'is not allowed to sign: its CKA_SIGN is false.')
  if (asksForPinEachTime(place, key))
    throw unusable(label, 'asks for the PIN at each signature (CKA_ALWAYS_AUTHENTICATE).')
  return key
}

/** Tools give the two halves of a pair one label, one id, or both. */
function publicHalfOf(place: Place, label: string, privateKey: Handle): Handle {
  const id = attributeOf(place, privateKey, CKA_ID)
  const sameLabel = { type: CKA_LABEL, value: label }
  const sameId = { type: CKA_ID, value: id }
  const likenesses = id.length > 0 ? [[sameLabel, sameId], [sameId], [sameLabel]] : [[sameLabel]]
  for (const likeness of likenesses) {
    const [key, another] = search(place, [{ type: CKA_CLASS, value: CKO_PUBLIC_KEY }, ...likeness])
    if (key && !another) return key
  }
  throw unusable(label, 'needs exactly one public key beside it, with the same label or id.')
}

/** Whether the halves belong together is not known until a signature has been checked. */
export function findKeyPair(place: Place, label: string): KeyPair {
  const handle = privateKeyOf(place, label)
  const point = attributeOf(place, publicHalfOf(place, label, handle), CKA_EC_POINT)
  // Modules give the point either bare, or as a DER octet string.
  const isWrapped = point.length === 34 && point[0] === 0x04 && point[1] === 32
  const publicKey = isWrapped ? point.subarray(2) : point
  if (publicKey.length !== 32)
    throw unusable(label, 'is not an Ed25519 key: it is on another curve, such as Ed448.')
  return { handle, publicKey }
}
