import { StarlatchError } from '@starlatch/core'
import { type Network, nonceKey, readEntries } from '@starlatch/rpc'
import { entriesOf } from './admission.ts'
import type { Job } from './jobs.ts'
import { decodeSignedCall } from './signed-call.ts'

/**
 * For a job that did not succeed, and so spent no nonce itself. The chain checks a policy before the
 * nonce, so its cause for a call that has landed by another way can be a limit that the call used up.
 */
export async function spentElsewhere(
  network: Network,
  job: Job,
): Promise<StarlatchError | undefined> {
  const keys = entriesOf(decodeSignedCall(JSON.parse(job.call))).map(({ address, nonce }) =>
    nonceKey(address, nonce),
  )
  const found = await readEntries(network, keys)
  if (!keys.some((key) => found.get(key))) return undefined
  return new StarlatchError(
    'NONCE_USED',
    'Another transaction has used this signature meanwhile, so the call has probably been made. Look before you sign again.',
  )
}
