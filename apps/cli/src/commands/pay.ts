import { estimateFee, type FeeEstimate, pay } from '@starlatch/client'
import { StarlatchError } from '@starlatch/core'
import type { Command } from 'commander'
import { accountOf, command, type Options, print } from '../command.ts'
import { nameTheFlag, unsafeOption } from '../unsafe-option.ts'

type PayOptions = Options & { readonly unsafe?: boolean; readonly dryRun?: boolean }

/** What a dry run prints. */
function estimateText({ fee, rent, payer }: FeeEstimate): string[] {
  const who = payer.type === 'sponsor' ? `the sponsor at ${payer.url}, if it agrees` : payer.address
  return [
    `Fee: about ${fee} XLM`,
    `Of that, rent: ${rent} XLM`,
    `Payer: ${who}`,
    'Nothing was sent.',
  ]
}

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
    .option('--dry-run', 'print the fee, the rent and who would pay, and send nothing')
    .addOption(unsafeOption())
    .action(async (amount: string, token: string, to: string, options: PayOptions) => {
      if (/^[a-z]/i.test(amount))
        throw new StarlatchError('INVALID_AMOUNT', 'The amount comes first: pay 6.5 XLM G…')
      const account = await accountOf(options, { paying: true })
      const payment = { amount, token, to, unsafe: options.unsafe }
      if (options.dryRun) {
        const estimate = await estimateFee(account, payment).catch(nameTheFlag)
        return print(options, estimate, estimateText(estimate))
      }
      const { hash, ledger } = await pay(account, payment).catch(nameTheFlag)
      print(options, { hash, ledger }, `Paid, in transaction ${hash}.`)
    })
