import { type Client, findAccounts, type Grant, pairingLink, type Terms } from '@starlatch/client'
import { ed25519Signer, generateSecret, type KeyInput, poll, StarlatchError } from '@starlatch/core'

/** Makes a key, and a link for the owner to open in the wallet at `url`. Store the secret, and send only the link. */
export function requestPairing(
  url: string,
  terms: Terms & Pick<Grant, 'name'>,
): { secret: string; key: string; link: string } {
  const secret = generateSecret()
  const key = ed25519Signer(secret).publicKey
  return { secret, key, link: pairingLink(url, { ...terms, key }) }
}

const isPassing = (error: unknown): error is StarlatchError =>
  error instanceof StarlatchError &&
  (error.code.endsWith('_UNAVAILABLE') || error.code === 'RATE_LIMITED')

/**
 * Waits until an account lists the key, and returns its address. Anyone who has seen the link could
 * answer it, so have the owner confirm the address.
 */
export async function waitForPairing(
  client: Client,
  key: KeyInput,
  { timeoutMs = 600_000 } = {},
): Promise<string> {
  let outage: StarlatchError | undefined
  const found = await poll(async () => {
    try {
      const accounts = await findAccounts(client, key)
      outage = undefined
      return accounts.length > 0 ? accounts : undefined
    } catch (error) {
      if (!isPassing(error)) throw error
      outage = error
      return undefined
    }
  }, timeoutMs)
  if (!found)
    throw outage ?? new StarlatchError('RULE_NOT_FOUND', 'No account has approved the request yet.')
  if (found.length > 1)
    throw new StarlatchError(
      'INVALID_INPUT',
      `Several accounts list this key: ${found.join(', ')}. Ask the owner which is theirs.`,
    )
  return found[0] as string
}
