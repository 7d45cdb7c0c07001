// A server's list of contracts is only a claim. A false verifier or policy would be a back door,
// so the code at each address is compared with the hashes that we know before it is relied on.
import {
  type CodeKind,
  type Contracts,
  knownCode,
  parseAddress,
  presets,
  type RuleSigner,
  type Scheme,
  type Signer,
  StarlatchError,
} from '@starlatch/core'
import { confirmingAbsence, instanceKey, instanceOf, perChain, readEntries } from '@starlatch/rpc'
import type { Client } from './client.ts'

const kinds = {
  factory: 'factory',
  webauthnVerifier: 'webauthn',
  ed25519Verifier: 'ed25519',
  p256Verifier: 'p256',
  permissionsPolicy: 'permissions',
  permissionsPolicyV2: 'permissionsV2',
  batch: 'batch',
  thresholdPolicy: 'threshold',
  weightedThresholdPolicy: 'weightedThreshold',
  spendingLimitPolicy: 'spendingLimit',
  webAuth: 'webAuth',
} satisfies Partial<Record<keyof Contracts, CodeKind>>

export type NamedContract = keyof typeof kinds

function configured(client: Client, name: keyof Contracts): string {
  const value = client.contracts[name]
  if (value === undefined)
    throw new StarlatchError(
      'INVALID_INPUT',
      `This needs \`contracts.${name}\` in the client's options.`,
    )
  return value
}

/** Where a contract is said to be. Nothing is known of its code. */
export const addressOf = (client: Client, name: NamedContract): string =>
  parseAddress(configured(client, name), 'C', `\`contracts.${name}\``)

/** None of these contracts can change its code, so each is looked at once. */
const provenKinds = perChain(() => new Map<string, CodeKind>())

const RESET_HINT =
  ' Testnet is reset from time to time, which removes all contracts. "starlatch deploy" puts them there.'

/** The address of one of the client's contracts, once the chain has shown the right code there. */
export async function trustedContract(client: Client, name: NamedContract): Promise<string> {
  const address = addressOf(client, name)
  if (provenKinds(client).get(address) === kinds[name]) return address
  await confirmingAbsence(client, async () => {
    const key = instanceKey(address)
    const instance = instanceOf((await readEntries(client, [key])).get(key))
    if (instance?.kind === kinds[name]) return
    const isTestnet = client.networkPassphrase === presets.testnet.networkPassphrase
    const fault = instance
      ? 'does not run the code that Starlatch expects there.'
      : `does not exist on this network.${isTestnet ? RESET_HINT : ''}`
    throw new StarlatchError('UNKNOWN_CODE', `\`contracts.${name}\`, ${address}, ${fault}`)
  })
  provenKinds(client).set(address, kinds[name])
  return address
}

export function trustedAccountCode(client: Client): string {
  const hash = configured(client, 'accountWasmHash').trim().toLowerCase()
  if (knownCode.get(hash) === 'account') return hash
  throw new StarlatchError(
    'UNKNOWN_CODE',
    '`contracts.accountWasmHash` is not account code that Starlatch knows.',
  )
}

const trustedVerifier = (client: Client, scheme: Scheme): Promise<string> =>
  trustedContract(client, `${scheme}Verifier`)

/** A key in the form in which an account lists it. */
export async function listedKey(
  client: Client,
  key: Pick<Signer, 'scheme' | 'keyData'>,
): Promise<RuleSigner> {
  return {
    type: 'external',
    verifier: await trustedVerifier(client, key.scheme),
    keyData: key.keyData,
  }
}
