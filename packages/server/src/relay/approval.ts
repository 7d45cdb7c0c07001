// Asks the operator's own code whether a call is for one of their users.
import type { SignedCall } from '@starlatch/client'
import { type Entry, isDelegateEntry, plainText, StarlatchError } from '@starlatch/core'
import { instanceKey, readEntries, within } from '@starlatch/rpc'
import type { ServerContext } from '../context.ts'
import { pace } from '../http/pace.ts'
import { callsIn, callsInEach } from './approval-calls.ts'
import type { ApprovalRequest } from './approval-request.ts'
import { batchOwner, callsOfBatch } from './batches.ts'
import { createdAddress } from './creation.ts'
import type { RelayerSettings } from './options.ts'
import { inBatch, refuse } from './sponsorship.ts'

/** An error's message may repeat a header, so only its kind and its place are logged. */
function describeThrown(error: unknown): string {
  if (!(error instanceof Error)) return 'threw'
  const place = /^\s+(at .+)$/m.exec(error.stack ?? '')?.[1] ?? ''
  return plainText(`threw ${error.name} ${place}`.trim(), 300)
}

interface Circumstances extends Pick<ApprovalRequest, 'x402'> {
  readonly fee: number
  headers(): Record<string, string>
}

const REPEAT_WARNING_MS = 60_000

/** Returns a function that throws unless the operator approves a call, or has no `approve`. */
export function approval({ client, logger, now }: ServerContext, settings: RelayerSettings) {
  const { approve, approveTimeoutMs } = settings
  const warnings = pace(REPEAT_WARNING_MS, now)

  /** Resolves to what went wrong, if it gave no answer that is `true` or `false`. */
  async function answerTo(request: ApprovalRequest): Promise<boolean | string> {
    try {
      const asked = (async () => [await approve?.(request)])()
      const answered = await within(approveTimeoutMs, asked)
      if (!answered) return `did not answer in ${approveTimeoutMs} ms`
      const [answer] = answered
      return typeof answer === 'boolean' ? answer : 'returned neither true nor false'
    } catch (error) {
      return describeThrown(error)
    }
  }

  async function assertApproves(request: ApprovalRequest): Promise<void> {
    const answer = await answerTo(request)
    if (answer === true) return
    if (answer !== false && warnings.take(answer, 1) === 0)
      logger.warn({ notice: 'approve' }, `A call was refused because \`approve\` ${answer}.`)
    const error = refuse('this call: its operator has not approved it')
    throw request.batch ? inBatch(error, request.batch.index) : error
  }

  async function assertNew(account: string): Promise<void> {
    const key = instanceKey(account)
    if ((await readEntries(client, [key])).get(key) === undefined) return
    throw new StarlatchError('CALL_FAILED', `${account} has been created already.`)
  }

  return async (
    call: SignedCall,
    allEntries: readonly Entry[],
    { fee, headers, x402 }: Circumstances,
  ): Promise<void> => {
    if (!approve) return
    // A delegate signs for another account, and is no user of its own.
    const entries = allEntries.filter((entry) => !isDelegateEntry(entry))
    const created = createdAddress(call.func, settings, client.networkPassphrase)
    const signers = entries.map(({ address }) => address)
    const first = created ?? batchOwner(call, entries)
    const accounts = [...new Set(first ? [first, ...signers] : signers)]
    // `accounts.every(isMine)` holds for an empty list, so anyone would pass.
    if (accounts.length === 0) throw refuse('calls that are for no account')
    // The factory also succeeds for an account that exists, and anyone can ask it in a user's name.
    if (created) await assertNew(created)

    const signing = { entries, passphrase: client.networkPassphrase }
    const common = { accounts, fee: BigInt(fee), headers: headers(), ...(x402 && { x402 }) }
    const listed = callsOfBatch(call, entries, settings)
    if (!listed) return assertApproves({ ...common, calls: callsIn(call, signing) })

    // A hook may look only at the first of `calls`. In one list, a batch could hide the rest behind it.
    const lists = callsInEach(listed, signing, settings)
    const whole = lists.flatMap((calls) => calls.slice(0, 1))
    const requests = lists.map((calls, index) => ({
      ...common,
      calls,
      batch: { index, calls: whole },
    }))
    // One goes ahead, so that a stranger's batch costs the operator one question.
    for (const some of [requests.slice(0, 1), requests.slice(1)])
      await Promise.all(some.map(assertApproves))
  }
}
