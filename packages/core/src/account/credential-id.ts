// WebAuthn allows a credential id of 1,023 bytes, and an account has room for 191 beside the key.
// No verifier reads the id, so a longer one is stored as a mark and its hash.
import { concatBytes, equalBytes, sha256, utf8ToBytes } from '../values/bytes.ts'

export const MAX_CREDENTIAL_ID_BYTES = 1023
const MAX_STORED_BYTES = 191

/** Accounts' addresses follow from it, so it never changes. */
const MARK = 'starlatch:sha256'

/** What an account stores of a passkey's credential id: the id itself, if it fits. */
export const storedCredentialId = (id: Uint8Array): Uint8Array =>
  id.length <= MAX_STORED_BYTES ? id : concatBytes(utf8ToBytes(MARK), sha256(id))

/** Whether this stands for an id that did not fit. No authenticator knows a passkey by it. */
export const isHashedCredentialId = (stored: Uint8Array): boolean =>
  stored.length === MARK.length + 32 &&
  equalBytes(stored.subarray(0, MARK.length), utf8ToBytes(MARK))
