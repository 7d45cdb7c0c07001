// The account of the last visit, so that a reload needs no prompt. It is all public, and the chain is asked again.
import { formatKey, type Network, parseAddress, parseKey, type Signer } from '@starlatch/core'

const FORMAT_VERSION = 1

const slot = ({ networkPassphrase }: Network) => `starlatch:account:${networkPassphrase}`

/** Storage throws where it is blocked or full, and is missing on a server. The account works without it. */
function attempt<T>(use: () => T): T | undefined {
  try {
    return use()
  } catch {
    return undefined
  }
}

export const remember = (network: Network, address: string, signer: Signer): void =>
  attempt(() =>
    localStorage.setItem(
      slot(network),
      JSON.stringify({ version: FORMAT_VERSION, address, key: formatKey(signer) }),
    ),
  )

export const forget = (network: Network): void =>
  attempt(() => localStorage.removeItem(slot(network)))

export const recall = (network: Network): { address: string; keyData: Uint8Array } | undefined =>
  attempt(() => {
    const { version, address, key: text } = JSON.parse(localStorage.getItem(slot(network)) ?? '')
    const key = parseKey(text)
    return version === FORMAT_VERSION && key.scheme === 'webauthn'
      ? { address: parseAddress(address, 'C', 'The account'), keyData: key.keyData }
      : undefined
  })
