import { type Activity, activityTypes, listActivity, signIn } from '@starlatch/client'
import { formatTime, plainText } from '@starlatch/core'
import { type Command, Option } from 'commander'
import { accountOf, command, homeDomainOf, type Options, print, wholeNumber } from '../command.ts'

interface ActivityOptions extends Options {
  readonly type?: Activity['type'][]
  readonly token?: string
  readonly rule?: number
  readonly limit: number
  readonly cursor?: string
  readonly refused?: boolean
}

function line({
  time,
  type,
  change,
  payments,
  amount,
  symbol,
  units,
  token,
  counterparty,
  ruleId,
  keys,
  code,
}: Activity): string {
  const money = units && (amount ? `${amount} ${symbol}` : `${units} base units of ${token}`)
  const party = counterparty && `${type === 'payment.received' ? 'from' : 'to'} ${counterparty}`
  const parts = [
    formatTime(Date.parse(time) / 1000),
    type,
    change,
    payments && `${payments} payments`,
    money,
    party,
    ruleId !== undefined && `rule ${ruleId}`,
    keys.join(' '),
    code,
  ]
  return plainText(parts.filter(Boolean).join('  '), 2000)
}

async function activity(options: ActivityOptions): Promise<void> {
  const { type: types, token, rule: ruleId, limit, cursor, refused } = options
  const account = await accountOf(options, { signing: refused })
  const loginToken = refused
    ? (await signIn(account, { homeDomain: homeDomainOf(account.client) })).token
    : undefined
  const page = await listActivity(account, { types, token, ruleId, limit, cursor, loginToken })
  print(
    options,
    page,
    page.items.length > 0
      ? [...page.items.map(line), ...(page.cursor ? [`For more, add --cursor ${page.cursor}`] : [])]
      : 'There is no activity.',
  )
}

export const activityCommand = (): Command =>
  command(
    'activity',
    "List an account's activity, the newest first",
    'activity --account C… --type payment.made',
    'server',
    'account',
    'key',
  )
    .addOption(new Option('--type <types...>', 'only these').choices(activityTypes))
    .option('--token <token>', "only this token's")
    .option('--rule <id>', "only this rule's", wholeNumber())
    .option('--limit <count>', 'how many', wholeNumber(200, 1), 50)
    .option('--cursor <cursor>', 'go on from an earlier page')
    .option('--refused', 'sign in with --key, to see the payments that the server refused too')
    .action(activity)
