import { pay } from '@starlatch/client'
import { StarlatchError } from '@starlatch/core'
import type { Command } from 'commander'
import { accountOf, command, type Options, print } from '../command.ts'
import { nameTheFlag, unsafeOption } from '../unsafe-option.ts'

type PayOptions = Options & { readonly unsafe?: boolean }

export const payCommand = (): Command =>
  command(
    'pay',
    'Pay from an account',
    'pay 6.5 XLM G… --account C… --key owner.key',
    'server',
    'account',
    'key',
  )
    .argument('<amount>', "in the token's units")
    .argument('<token>', "a name such as XLM, an asset's CODE:ISSUER, or its contract's address")
    .argument('<to>', 'a G…, M… or C… address')
    .addOption(unsafeOption())
    .action(async (amount: string, token: string, to: string, options: PayOptions) => {
      if (/^[a-z]/i.test(amount))
        throw new StarlatchError('INVALID_AMOUNT', 'The amount comes first: pay 6.5 XLM G…')
      const account = await accountOf(options, { paying: true })
      const payment = { amount, token, to, unsafe: options.unsafe }
      const { hash, ledger } = await pay(account, payment).catch(nameTheFlag)
      print(options, { hash, ledger }, `Paid, in transaction ${hash}.`)
    })
