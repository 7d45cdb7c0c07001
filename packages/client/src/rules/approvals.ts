// A contract that holds a token approval can take the money with no authorization, so no policy sees it.

import { money, type Permissions, read, StarlatchError, sc } from '@starlatch/core'
import type { AccountState } from '@starlatch/rpc'
import { readContract } from '@starlatch/rpc'
import type { Account } from '../account.ts'
import { assetAllowance } from '../token-state.ts'

/** A contract that has no such function has approved nothing. */
async function simulatedAllowance(client: Account['client'], token: string, pair: string[]) {
  const call = { contract: token, method: 'allowance', args: pair.map(sc.address) }
  const value = await readContract(client, call).catch((error) => {
    if (!(error instanceof StarlatchError) || error.code !== 'CALL_FAILED') throw error
    return undefined
  })
  return read.attempt(() => read.i128(value)) ?? 0n
}

/** For each callable contract that could, a sentence. Only the grant's tokens and the named ones can be looked at. */
export async function standingApprovals(
  { client, address }: Pick<Account, 'client' | 'address'>,
  { spend, calls }: Permissions,
  { snapshot }: AccountState,
): Promise<string[]> {
  const tokens = new Set([
    ...spend.map(({ token }) => token),
    ...client.tokens.map((token) => token.address),
  ])
  const found = calls.flatMap(({ contract }) =>
    [...tokens].map(async (token) => {
      const mayBeAsset = (snapshot.contracts[token] ?? 'asset') === 'asset'
      const approval = { from: address, spender: contract }
      const stored = mayBeAsset ? await assetAllowance(client, token, approval) : undefined
      const amount = stored ?? (await simulatedAllowance(client, token, [address, contract]))
      return amount > 0n
        ? [
            `${contract} is approved to take ${money(snapshot, token, amount)} from the account, which no limit would count.`,
          ]
        : []
    }),
  )
  return (await Promise.all(found)).flat()
}
