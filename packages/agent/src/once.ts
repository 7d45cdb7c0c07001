// Makes a call at most once for each request id, also if the agent restarts in between.
import { call, type Intent, type SignOptions } from '@starlatch/client'
import {
  MAX_SIGNATURE_LEDGERS,
  type Receipt,
  readSnapshot,
  StarlatchError,
  sha256,
  utf8ToBytes,
} from '@starlatch/core'
import type { Agent } from './agent.ts'

/**
 * The id becomes the entry's nonce, which the chain takes once and remembers for about a day.
 * Resolves to `undefined` if a call with this id has been made already.
 */
export async function callOnce(
  agent: Agent,
  requestId: string,
  intent: Intent & SignOptions,
): Promise<Receipt | undefined> {
  if (typeof requestId !== 'string' || requestId.trim() === '') {
    throw new StarlatchError(
      'INVALID_INPUT',
      'A request id is text of your own that tells this call from every other, such as an order number.',
    )
  }
  const digest = sha256(utf8ToBytes(JSON.stringify(['Starlatch request id', agent.key, requestId])))
  const nonce = new DataView(digest.buffer).getBigUint64(0) >> 2n
  const isSpent = async () => {
    const { nonces, ledger } = await readSnapshot(agent.client, agent.address, {
      ruleIds: [],
      nonces: [nonce],
    })
    return (nonces.get(nonce) ?? 0) > ledger
  }
  if (await isSpent()) return undefined
  try {
    return await call(agent, { ...intent, nonce, validForLedgers: MAX_SIGNATURE_LEDGERS })
  } catch (error) {
    // Another process may have made it meanwhile, or the answer to this one was lost.
    if (error instanceof StarlatchError && (await isSpent().catch(() => false))) return undefined
    throw error
  }
}
