import { audit, createAccount, getBalances, listRules } from '@starlatch/client'
import { fetchJson } from '@starlatch/core'
import type { Command } from 'commander'
import {
  accountOf,
  addressOf,
  clientOf,
  command,
  group,
  type Options,
  print,
  signerOf,
} from '../command.ts'
import { ruleLines } from '../rule-text.ts'

async function create(options: Options & { fund?: boolean }): Promise<void> {
  const signer = await signerOf(options)
  const { address, client } = await createAccount(await clientOf(options), { signer })
  if (options.fund)
    await fetchJson({
      url: `${client.url}/friendbot?addr=${address}`,
      unavailable: 'SERVER_UNAVAILABLE',
    })
  print(options, { address }, address)
}

async function show(options: Options): Promise<void> {
  const account = await accountOf(options)
  const [balances, rules] = await Promise.all([getBalances(account), listRules(account)])
  print(options, { address: account.address, balances, rules }, [
    account.address,
    ...balances.map(({ amount, token }) => `  ${amount} ${token.symbol}`),
    ...rules.flatMap((rule) => ['', ...ruleLines(rule)]),
  ])
}

async function auditAccount(options: Options): Promise<void> {
  const findings = await audit({ address: addressOf(options), client: await clientOf(options) })
  const lines = findings.map(({ severity, code, message }) => `${severity} ${code}: ${message}`)
  print(options, { findings }, lines.length > 0 ? lines : 'Nothing was found.')
  if (findings.some(({ severity }) => severity === 'danger')) process.exitCode = 1
}

export const accountCommand = (): Command =>
  group('account', 'Create, show and audit accounts', 'account create --key owner.key --fund', [
    command(
      'create',
      'Create the account that a key owns, and print its address',
      'account create --key owner.key --fund',
      'server',
      'key',
    )
      .option('--fund', 'get 10,000 XLM from the friendbot of "starlatch dev"')
      .action(create),
    command(
      'show',
      'Print balances and rules',
      'account show --account C…',
      'server',
      'account',
    ).action(show),
    command(
      'audit',
      'Report risky set-ups. It exits with 1 on a danger',
      'account audit --account C…',
      'server',
      'account',
    ).action(auditAccount),
  ])
