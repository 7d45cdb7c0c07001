// An authenticator silently replaces the passkey that has the same user handle, so each handle is
// random. A passkey that joins an existing account also carries its address, to find it by.
import { concatBytes, parseAddress, randomBytes } from '@starlatch/core'
import { StrKey } from '@stellar/stellar-sdk/base'
import { fromBase64Url } from './response.ts'

const RANDOM_BYTES = 24
const FORMAT_VERSION = 1

export function newUserHandle(account: string | undefined): Uint8Array {
  const id =
    account === undefined ? [] : [StrKey.decodeContract(parseAddress(account, 'C', 'The account'))]
  return concatBytes(Uint8Array.of(FORMAT_VERSION), randomBytes(RANDOM_BYTES), ...id)
}

/** What a passkey was registered for, as far as its user handle tells. */
export interface Registration {
  /** To own an account of its own, or to join another. */
  readonly purpose: 'first' | 'backup' | 'unknown'
  /** The account that a backup was made for. Only the chain can say if it is still its. */
  readonly account?: string
}

/** Authenticators also return no handle, `null`, an empty one, or one that they have encoded anew. */
export function registrationIn(text: string | null | undefined): Registration {
  let handle: Uint8Array
  try {
    handle = fromBase64Url(text ?? '')
  } catch {
    return { purpose: 'unknown' }
  }
  const rest = handle[0] === FORMAT_VERSION ? handle.length - 1 - RANDOM_BYTES : undefined
  if (rest === 32)
    return { purpose: 'backup', account: StrKey.encodeContract(handle.subarray(-32)) }
  return { purpose: rest === 0 ? 'first' : 'unknown' }
}
