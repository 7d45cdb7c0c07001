// Who may see an account's refused payments. A signed-in wallet polls its activity, and to ask the chain
// each time whether its key still signs would multiply the server's calls by the open tabs.
import { ledgerIntervalMs } from '@starlatch/rpc'
import type { Access } from '../auth/access.ts'
import type { Context } from '../context.ts'
import type { Incoming } from '../http/route.ts'
import { IS_KEY_CHANGE } from './key-history.ts'

const TRUST_MS = 60_000
const MAX_REMEMBERED = 10_000

/** The chain's word on a token stands for a minute, or until the index sees the account's keys or grants change. */
export function insiderCheck({ client, db, now }: Context, access: Access) {
  const trustedUntil = new Map<string, number>()
  return async (request: Incoming, account: string): Promise<boolean> => {
    const header = request.header('authorization')
    if (header === undefined || ledgerIntervalMs(client) === 0)
      return access.isInsider(request, account)
    const change = await db
      .selectFrom('activity')
      .select('id')
      .where('account', '=', account)
      .where(IS_KEY_CHANGE)
      .orderBy('id', 'desc')
      .limit(1)
      .executeTakeFirst()
    const key = [account, change?.id, header].join()
    const checkChain = now() >= (trustedUntil.get(key) ?? 0)
    const isInsider = await access.isInsider(request, account, { checkChain })
    if (isInsider && checkChain) {
      if (trustedUntil.size >= MAX_REMEMBERED) trustedUntil.clear()
      trustedUntil.set(key, now() + TRUST_MS)
    }
    return isInsider
  }
}
