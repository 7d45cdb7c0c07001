// Makes a call at most once for each request id, also if the agent restarts in between.
import { call, type Intent, isOfAnotherSender, type SignOptions } from '@starlatch/client'
import {
  MAX_SIGNATURE_LEDGERS,
  randomBytes,
  StarlatchError,
  sha256,
  utf8ToBytes,
} from '@starlatch/core'
import { oneAtATime, poll, type Receipt, readSnapshot } from '@starlatch/rpc'
import type { Agent } from './agent.ts'

/** In each case the chain has one call with the id, so none is a reason to try again under another. */
export type Outcome =
  | { readonly status: 'sent'; readonly receipt: Receipt }
  /** It had been made before. Nothing was sent. */
  | { readonly status: 'repeated'; readonly receipt?: undefined }
  /** It was made meanwhile: by this call, whose answer was lost, or by another process. */
  | { readonly status: 'landed'; readonly receipt?: undefined }

type OnceIntent = Intent & Omit<SignOptions, 'nonce' | 'validForLedgers'>

/** How long to wait for a call with the same id that another process has in flight. */
const RIVAL_WAIT_MS = 90_000

/** A signature's life is shortened by up to this many ledgers, which leaves it over 23 hours. */
const LIFE_SPREAD = 600

/** A call waits for this process's earlier ones under the same account and nonce. */
const inTurn = oneAtATime()

function nonceFor({ key }: Agent, requestId: string): bigint {
  const digest = sha256(utf8ToBytes(JSON.stringify(['Starlatch request id', key, requestId])))
  return new DataView(digest.buffer).getBigUint64(0) >> 2n
}

async function isNonceSpent({ client, address }: Agent, nonce: bigint): Promise<boolean> {
  const { nonces, ledger } = await readSnapshot(client, address, { ruleIds: [], nonces: [nonce] })
  return (nonces.get(nonce) ?? 0) > ledger
}

/** Whether the chain has a call with this id. */
export const wasMade = (agent: Agent, requestId: string): Promise<boolean> =>
  isNonceSpent(agent, nonceFor(agent, requestId))

/** The id becomes the entry's nonce, which the chain takes once and remembers for about a day. */
export async function callOnce(
  agent: Agent,
  requestId: string,
  intent: OnceIntent,
): Promise<Outcome> {
  if (typeof requestId !== 'string' || requestId.trim() === '') {
    throw new StarlatchError(
      'INVALID_INPUT',
      'A request id is text of your own that tells this call from every other, such as an order number.',
    )
  }
  const nonce = nonceFor(agent, requestId)
  return inTurn(`${agent.address} ${nonce}`, () => callUnder(agent, nonce, intent))
}

/**
 * Two processes would otherwise sign the very same bytes, and a node answers both with the one
 * transaction. With different bytes, the chain takes one and refuses the other. Should they
 * draw alike, the relayer still tells the second that it is one.
 */
const drawLife = () =>
  MAX_SIGNATURE_LEDGERS - (new DataView(randomBytes(4).buffer).getUint32(0) % LIFE_SPREAD)

async function callUnder(agent: Agent, nonce: bigint, intent: OnceIntent): Promise<Outcome> {
  const isSpent = () => isNonceSpent(agent, nonce)
  if (await isSpent()) return { status: 'repeated' }
  try {
    const receipt = await call(agent, { ...intent, nonce, validForLedgers: drawLife() })
    return isOfAnotherSender(receipt) ? { status: 'landed' } : { status: 'sent', receipt }
  } catch (error) {
    if (!(error instanceof StarlatchError)) throw error
    if (error.code !== 'NONCE_USED') {
      if (await isSpent().catch(() => false)) return { status: 'landed' }
      throw error
    }
    // The other call may be in flight still, or our node may not have seen it land.
    if (await poll(async () => (await isSpent()) || undefined, RIVAL_WAIT_MS))
      return { status: 'landed' }
    throw new StarlatchError(
      'TRANSACTION_UNCONFIRMED',
      'Another call with this id is in flight, and no ledger is known to hold it yet. Ask again with the same id.',
      { cause: error },
    )
  }
}
