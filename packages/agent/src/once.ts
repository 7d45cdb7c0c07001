// Makes a call at most once for each request id, also if the agent restarts in between.
import {
  assertRequestId,
  call,
  type Intent,
  isNonceSpent,
  nonceFor,
  type Outcome,
  type SignOptions,
  sendOnce,
} from '@starlatch/client'
import { oneAtATime } from '@starlatch/rpc'
import type { Agent } from './agent.ts'

export type { Outcome }

type OnceIntent = Intent & Omit<SignOptions, 'nonce' | 'validForLedgers'>

/** A call waits for this process's earlier ones under the same account and nonce. */
const inTurn = oneAtATime()

/** Whether the chain has a call with this id. */
export const wasMade = (agent: Agent, requestId: string): Promise<boolean> =>
  isNonceSpent(agent, nonceFor(agent.key, requestId))

/** The id becomes the entry's nonce, which the chain takes once and remembers for about a day. */
export async function callOnce(
  agent: Agent,
  requestId: string,
  intent: OnceIntent,
): Promise<Outcome> {
  assertRequestId(requestId)
  const nonce = nonceFor(agent.key, requestId)
  const send = () => sendOnce(agent, nonce, (once) => call(agent, { ...intent, ...once }))
  return inTurn(`${agent.address} ${nonce}`, send)
}
