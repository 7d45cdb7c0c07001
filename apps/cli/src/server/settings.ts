// Every setting of `starlatch serve`, and how its text is read.
import {
  ed25519Signer,
  parseAddress,
  parseAmount,
  parseDomain,
  parseDuration,
  parseUrl,
  quote,
  StarlatchError,
} from '@starlatch/core'
import { accountCodeOf, MAX_PKCS11_SESSIONS } from '@starlatch/server'
import { secretIn } from '../files/key-file.ts'
import { networkPassphraseOf, nodesIn, tokensOf } from '../network-text.ts'

export const fault = (why: string): StarlatchError => new StarlatchError('INVALID_CONFIG', why)

const text = (value: string) => value
const list =
  <T>(item: (value: string) => T) =>
  (value: string) =>
    value
      .split(/[\s,]+/)
      .filter(Boolean)
      .map(item)
const anyOr =
  <T>(item: (value: string) => T) =>
  (value: string) =>
    value.toLowerCase() === 'any' ? ('any' as const) : list(item)(value)
const key = (value: string) => ed25519Signer(secretIn(value, 'It'))

/** Keeps the text, once `check` has taken it. */
const checked = (check: (value: string) => unknown) => (value: string) => {
  check(value)
  return value
}
const xlm = checked((value) => parseAmount(value, 7))
const duration = checked((value) => parseDuration(value, 'It'))

/** A value that is not quoted in its fault. */
const secretLine = checked((value) => {
  if (value === '' || /\p{Cc}/u.test(value)) throw fault('It must be one line, and not empty.')
})

const oneOf =
  <const Word extends string>(...words: Word[]) =>
  (value: string) => {
    const word = words.find((one) => one === value.toLowerCase())
    if (word) return word
    throw fault(`It must be one of ${words.join(', ')}; ${quote(value)} is not.`)
  }

const flag = (value: string) =>
  ['true', 'yes', 'on', '1'].includes(
    oneOf('true', 'false', 'yes', 'no', 'on', 'off', '1', '0')(value),
  )

const whole = (least: number, most: number) => (value: string) => {
  if (/^\d{1,10}$/.test(value) && Number(value) >= least && Number(value) <= most)
    return Number(value)
  throw fault(`It must be a whole number from ${least} to ${most}; ${quote(value)} is not.`)
}

export const parsers = {
  url: (value: string) => parseUrl(value, 'It').href,
  rpc_url: (value: string) =>
    nodesIn(value).map(checked((url) => parseUrl(url, 'It', { allowHttp: true }))),
  network: networkPassphraseOf,
  database: text,
  contracts: text,
  // It comes before the keys, which it opens.
  key_passphrase: text,
  signing_key: key,
  sponsor_key: key,
  // Each is a secret, or the text of a key file.
  token_keys: (value: string) => (value.match(/\{[^{}]*\}|[^\s,]+/g) ?? []).map(key),
  signer_module: text,
  pkcs11_module: text,
  pkcs11_token: text,
  pkcs11_pin: secretLine,
  pkcs11_sessions: whole(1, MAX_PKCS11_SESSIONS),
  signing_key_label: text,
  sponsor_key_label: text,
  operator_token: checked((value) => {
    if (!/^\S{32,}$/.test(value)) throw fault('It needs at least 32 characters, and no spaces.')
  }),
  host: text,
  port: whole(0, 65_535),
  trusted_proxies: whole(0, 10),
  rate_limit: flag,
  max_in_flight: whole(1, 1e9),
  max_in_flight_per_caller: whole(1, 1e9),
  log_level: oneOf('info', 'warn', 'error'),
  home_domains: list((value) => parseDomain(value, 'Each', 59)),
  token_lifetime: duration,
  threshold: oneOf('low', 'medium', 'high'),
  tokens: tokensOf,
  public_rpc_url: (value: string) => parseUrl(value, 'It').href,
  allow_http_rpc: flag,
  wallet: flag,
  sponsor_contracts: anyOr(String),
  sponsor_account_code: anyOr(accountCodeOf),
  approve_module: text,
  max_fee: xlm,
  daily_budget: xlm,
  daily_budget_per_account: xlm,
  revocation_reserve: xlm,
  revocation_reserve_per_account: xlm,
  max_revocation_fee: xlm,
  rent_budget: xlm,
  new_accounts_per_day: whole(0, 1e9),
  new_accounts_per_caller_per_day: whole(0, 1e9),
  channels: whole(1, 100),
  x402: flag,
  x402_network: text,
  x402_requests_per_minute: whole(1, 1e9),
  index: flag,
  index_tokens: (value: string) => (value.toLowerCase() === 'none' ? [] : list(text)(value)),
  index_accounts: list((value) => parseAddress(value, 'C', 'Each')),
  index_from_ledger: whole(1, 2 ** 32),
  allow_private_webhooks: flag,
  audited_checks_per_hour: whole(0, 1e9),
  keep_audit_log: duration,
  keep_activity: duration,
  keep_refusals: duration,
}

export type Name = keyof typeof parsers

export type Settings = { [Setting in Name]?: ReturnType<(typeof parsers)[Setting]> }

/** These hold the text of key files, which may be encrypted. */
export const KEYS: readonly Name[] = ['signing_key', 'sponsor_key', 'token_keys']

/** These are refused in the configuration file, which tends to be shared. */
export const SECRETS: readonly string[] = [
  ...KEYS,
  'key_passphrase',
  'pkcs11_pin',
  'operator_token',
]

/** Each of these can also be read from the file that `<name>_file` names. */
export const FROM_FILES: readonly string[] = [...SECRETS, 'database', 'rpc_url']

/** In the configuration file these are relative to it. */
export const PATHS: readonly string[] = [
  'database',
  'contracts',
  'signer_module',
  'approve_module',
  'pkcs11_module',
]
