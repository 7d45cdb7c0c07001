// An authenticator silently replaces the passkey that has the same user handle, so each handle is
// random. A passkey that joins an existing account also carries its address, to find it by.
import { concatBytes, parseAddress, randomBytes } from '@starlatch/core'
import { StrKey } from '@stellar/stellar-sdk/base'

const RANDOM_BYTES = 24
const FORMAT_VERSION = 1

export function newUserHandle(account: string | undefined): Uint8Array {
  const id =
    account === undefined ? [] : [StrKey.decodeContract(parseAddress(account, 'C', 'The account'))]
  return concatBytes(Uint8Array.of(FORMAT_VERSION), randomBytes(RANDOM_BYTES), ...id)
}

export const accountIn = (handle: Uint8Array): string | undefined =>
  handle[0] === FORMAT_VERSION && handle.length === 1 + RANDOM_BYTES + 32
    ? StrKey.encodeContract(handle.subarray(-32))
    : undefined
