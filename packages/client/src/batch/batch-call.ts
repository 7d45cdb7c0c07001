// Turns a list of calls into one call on the batch contract.
import {
  BATCH_FUNCTION,
  batchArguments,
  type Call,
  type CallContext,
  callToInvocation,
  contextsOf,
} from '@starlatch/core'
import type { Account } from '../account.ts'
import { trustedContract } from '../contracts.ts'

/** The call that makes `calls` in order, with each of them as a sub-call that the account authorizes. */
export async function batchOf(
  { client, address }: Pick<Account, 'client' | 'address'>,
  calls: readonly Call[],
): Promise<Call> {
  const listed = calls.map((call) => contextsOf(callToInvocation(call))[0] as CallContext)
  return {
    contract: await trustedContract(client, 'batch'),
    method: BATCH_FUNCTION,
    args: batchArguments(address, listed),
    subCalls: calls,
  }
}
