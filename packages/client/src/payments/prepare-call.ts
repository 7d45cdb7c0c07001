import { callToInvocation, contextsOf, type StarlatchError, type TokenUnit } from '@starlatch/core'
import { confirmingAbsence, isAbsence } from '@starlatch/rpc'
import type { Account } from '../account.ts'
import type { Intent } from '../intent.ts'
import { type Prepared, prepare, type SignOptions } from '../prepare.ts'
import { withCause } from './failed-transfer.ts'
import { recipientRefusals } from './recipient.ts'
import { type Transfer, transfersIn } from './transfers.ts'

/**
 * `prepare`, for a call that may move tokens. It refuses a recipient at which they would be lost,
 * and says why a transfer fails. `unit` is for messages about a token that the client has no name for.
 */
export async function prepareCall(
  account: Account,
  intent: Intent & SignOptions,
  unit?: TokenUnit,
): Promise<Prepared> {
  const listed = transfersIn(contextsOf(callToInvocation(intent)), account.address)
  // The recipient may have made their account or their trustline a moment ago.
  const isDoubtful = (refusal: StarlatchError) =>
    isAbsence(refusal) ||
    refusal.code === 'RECIPIENT_NOT_FOUND' ||
    (refusal.code === 'CALL_FAILED' && listed.length > 0)
  return confirmingAbsence(account.client, () => prepareOnce(account, intent, listed, unit), {
    isDoubtful,
  })
}

async function prepareOnce(
  account: Account,
  intent: Intent & SignOptions,
  listed: readonly Transfer[],
  unit: TokenUnit | undefined,
): Promise<Prepared> {
  const { client, address } = account
  const refusalsOf = async (transfers: readonly Transfer[]) =>
    intent.unsafe === true || transfers.length === 0 ? [] : recipientRefusals(client, transfers)
  // Together, so that the check adds no round trip. What `prepare` refuses is told first.
  const [preparing, checking] = await Promise.allSettled([
    prepare(account, intent),
    refusalsOf(listed),
  ])
  if (preparing.status === 'rejected') throw await withCause(client, preparing.reason, listed, unit)
  if (checking.status === 'rejected') throw checking.reason
  const prepared = preparing.value

  // `approve` can let in transfers that were not known beforehand.
  const unlisted = prepared.entries
    .flatMap(({ invocation }) => transfersIn(contextsOf(invocation), address))
    .filter(({ token, to }) => !listed.some((known) => known.token === token && known.to === to))
    .map((transfer) => ({ ...transfer, isDirect: false }))
  const [refusal] = [...checking.value, ...(await refusalsOf(unlisted))]
  if (!refusal) return prepared
  throw prepared.refusal?.code === 'SIGNER_NOT_IN_RULE' ? prepared.refusal : refusal
}
