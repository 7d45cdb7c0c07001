import {
  type Call,
  callContext,
  callToHostFunction,
  StarlatchError,
  transferCall,
} from '@starlatch/core'
import { instructionsUsed, type Measured, measure, type Prices, simulate } from '@starlatch/rpc'
import type * as xdr from '@stellar/stellar-sdk/xdr'
import type { Account } from '../account.ts'
import { resolveToken } from '../tokens.ts'

/** Says what a call uses, without checking its authorization. */
export type Measure = (call: Call | xdr.HostFunction) => Promise<Measured>

/** What a transfer of nothing takes by itself. It was measured on the host. */
const EMPTY_TRANSFER_INSTRUCTIONS = 250_000

/**
 * A recording that never runs the account decodes all of its code, to make up for the `__check_auth`
 * that it skips. A real transaction does not. The cost shows in a call that does next to nothing else.
 */
async function recordingOverhead({ client, address }: Account): Promise<number> {
  const token = await resolveToken(client, 'XLM')
  const func = callToHostFunction(transferCall(token.address, address, address, 0n))
  try {
    const { data } = await simulate(client, { func })
    return Math.max(0, instructionsUsed(data) - EMPTY_TRANSFER_INSTRUCTIONS)
  } catch (error) {
    // A private network may lack XLM's contract. The estimate is then a little high.
    if (error instanceof StarlatchError && error.code === 'CALL_FAILED') return 0
    throw error
  }
}

/** Measures the parts of one transaction of the account. */
export function measurerFor(account: Account, prices: Prices): Measure {
  let overhead: Promise<number> | undefined
  return async (call) => {
    const func = 'method' in call ? callToHostFunction(call) : call
    const measured = await measure(account.client, prices, func)
    const runsAccount =
      func.type === 'hostFunctionTypeInvokeContract' &&
      callContext(func.invokeContract).contract === account.address
    if (runsAccount || !measured.needsAuth) return measured
    overhead ??= recordingOverhead(account)
    return { ...measured, instructions: Math.max(0, measured.instructions - (await overhead)) }
  }
}
