// What `pay` and `call_contract` share: each request that the model means is made once.
import type { Intent } from '@starlatch/client'
import { callToHostFunction, StarlatchError } from '@starlatch/core'
import type { Receipt } from '@starlatch/rpc'
import { scValToNative } from '@stellar/stellar-sdk/base'
import { type Agent, liveGrants } from '../agent.ts'
import { callOnce, wasMade } from '../once.ts'
import type { Caller } from './caller.ts'
import { requestLog } from './request-log.ts'
import { type Memory, unansweredCalls } from './unanswered.ts'

interface Sent {
  readonly repeated: boolean
  readonly hash?: string
  readonly untrustedResult?: unknown
  readonly note?: string
}

export const TAKEN_FOR_A_RETRY =
  'An equal request before this one got no result, so this one was taken for the same, and it was made once. If you mean a second one, ask with a new requestId.'

/** The call has been made, so a value that has no plain form must not fail it. */
function resultOf({ value }: Receipt): unknown {
  try {
    return (value && scValToNative(value)) ?? undefined
  } catch {
    return value?.toXdr('base64')
  }
}

async function make(agent: Agent, id: string, intent: Intent): Promise<Sent> {
  try {
    await liveGrants(agent)
  } catch (refusal) {
    // The grant may have ended since the call was made.
    if (await wasMade(agent, id).catch(() => false)) return { repeated: true }
    throw refusal
  }
  const { status, receipt } = await callOnce(agent, id, intent)
  return {
    repeated: status === 'repeated',
    ...(receipt && { hash: receipt.hash, untrustedResult: resultOf(receipt) }),
  }
}

const movedNothing = (error: unknown): error is StarlatchError =>
  error instanceof StarlatchError && error.code !== 'TRANSACTION_UNCONFIRMED'

/** The refusal of a retry says nothing of what the first try did. */
const afterDoubt = (error: unknown) =>
  movedNothing(error)
    ? new StarlatchError(
        'TRANSACTION_UNCONFIRMED',
        `An earlier try of this call got no result, and may still be made. This one sent nothing (${error.code}): ${error.message}`,
        { cause: error },
      )
    : error

/** A model whose client has left may have asked again by now, and have been answered. */
export function assertPresent(caller: Caller): void {
  if (caller.hasLeft())
    throw new StarlatchError('REVIEW_DECLINED', 'It was cancelled, and nothing was signed.')
}

/** What it remembers must outlive a connection, so it is made once for the process. */
export function sender(memory: Memory) {
  const requests = requestLog<Sent>()
  const claimFor = unansweredCalls(memory)

  return async (
    agent: Agent,
    intent: Intent,
    requestId: string | undefined,
    caller: Caller,
  ): Promise<Sent> => {
    assertPresent(caller)
    const request = callToHostFunction(intent).toXdr('base64')
    const claim = claimFor(agent, request, requestId, caller)
    const attempt = () =>
      make(agent, claim.id, intent).catch((error) =>
        Promise.reject(claim.isRetry ? afterDoubt(error) : error),
      )
    try {
      const sent = await requests(claim.id, request, attempt)
      caller.onResult = { delivered: claim.release, lost: claim.pass }
      const isGuess = requestId === undefined && claim.isRetry && sent.repeated
      return isGuess ? { ...sent, note: TAKEN_FOR_A_RETRY } : sent
    } catch (error) {
      if (movedNothing(error)) claim.release()
      else claim.pass()
      throw error
    }
  }
}
