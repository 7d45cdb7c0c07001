import { WEB_AUTH_OPTIONS } from './auth/option-names.ts'
import type { RetentionOptions } from './ops/retention.ts'
import type { RelayerOptions } from './relay/options.ts'
import type { OptionNames } from './unread-options.ts'
import type { WebhookOptions } from './webhooks/deliver.ts'
import type { X402Options } from './x402/options.ts'

const RELAYER_OPTIONS: OptionNames<RelayerOptions> = {
  sponsorKey: true,
  contracts: true,
  accountCode: true,
  approve: true,
  approveTimeoutMs: true,
  maxFee: true,
  dailyBudget: true,
  dailyBudgetPerAccount: true,
  revocationReserve: true,
  revocationReservePerAccount: true,
  maxRevocationFee: true,
  rentBudget: true,
  newAccountsPerDay: true,
  newAccountsPerCallerPerDay: true,
  channels: true,
  timeoutMs: true,
}

/** All that `createServer` reads while its index is off. */
export const SERVER_OPTIONS = {
  ...WEB_AUTH_OPTIONS,
  contracts: true,
  tokens: true,
  publicRpcUrl: true,
  index: true,
  operatorToken: true,
  auditedChecksPerHour: true,
  relayer: RELAYER_OPTIONS,
  x402: { network: true } satisfies OptionNames<X402Options>,
  webhooks: { allowPrivate: true, retrySeconds: true } satisfies OptionNames<WebhookOptions>,
  retention: {
    auditLog: true,
    activity: true,
    refusals: true,
  } satisfies OptionNames<RetentionOptions>,
} as const

/** What it reads besides while its index is on. */
export const INDEX_OPTIONS = {
  indexTokens: true,
  indexAccounts: true,
  indexFromLedger: true,
} as const
