// From settings to the server's options, with every fault named at once.
import { namedTokens } from '@starlatch/client'
import {
  type Contracts,
  caip2Name,
  equalBytes,
  firstFew,
  parseAmount,
  presets,
  type Signer,
  StarlatchError,
} from '@starlatch/core'
import { httpRpc, networkOf, type Rpc } from '@starlatch/rpc'
import { indexScope, type Logger, type ServerOptions, sponsoredContractOf } from '@starlatch/server'
import { readContracts } from '../files/contracts-file.ts'
import { DEVICE_SETTINGS, deviceFaults, deviceKeys, usesDevice } from './device-keys.ts'
import { approveOf, signersOf } from './modules.ts'
import { readSettings } from './read-settings.ts'
import { fault, type Name, SECRETS, type Settings } from './settings.ts'
import { unreadSettings } from './unread-settings.ts'

const SPONSORING: readonly Name[] = [
  'sponsor_contracts',
  'sponsor_account_code',
  'new_accounts_per_day',
]

/** Loads the settings of a command that needs only some of them. It opens only the encrypted keys that it requires. */
export async function loadSettings(
  file: string | undefined,
  required: readonly Name[],
): Promise<Settings> {
  const { settings, given, faults, locks } = await readSettings(file, process.env, required)
  assertNoFaults([...faults, ...missing(required, given)], locks)
  return settings
}

const missing = (required: readonly Name[], given: ReadonlySet<Name>) =>
  required
    .filter((name) => !given.has(name))
    .map(
      (name) =>
        `${name} is missing. Set STARLATCH_${name.toUpperCase()}, or ${SECRETS.includes(name) ? `${name}_file` : 'put it'} in the file.`,
    )

/** The code is `KEY_LOCKED` if all of the faults are `locks`, which the right passphrase would mend. */
export function assertNoFaults(faults: readonly string[], locks: readonly string[] = []): void {
  if (faults.length === 0) return
  const count = faults.length === 1 ? 'a fault' : `${faults.length} faults`
  const lines = firstFew(faults)
    .map((line) => `\n  ${line}`)
    .join('')
  const code = faults.length === locks.length ? 'KEY_LOCKED' : 'INVALID_CONFIG'
  throw new StarlatchError(code, `The configuration has ${count}:${lines}`)
}

const NO_INDEX_OPTIONS = {
  indexTokens: undefined,
  indexAccounts: undefined,
  indexFromLedger: undefined,
}

const SAME_KEY = 'sponsor_key: It must not be the signing key.'

const areOneKey = (signingKey?: Signer, sponsorKey?: Signer) =>
  signingKey && sponsorKey && equalBytes(signingKey.keyData, sponsorKey.keyData)

/** A missing network is reported with the other faults, so any passphrase serves until then. */
const joinedRpc = (rpc: readonly Rpc[], network: string) =>
  networkOf({ rpc, networkPassphrase: network || 'none' }).rpc

export const chainOptions = ({
  rpc_url = [],
  allow_http_rpc,
  network = '',
  database = '',
  tokens,
  index_tokens,
  index_accounts,
  index_from_ledger,
}: Settings) => ({
  // One transport for all that the command does, so that they share what is known of the nodes.
  rpc: joinedRpc(
    rpc_url.map((url) => httpRpc(url, { allowHttp: allow_http_rpc, timeoutMs: 10_000 })),
    network,
  ),
  networkPassphrase: network,
  database,
  tokens,
  indexTokens: index_tokens,
  indexAccounts: index_accounts,
  indexFromLedger: index_from_ledger,
})

export async function contractsOf({ contracts, network }: Settings): Promise<Partial<Contracts>> {
  if (contracts === undefined)
    return (
      Object.values(presets).find(({ networkPassphrase }) => networkPassphrase === network)
        ?.contracts ?? {}
    )
  return (await readContracts(contracts, network)).contracts
}

function sponsoredOf({ sponsor_contracts: listed, network = '', tokens = {} }: Settings) {
  return listed === 'any'
    ? listed
    : listed?.map((text) => sponsoredContractOf(text, namedTokens(network, tokens)))
}

function rateLimitsOf({ rate_limit, x402_requests_per_minute: x402 }: Settings) {
  if (rate_limit === false) return false
  return x402 === undefined ? undefined : { x402 }
}

function assertReserveFits({ revocation_reserve = '0', daily_budget = '100' }: Settings): void {
  if (parseAmount(revocation_reserve, 7) > parseAmount(daily_budget, 7))
    throw fault('It is a part of daily_budget, so it cannot be larger.')
}

