// The account of the last visit, so that a reload needs no prompt. It is all public, and the chain is asked again.
import {
  assertNotNewer,
  formatKey,
  isHashedCredentialId,
  P256_POINT_BYTES,
  parseAddress,
  parseKey,
  type Signer,
} from '@starlatch/core'
import type { Network } from '@starlatch/rpc'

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

/** Key data holds only the hash of a long credential id. Without the id, each prompt would offer every passkey. */
const longIdOf = (signer: Signer) =>
  'credentialId' in signer && isHashedCredentialId(signer.keyData.subarray(P256_POINT_BYTES))
    ? signer.credentialId
    : undefined

export const remember = (network: Network, address: string, signer: Signer): void =>
  attempt(() =>
    localStorage.setItem(
      slot(network),
      JSON.stringify({
        version: FORMAT_VERSION,
        address,
        key: formatKey(signer),
        credentialId: longIdOf(signer),
      }),
    ),
  )

export const forget = (network: Network): void =>
  attempt(() => localStorage.removeItem(slot(network)))

/** A damaged record counts as none. One from a newer release is refused, and left as it is. */
export function recall(
  network: Network,
): { address: string; keyData: Uint8Array; credentialId?: string } | undefined {
  const record = attempt(() => JSON.parse(localStorage.getItem(slot(network)) ?? ''))
  assertNotNewer(record?.version, {
    newest: FORMAT_VERSION,
    what: 'The account that this browser remembers',
    code: 'DATA_UNREADABLE',
  })
  return attempt(() => {
    const key = parseKey(record.key)
    const credentialId = typeof record.credentialId === 'string' ? record.credentialId : undefined
    return record.version === FORMAT_VERSION && key.scheme === 'webauthn'
      ? {
          address: parseAddress(record.address, 'C', 'The account'),
          keyData: key.keyData,
          credentialId,
        }
      : undefined
  })
}
