import { pay } from '@starlatch/client'
import type { Command } from 'commander'
import { accountOf, command, type Options, print } from '../command.ts'

export const payCommand = (): Command =>
  command(
    'pay',
    'Pay from an account',
    'pay 6.5 XLM G… --account C… --key agent.key',
    'server',
    'account',
    'key',
  )
    .argument('<amount>')
    .argument('<token>', "a name such as XLM, or an asset contract's address")
    .argument('<to>')
    .action(async (amount: string, token: string, to: string, options: Options) => {
      const { hash, ledger } = await pay(await accountOf(options, { signing: true }), {
        amount,
        token,
        to,
      })
      print(options, { hash, ledger }, `Paid, in transaction ${hash}.`)
    })
