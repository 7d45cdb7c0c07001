// Asks the operator's own code whether a call is for one of their users.
import type { SignedCall } from '@starlatch/client'
import {
  callContext,
  type Entry,
  innermost,
  isDelegateEntry,
  plainText,
  StarlatchError,
} from '@starlatch/core'
import { instanceKey, readEntries, within } from '@starlatch/rpc'
import type * as xdr from '@stellar/stellar-sdk/xdr'
import type { ServerContext } from '../context.ts'
import { pace } from '../http/pace.ts'
import type { ApprovalCall, ApprovalRequest } from './approval-request.ts'
import { createdAddress, deployedAt } from './creation.ts'
import type { RelayerSettings } from './options.ts'
import { refuse } from './sponsorship.ts'

type Callee = xdr.InvokeContractArgs | xdr.CreateContractArgs | xdr.CreateContractArgsV2

const calleesIn = (invocation: xdr.SorobanAuthorizedInvocation): Callee[] => [
  invocation.function.value,
  ...invocation.subInvocations.flatMap(calleesIn),
]

function callsOf(callee: Callee, passphrase: string, accounts: readonly string[]): ApprovalCall[] {
  if ('contractIdPreimage' in callee) {
    const args = 'constructorArgs' in callee ? callee.constructorArgs : []
    return [{ contract: deployedAt(callee, passphrase), method: '__constructor', args }]
  }
  const outer = callContext(callee)
  // What an account's `execute` calls is in no entry, since a direct caller needs none.
  const inner = accounts.includes(outer.contract) ? innermost(outer, outer.contract) : outer
  return [...new Set([outer, inner])].flatMap((call) =>
    call.type === 'call' ? { contract: call.contract, method: call.method, args: call.args } : [],
  )
}

function callsIn(
  { func }: SignedCall,
  entries: readonly Entry[],
  passphrase: string,
): ApprovalCall[] {
  if (func.type === 'hostFunctionTypeUploadContractWasm') return []
  const outermost = func.value.toXdr('base64')
  const authorized = entries.flatMap(({ invocation }) => {
    const callees = calleesIn(invocation)
    // An entry's root is mostly the outermost call again.
    return callees[0]?.toXdr('base64') === outermost ? callees.slice(1) : callees
  })
  const signers = entries.map(({ address }) => address)
  return [func.value, ...authorized].flatMap((callee) => callsOf(callee, passphrase, signers))
}

/** An error's message may repeat a header, so only its kind and its place are logged. */
function describeThrown(error: unknown): string {
  if (!(error instanceof Error)) return 'threw'
  const place = /^\s+(at .+)$/m.exec(error.stack ?? '')?.[1] ?? ''
  return plainText(`threw ${error.name} ${place}`.trim(), 300)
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

  async function assertNew(account: string): Promise<void> {
    const key = instanceKey(account)
    if ((await readEntries(client, [key])).get(key) === undefined) return
    throw new StarlatchError('CALL_FAILED', `${account} has been created already.`)
  }

  return async (
    call: SignedCall,
    allEntries: readonly Entry[],
    { fee, headers }: { fee: number; headers(): Record<string, string> },
  ): Promise<void> => {
    if (!approve) return
    // A delegate signs for another account, and is no user of its own.
    const entries = allEntries.filter((entry) => !isDelegateEntry(entry))
    const created = createdAddress(call.func, settings, client.networkPassphrase)
    const signers = entries.map(({ address }) => address)
    const accounts = [...new Set(created ? [created, ...signers] : signers)]
    // `accounts.every(isMine)` holds for an empty list, so anyone would pass.
    if (accounts.length === 0) throw refuse('calls that are for no account')
    // The factory also succeeds for an account that exists, and anyone can ask it in a user's name.
    if (created) await assertNew(created)

    const calls = callsIn(call, entries, client.networkPassphrase)
    const answer = await answerTo({ accounts, calls, fee: BigInt(fee), headers: headers() })
    if (answer === true) return
    if (answer !== false && warnings.take(answer, 1) === 0)
      logger.warn({ notice: 'approve' }, `A call was refused because \`approve\` ${answer}.`)
    throw refuse('this call: its operator has not approved it')
  }
}
