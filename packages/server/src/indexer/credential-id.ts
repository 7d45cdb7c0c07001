import { base64UrlText, storedCredentialId } from '@starlatch/core'

/** A credential id as the index has it from the chain, where a long one is stored by its hash. */
export function indexedId(credentialId: string): string {
  try {
    return base64UrlText.encode(storedCredentialId(base64UrlText.decode(credentialId)))
  } catch {
    // No key has such an id, so it finds nothing.
    return credentialId
  }
}
