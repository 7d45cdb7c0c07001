import { audit, createAccount, getBalances, listRules } from '@starlatch/client'
import { StarlatchError } from '@starlatch/core'
import { fetchJson } from '@starlatch/rpc'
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
  if (options.fund) {
    const url = `${client.url ?? options.url}/friendbot?addr=${address}`
    await fetchJson({ url, unavailable: 'SERVER_UNAVAILABLE' }).catch((error: StarlatchError) => {
      const why =
        error.code === 'NOT_FOUND' ? 'Only "starlatch dev" has a friendbot.' : error.message
      throw new StarlatchError(error.code, `Account ${address} exists, but was not funded. ${why}`)
    })
  }
  print(options, { address }, address)
}

async function show(address: string | undefined, options: Options): Promise<void> {
  const account = await accountOf({ ...options, account: address ?? options.account })
  const [balances, rules] = await Promise.all([getBalances(account), listRules(account)])
  print(options, { address: account.address, balances, rules }, [
    account.address,
    ...balances.map(({ amount, token }) => `  ${amount} ${token.symbol}`),
    ...rules.flatMap((rule) => ['', ...ruleLines(rule)]),
  ])
}

async function auditAccount(given: string | undefined, options: Options): Promise<void> {
  const address = addressOf({ ...options, account: given ?? options.account })
  const findings = await audit({ address, client: await clientOf(options) })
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
    command('show', 'Print balances and rules', 'account show C…', 'server', 'account')
      .argument('[address]', 'in place of --account')
      .action(show),
    command(
      'audit',
      'Report risky set-ups. It exits with 1 on a danger',
      'account audit C…',
      'server',
      'account',
    )
      .argument('[address]', 'in place of --account')
      .action(auditAccount),
  ])
