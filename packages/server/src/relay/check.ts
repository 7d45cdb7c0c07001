// The verdict on a signed call: the judge's where it can tell, and else the chain's, by simulation.
import { assertPayerAuthorizesNothing, type SignedCall } from '@starlatch/client'
import {
  type AccountSnapshot,
  callContext,
  type Entry,
  type ErrorCode,
  entryFromXdr,
  equalBytes,
  judgeEntries,
  type NamedNetwork,
  nextLedger,
  read,
  readSnapshotsFor,
  StarlatchError,
  simulate,
} from '@starlatch/core'
import * as z from 'zod'

export const checkResultSchema = z.object({
  verdict: z.enum(['allowed', 'denied']),
  by: z.enum(['judge', 'simulation']),
  code: z.string().describe('"OK", or the code of the refusal'),
  reason: z.string(),
})

export type CheckResult = { readonly by: 'judge' | 'simulation'; readonly reason: string } & (
  | { readonly verdict: 'allowed'; readonly code: 'OK' }
  | { readonly verdict: 'denied'; readonly code: ErrorCode }
)

/** `payers` are the relayer's own accounts. */
export async function checkCall(
  network: NamedNetwork,
  call: SignedCall,
  payers: readonly string[],
): Promise<CheckResult> {
  try {
    assertPayerAuthorizesNothing(call, payers)
  } catch (error) {
    return refusal(error, 'judge')
  }
  const entries = call.auth.flatMap((entry) => entryFromXdr(entry) ?? [])
  const [snapshots, ledger] = await Promise.all([
    readSnapshotsFor(network, entries),
    nextLedger(network),
  ])
  const { verdicts } = judgeEntries(snapshots, entries, ledger)
  const denied = verdicts.find((verdict) => verdict.verdict === 'denied')
  const allJudged = verdicts.length > 0 && verdicts.every(({ verdict }) => verdict === 'allowed')
  const allowed = { verdict: 'allowed', code: 'OK' } as const
  const judged: CheckResult | undefined = denied
    ? { ...denied, by: 'judge' }
    : allJudged
      ? {
          ...allowed,
          by: 'judge',
          reason: [...new Set(verdicts.map(({ reason }) => reason))].join(' '),
        }
      : undefined

  // With several entries, or an account that the call itself deploys, the state that an entry meets
  // is not the snapshot's. And good entries need not be all that a call asks for.
  const [entry] = entries.length === 1 ? entries : []
  const snapshot = snapshots[0]
  if (
    judged &&
    entry &&
    snapshot &&
    (denied ? snapshot.code !== 'missing' : isAllItNeeds(call, entry, snapshot))
  )
    return judged
  try {
    await simulate(network, call)
  } catch (error) {
    const refused = refusal(error, 'simulation')
    return denied && judged ? judged : refused
  }
  return (
    (!denied && judged) || {
      ...allowed,
      by: 'simulation',
      reason: 'The call succeeds in an enforcing simulation.',
    }
  )
}

function refusal(error: unknown, by: CheckResult['by']): CheckResult {
  if (!(error instanceof StarlatchError) || error.code === 'NODE_UNAVAILABLE') throw error
  return { verdict: 'denied', by, code: error.code, reason: error.message }
}

/** A Stellar asset's functions that need the authorization of their first argument, and no other. */
const SPENDING_METHODS = ['transfer', 'transfer_from', 'approve', 'burn', 'burn_from']
/** An account's functions that call out to no policy, which might ask for more. */
const OWN_METHODS = [
  'update_context_rule_name',
  'update_context_rule_valid_until',
  'remove_signer',
  'upgrade',
]

/** Whether the entry is for this very call, on code that is known to ask for nothing else. */
function isAllItNeeds({ func }: SignedCall, entry: Entry, snapshot: AccountSnapshot): boolean {
  const root = entry.invocation.function
  if (
    func.type !== 'hostFunctionTypeInvokeContract' ||
    root.type !== 'sorobanAuthorizedFunctionTypeContractFn'
  )
    return false
  if (!equalBytes(func.invokeContract.toXdr(), root.contractFn.toXdr())) return false
  const { contract, method, args } = callContext(root.contractFn)
  if (contract === entry.address) return OWN_METHODS.includes(method)
  return (
    snapshot.contracts[contract] === 'asset' &&
    SPENDING_METHODS.includes(method) &&
    read.attempt(() => read.address(args[0])) === entry.address
  )
}
