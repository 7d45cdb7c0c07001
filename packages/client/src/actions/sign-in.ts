import { type Login, type LoginOptions, login } from '@starlatch/webauth'
import type { Account } from '../account.ts'

/** Signs the account in to any SEP-45 server. */
export const signIn = (
  { client: { rpc, networkPassphrase, fetch }, address, signers }: Account,
  options: Pick<LoginOptions, 'homeDomain' | 'clientDomain' | 'authorization' | 'ruleId'>,
): Promise<Login> => login({ ...options, rpc, networkPassphrase, fetch, account: address, signers })
