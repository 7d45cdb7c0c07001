// Adds a link for the owner to a refusal that the owner could lift for one payment.

import { type ApprovalOptions, requestApproval } from '@starlatch/client'
import { StarlatchError } from '@starlatch/core'
import type { Agent } from './agent.ts'

const OVER_CAP = ['LIMIT_EXCEEDED', 'CALL_CAP_EXCEEDED']

/** `undefined` for any other refusal, and where no link can be made, since that must not hide the refusal. */
export async function approvalAfter(
  refusal: unknown,
  agent: Agent,
  wanted: Parameters<typeof requestApproval>[1],
  { walletUrl, requestId }: ApprovalOptions,
): Promise<Awaited<ReturnType<typeof requestApproval>> | undefined> {
  if (!(refusal instanceof StarlatchError) || !OVER_CAP.includes(refusal.code)) return undefined
  const options = { walletUrl: walletUrl || undefined, requestId }
  return requestApproval(agent, wanted, options).catch(() => undefined)
}
