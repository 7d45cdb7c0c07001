import { formatAmount, read, sc } from '@starlatch/core'
import { fromNode, readContract } from '@starlatch/rpc'
import type { Account } from '../account.ts'
import { resolveToken, type Token, type TokenInput } from '../tokens.ts'

export interface Balance {
  readonly token: Token
  /** In the token's units, such as `'6.5'`. */
  readonly amount: string
  /** In its smallest unit. */
  readonly units: bigint
}

export async function getBalance(
  { client, address }: Pick<Account, 'client' | 'address'>,
  input: TokenInput,
): Promise<Balance> {
  const token = await resolveToken(client, input)
  const value = await readContract(client, {
    contract: token.address,
    method: 'balance',
    args: [sc.address(address)],
  })
  const units = fromNode(() => read.i128(value))
  return { token, amount: formatAmount(units, token.decimals), units }
}

/** The balance of each token that the client has a name for. */
export const getBalances = (account: Pick<Account, 'client' | 'address'>): Promise<Balance[]> =>
  Promise.all(account.client.tokens.map((token) => getBalance(account, token)))