/** The settings, and the server's options with its keys opened. `logger` hears of a device's faults. */
export async function loadServerConfig(
  file: string | undefined,
  logger?: Logger,
): Promise<{ settings: Settings; options: ServerOptions; warnings: string[] }> {
  const { settings, given, faults, locks, unread } = await readSettings(file, process.env)
  async function part<T>(
    name: Name,
    load: (settings: Settings) => T | Promise<T>,
  ): Promise<T | undefined> {
    try {
      return await load(settings)
    } catch (error) {
      if (!(error instanceof StarlatchError)) throw error
      faults.push(`${name}: ${error.message}`)
      return undefined
    }
  }
  const contracts = (await part('contracts', contractsOf)) ?? {}
  const signers = await part('signer_module', signersOf)
  const approve = await part('approve_module', approveOf)
  const sponsored = await part('sponsor_contracts', sponsoredOf)
  await part('revocation_reserve', assertReserveFits)
  await part(
    'x402_network',
    ({ x402, network, x402_network }) => x402 && network && caip2Name(network, x402_network),
  )
  await part(
    'index_tokens',
    ({ network = '', tokens = {}, index_tokens }) =>
      index_tokens &&
      indexScope({ tokens: namedTokens(network, tokens) }, { indexTokens: index_tokens }),
  )
  await part('index_accounts', ({ index_accounts }) =>
    indexScope({ tokens: [] }, { indexAccounts: index_accounts }),
  )
  const chain = settings.rpc_url === undefined ? undefined : await part('rpc_url', chainOptions)
  const outside = {
    signingKey: signers?.signingKey ?? settings.signing_key,
    sponsorKey: signers?.sponsorKey ?? settings.sponsor_key,
  }
  const hasSigningKey = outside.signingKey || given.has('signing_key_label')
  const hasSponsorKey = outside.sponsorKey || given.has('sponsor_key_label')
  const needs = (condition: unknown, name: Name): Name[] => (condition ? [name] : [])
  const required = [
    ...(['url', 'rpc_url', 'network', 'database'] as const),
    ...needs(signers && !hasSigningKey, 'signing_key'),
    ...needs(
      signers && !hasSponsorKey && (settings.x402 || SPONSORING.some((name) => given.has(name))),
      'sponsor_key',
    ),
    ...needs(settings.wallet, 'public_rpc_url'),
    ...(usesDevice(settings) ? DEVICE_SETTINGS : []),
  ]
  faults.push(...missing(required, given), ...deviceFaults(given, signers ?? {}))
  if (settings.database === ':memory:')
    faults.push('database: A server must remember its jobs. Give a file or a postgres:// URL.')
  if (areOneKey(outside.signingKey, outside.sponsorKey)) faults.push(SAME_KEY)
  assertNoFaults(faults, locks)

  // Only now, so that settings which are wrong anyway cost no try of the PIN.
  const inDevice = await deviceKeys(settings, logger)
  const { signingKey = outside.signingKey, sponsorKey = outside.sponsorKey } = inDevice
  if (areOneKey(signingKey, sponsorKey)) assertNoFaults([SAME_KEY])

  const options = {
    ...(chain as ReturnType<typeof chainOptions>),
    // They are named among the warnings below, as the operator wrote them.
    ...(settings.index === false && NO_INDEX_OPTIONS),
    url: settings.url as string,
    signingKey: signingKey as Signer,
    contracts,
    tokenKeys: settings.token_keys,
    homeDomains: settings.home_domains,
    tokenLifetime: settings.token_lifetime,
    threshold: settings.threshold,
    publicRpcUrl: settings.public_rpc_url,
    trustedProxies: settings.trusted_proxies,
    rateLimits: rateLimitsOf(settings),
    maxInFlight: settings.max_in_flight,
    maxInFlightPerCaller: settings.max_in_flight_per_caller,
    auditedChecksPerHour: settings.audited_checks_per_hour,
    retention: {
      auditLog: settings.keep_audit_log,
      activity: settings.keep_activity,
      refusals: settings.keep_refusals,
    },
    operatorToken: settings.operator_token,
    x402: settings.x402 && { network: settings.x402_network },
    index: settings.index,
    webhooks: { allowPrivate: settings.allow_private_webhooks },
    relayer: sponsorKey && {
      sponsorKey,
      contracts: sponsored,
      accountCode: settings.sponsor_account_code,
      approve,
      maxFee: settings.max_fee,
      dailyBudget: settings.daily_budget,
      dailyBudgetPerAccount: settings.daily_budget_per_account,
      revocationReserve: settings.revocation_reserve,
      revocationReservePerAccount: settings.revocation_reserve_per_account,
      maxRevocationFee: settings.max_revocation_fee,
      rentBudget: settings.rent_budget,
      newAccountsPerDay: settings.new_accounts_per_day,
      newAccountsPerCallerPerDay: settings.new_accounts_per_caller_per_day,
      channels: settings.channels,
    },
  } satisfies ServerOptions
  const parts = { hasSponsor: Boolean(sponsorKey), fromModule: signers ?? {} }
  return { settings, options, warnings: [...unread, ...unreadSettings(settings, parts)] }
}
