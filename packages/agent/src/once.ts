// Makes a call at most once for each request id, also if the agent restarts in between.
import { call, type Intent, type SignOptions } from '@starlatch/client'
import { MAX_SIGNATURE_LEDGERS, StarlatchError, sha256, utf8ToBytes } from '@starlatch/core'
import { type Receipt, readSnapshot } from '@starlatch/rpc'
import type { Agent } from './agent.ts'

/** In each case the chain has one call with the id, so none is a reason to try again under another. */
export type Outcome =
  | { readonly status: 'sent'; readonly receipt: Receipt }
  /** It had been made before. Nothing was sent. */
  | { readonly status: 'repeated'; readonly receipt?: undefined }
  /** It was made meanwhile: by this call, whose answer was lost, or by another process. */
  | { readonly status: 'landed'; readonly receipt?: undefined }

/** The id becomes the entry's nonce, which the chain takes once and remembers for about a day. */
export async function callOnce(
  agent: Agent,
  requestId: string,
  intent: Intent & Omit<SignOptions, 'nonce' | 'validForLedgers'>,
): Promise<Outcome> {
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
  if (await isSpent()) return { status: 'repeated' }
  try {
    const receipt = await call(agent, { ...intent, nonce, validForLedgers: MAX_SIGNATURE_LEDGERS })
    return { status: 'sent', receipt }
  } catch (error) {
    if (error instanceof StarlatchError && (await isSpent().catch(() => false)))
      return { status: 'landed' }
    throw error
  }
}
