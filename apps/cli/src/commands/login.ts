import { login } from '@starlatch/webauth'
import type { Command } from 'commander'
import { clientOf, command, homeDomainOf, type Options, print, signerOf } from '../command.ts'

export const loginCommand = (): Command =>
  command(
    'login',
    "Sign in to a site, and print the token. Without --account it is the key's own classic account",
    'login --account C… --key owner.key',
    'server',
    'account',
    'key',
  )
    .argument('[home-domain]', "such as shop.example; by default, the server's")
    .option('--memo <id>', 'for a shared classic account')
    .action(async (domain: string | undefined, options: Options & { memo?: string }) => {
      const signer = await signerOf(options)
      const client = await clientOf(options)
      const { rpc, networkPassphrase } = client
      const { account = signer.publicKey, memo } = options
      const result = await login({
        rpc,
        networkPassphrase,
        homeDomain: domain ?? homeDomainOf(client),
        account,
        memo,
        signers: [signer],
      })
      print(options, result, result.token)
    })
