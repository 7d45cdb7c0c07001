import { formatAmount } from '@starlatch/core'
import type { Account } from '../account.ts'
import { balanceOf } from '../token-state.ts'
import { resolveToken, type Token, type TokenInput } from '../tokens.ts'

export interface Balance {
  readonly token: Token
  /** In the token's units, such as `'6.5'`. */
  readonly amount: string
  /** In its smallest unit. */
  readonly units: bigint
}

type Holder = Pick<Account, 'client' | 'address'>

async function balanceIn({ client, address }: Holder, token: Token): Promise<Balance> {
  const units = await balanceOf(client, token.address, address)
  return { token, amount: formatAmount(units, token.decimals), units }
}

/** The account's balance of one token. */
export const getBalance = async (account: Holder, input: TokenInput): Promise<Balance> =>
  balanceIn(account, await resolveToken(account.client, input))

/** The balance of each token that the client has a name for. All Stellar assets take one request. */
export const getBalances = (account: Holder): Promise<Balance[]> =>
  Promise.all(account.client.tokens.map((token) => balanceIn(account, token)))
