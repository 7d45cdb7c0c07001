import { pay } from '@starlatch/client'
import { StarlatchError } from '@starlatch/core'
import type { Command } from 'commander'
import { accountOf, command, type Options, print } from '../command.ts'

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
    .argument('<token>', "a name such as XLM, or an asset contract's address")
    .argument('<to>', 'a G…, M… or C… address')
    .action(async (amount: string, token: string, to: string, options: Options) => {
      if (/^[a-z]/i.test(amount))
        throw new StarlatchError('INVALID_AMOUNT', 'The amount comes first: pay 6.5 XLM G…')
      const { hash, ledger } = await pay(await accountOf(options, { signing: true }), {
        amount,
        token,
        to,
      })
      print(options, { hash, ledger }, `Paid, in transaction ${hash}.`)
    })
