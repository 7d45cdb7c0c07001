// Settings that are good, and have no effect because of another.
import type { Name, Settings } from './settings.ts'

const OF_THE_RELAYER: readonly Name[] = [
  'approve_module',
  'max_fee',
  'daily_budget',
  'daily_budget_per_account',
  'revocation_reserve',
  'revocation_reserve_per_account',
  'max_revocation_fee',
  'new_accounts_per_caller_per_day',
  'rent_budget',
  'channels',
]

const OF_THE_INDEX: readonly Name[] = ['index_tokens', 'index_accounts', 'index_from_ledger']

interface Parts {
  readonly hasSponsor: boolean
  /** What `signer_module` supplies. */
  readonly fromModule: { readonly signingKey?: unknown; readonly sponsorKey?: unknown }
}

/** A sentence for each. */
export function unreadSettings(settings: Settings, { hasSponsor, fromModule }: Parts): string[] {
  const cases: [applies: unknown, names: readonly Name[], why: string][] = [
    [!hasSponsor, OF_THE_RELAYER, 'there is no sponsor key'],
    [settings.index === false, OF_THE_INDEX, 'the index is off'],
    [!settings.x402, ['x402_network', 'x402_requests_per_minute'], 'x402 is off'],
    [
      settings.x402 && settings.rate_limit === false,
      ['x402_requests_per_minute'],
      'rate limits are off',
    ],
    [fromModule.signingKey, ['signing_key'], 'signer_module supplies that key'],
    [fromModule.sponsorKey, ['sponsor_key'], 'signer_module supplies that key'],
    [!settings.pkcs11_module, ['pkcs11_sessions'], 'there is no device'],
  ]
  return cases.flatMap(([applies, names, why]) =>
    names
      .filter((name) => applies && settings[name] !== undefined)
      .map((name) => `${name} is not read, since ${why}.`),
  )
}
