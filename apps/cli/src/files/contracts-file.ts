// The file that `starlatch deploy` writes.
import type { NamedContract } from '@starlatch/client'
import {
  assertNotNewer,
  type Contracts,
  parseAddress,
  quote,
  StarlatchError,
} from '@starlatch/core'
import { parseData, readData } from './read-data.ts'

/** Each contract of a deployment, with the name of its Wasm file. */
export const CONTRACT_FILES: Record<NamedContract, string> = {
  factory: 'factory',
  webauthnVerifier: 'webauthn-verifier',
  ed25519Verifier: 'ed25519-verifier',
  p256Verifier: 'p256-verifier',
  permissionsPolicy: 'permissions-policy',
  thresholdPolicy: 'threshold-policy',
  weightedThresholdPolicy: 'weighted-threshold-policy',
  spendingLimitPolicy: 'spending-limit-policy',
  webAuth: 'web-auth',
  permissionsPolicyV2: 'permissions-policy-v2',
  batch: 'batch',
}

const fault = (why: string) => new StarlatchError('INVALID_CONFIG', why)

const spelling = (name: string) => name.toLowerCase().replace(/[-_]/g, '')

/** The contracts in a list of their fields' or their files' names, in any case. `none` is the empty list. */
export function contractNamesIn(text: string, what: string): NamedContract[] {
  const known = Object.keys(CONTRACT_FILES) as NamedContract[]
  const given = text.split(/[\s,]+/).filter((name) => name !== '' && spelling(name) !== 'none')
  const stray = given.find((name) => !known.map(spelling).includes(spelling(name)))
  if (stray === undefined)
    return known.filter((name) => given.map(spelling).includes(spelling(name)))
  throw new StarlatchError(
    'INVALID_INPUT',
    `${what} takes ${known.join(', ')}; ${quote(stray)} is none of them.`,
  )
}

/** Whether `without` leaves a field out. The account's code is left out along with the factory. */
export const isLeftOut = (field: string, without: readonly string[]): boolean =>
  without.includes(field === 'accountWasmHash' ? 'factory' : field)

function textOf(value: unknown, field: string): string {
  if (typeof value === 'string' && value.trim() !== '') return value.trim()
  throw fault(`\`${field}\` in the contracts file must be text that is not empty.`)
}

/** What a contracts file says, less the fields that this release does not know. */
export interface ListedContracts {
  readonly contracts: Partial<Contracts>
  readonly networkPassphrase: string | undefined
}

/** From a file's data. With `network`, contracts on another are refused. */
export function contractsIn(data: Record<string, unknown>, network?: string): ListedContracts {
  assertNotNewer(data.version, { newest: 1, what: 'The contracts file', code: 'INVALID_CONFIG' })
  const networkPassphrase =
    data.networkPassphrase === undefined
      ? network
      : textOf(data.networkPassphrase, 'networkPassphrase')
  if (network && networkPassphrase !== network)
    throw fault(
      `The contracts are on network ${quote(networkPassphrase)}, not on ${quote(network)}.`,
    )
  const names = ['accountWasmHash', 'nativeToken', ...Object.keys(CONTRACT_FILES)]
  const table = data.contracts ?? data
  if (typeof table !== 'object' || Array.isArray(table))
    throw fault('`contracts` in the contracts file must hold each address under its name.')
  const listed = Object.entries(table).filter(([name]) => names.includes(name))
  if (listed.length === 0)
    throw fault('The contracts file names none. "starlatch deploy" writes such a file.')
  const contracts = listed.map(([name, value]) => [
    name,
    name === 'accountWasmHash' ? textOf(value, name).toLowerCase() : parseAddress(value, 'C', name),
  ])
  return { contracts: Object.fromEntries(contracts), networkPassphrase }
}

/** From a path, or from the JSON itself. With `network`, contracts on another are refused. */
export async function readContracts(
  source: string,
  network: string | undefined,
): Promise<ListedContracts> {
  const data = source.startsWith('{') ? parseData(source, 'The contracts') : await readData(source)
  return contractsIn(data, network)
}
