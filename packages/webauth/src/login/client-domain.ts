import { asEd25519Signer, parseAddress } from '@starlatch/core'
import { type Challenge, refuse } from '../challenge.ts'
import { fetchStellarToml, tomlField } from '../stellar-toml.ts'
import type { LoginOptions } from './options.ts'

/** A server may ignore a client domain. It may not choose which key signs for one. */
export async function assertOwnDomainKey(
  { clientDomain: named }: Challenge,
  { clientDomain, fetch }: LoginOptions,
): Promise<void> {
  if (!named || !clientDomain) return
  const { domain, account, signers = [] } = clientDomain
  const held = signers.map((key) => asEd25519Signer(key, "The client domain's signer").publicKey)
  const published = async () =>
    tomlField(await fetchStellarToml(domain, { fetch }), 'SIGNING_KEY', domain)
  const keys =
    held.length > 0
      ? held
      : [parseAddress(account ?? (await published()), 'G', "The client domain's key")]
  if (!keys.includes(named.account)) refuse(`it names ${named.account} as the client domain's key`)
}
