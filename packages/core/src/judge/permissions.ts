// Both permissions policies, step for step as `contracts/policies/permissions` and `permissions-v2` enforce them.
import type * as xdr from '@stellar/stellar-sdk/xdr'
import { permissionState, tallyAt } from '../account/allowance.ts'
import { batchFormOf } from '../account/entry/batch.ts'
import { type CallContext, contextLabel } from '../account/entry/call.ts'
import {
  MONEY_FUNCTIONS,
  POLICY_FUNCTIONS,
  POWERFUL_FUNCTIONS,
  WEB_AUTH_FUNCTION,
} from '../account/function-names.ts'
import type { Tally } from '../account/permissions.ts'
import { type Granted, isGone, type Policy, ruleLabel } from '../account/rule.ts'
import { money } from '../account/token-text.ts'
import { type ErrorCode, quote } from '../errors.ts'
import { foldCase } from '../values/domain.ts'
import { formatTime } from '../values/duration.ts'
import * as read from '../values/from-scval.ts'
import type { Enforcement } from './enforcement.ts'
import { overLimit } from './limit-refusal.ts'
import { type Denied, denied, type Unknown, unknown } from './verdict.ts'

const refusal = ({ rule }: Enforcement, code: ErrorCode, what: string) =>
  denied(code, `${ruleLabel(rule)} ${what}.`)

/** Returns the policy's new state, or why there is none. */
export function enforcePermissions(
  policy: Granted,
  enforcement: Enforcement,
): Policy | Denied | Unknown {
  const { context } = enforcement
  const notInForce = forceFault(policy, enforcement)
  if (notInForce) return notInForce
  if (context.type !== 'call')
    return refusal(enforcement, 'CALL_NOT_ALLOWED', 'may not create contracts')
  if (isManagement(policy, context, enforcement)) return notManagement(context, enforcement)
  if (isCounted(policy, context)) return countTransfer(policy, context, enforcement)
  const isSecond = policy.generation === 2
  return (isSecond ? batchOrCallFault : callFault)(policy, context, enforcement) ?? policy
}

/** Why the grant allows nothing in this ledger, if that is so. */
function forceFault(policy: Granted, enforcement: Enforcement): Denied | undefined {
  const { ledger } = enforcement
  const { startsAt, endsAt = Number.POSITIVE_INFINITY } = policy.permissions
  if (isGone(policy, ledger.sequence))
    return refusal(
      enforcement,
      'RULE_EXPIRED',
      'has ended, and the network no longer has its terms',
    )
  if (ledger.time < startsAt)
    return refusal(enforcement, 'RULE_NOT_STARTED', `starts at ${formatTime(startsAt)}`)
  if (ledger.time >= endsAt)
    return refusal(enforcement, 'RULE_EXPIRED', `ended at ${formatTime(endsAt)}`)
  if (policy.paused)
    return refusal(enforcement, 'RULE_PAUSED', 'is paused, until an admin resumes it')
  return undefined
}

const isManagement = (policy: Granted, { contract }: CallContext, { snapshot }: Enforcement) =>
  contract === snapshot.address || contract === policy.address

const isLimited = ({ permissions }: Granted, { contract }: CallContext) =>
  permissions.spend.some(({ token }) => token === contract)

const isCounted = (policy: Granted, call: CallContext) =>
  call.method === 'transfer' && isLimited(policy, call)

/** The second policy lets a grant use the batch contract, for calls that it could make one by one. */
function batchOrCallFault(
  policy: Granted,
  call: CallContext,
  enforcement: Enforcement,
): Denied | Unknown | undefined {
  const { address, contracts, references } = enforcement.snapshot
  const form = batchFormOf(call)
  if (form?.account !== address) return callFault(policy, call, enforcement)
  const kind = contracts[call.contract]
  if (kind === undefined || references?.includes(call.contract))
    return unknown(`The snapshot does not show whether ${call.contract} is the batch contract.`)
  if (kind !== 'batch') return callFault(policy, call, enforcement)

  if (policy.protectedContracts.includes(call.contract)) return notManagement(call, enforcement)
  for (const listed of form.calls) {
    const fault = listedCallFault(policy, listed, enforcement)
    if (fault) return fault
  }
  return undefined
}

function listedCallFault(
  policy: Granted,
  call: CallContext | undefined,
  enforcement: Enforcement,
): Denied | undefined {
  if (!call) return refusal(enforcement, 'CALL_NOT_ALLOWED', 'may batch nothing but calls')
  if (isManagement(policy, call, enforcement)) return notManagement(call, enforcement)
  if (!isCounted(policy, call)) return callFault(policy, call, enforcement)
  // It is counted as a node of its own, when the token asks for it.
  const payment = paymentIn(call, enforcement)
  return 'verdict' in payment ? payment : undefined
}

const notManagement = (call: CallContext, enforcement: Enforcement) =>
  refusal(
    enforcement,
    'ADMIN_REQUIRED',
    `can never manage the account or its policies, as ${contextLabel(call)} could`,
  )

function paymentIn(
  { args }: CallContext,
  enforcement: Enforcement,
): { readonly to: string; readonly amount: bigint } | Denied {
  const transfer = read.attempt(() => ({
    from: read.address(args[0]),
    to: read.address(args[1]),
    amount: read.i128(args[2]),
  }))
  const isOwn = transfer?.from === enforcement.snapshot.address
  if (isOwn && args.length === 3 && transfer.amount >= 0n) return transfer
  return refusal(
    enforcement,
    'POLICY_REFUSED',
    'allows a transfer only from this account, to an address, of an amount that is not negative',
  )
}

function countTransfer(
  policy: Granted,
  call: CallContext,
  enforcement: Enforcement,
): Policy | Denied {
  const { snapshot, ledger } = enforcement
  const payment = paymentIn(call, enforcement)
  if ('verdict' in payment) return payment
  const { to, amount } = payment
  const tallies = [...policy.tallies]
  for (const [i, allowance] of policy.permissions.spend.entries()) {
    const { token, maxPerCall = amount, period } = allowance
    if (token !== call.contract) continue
    if (allowance.to.length > 0 && !allowance.to.includes(to)) {
      return refusal(
        enforcement,
        'RECIPIENT_NOT_ALLOWED',
        `may not pay ${to}. It may pay ${allowance.to.join(', ')}`,
      )
    }
    if (amount > maxPerCall) {
      const [most, sent] = [maxPerCall, amount].map((units) => money(snapshot, token, units))
      return refusal(
        enforcement,
        'CALL_CAP_EXCEEDED',
        `may send at most ${most} in one payment; this sends ${sent}`,
      )
    }
    const { slot, amounts } = tallyAt(tallies[i] as Tally, period, ledger.time)
    const state = permissionState(allowance, { slot, amounts }, ledger.time)
    if (amount > state.left) return overLimit(state, amount, enforcement)
    tallies[i] = { slot, amounts: amounts.with(0, (amounts[0] ?? 0n) + amount) }
  }
  return { ...policy, tallies }
}

function callFault(
  policy: Granted,
  call: CallContext,
  enforcement: Enforcement,
): Denied | undefined {
  const { contract, method, args } = call
  const { anyCall, calls, login } = policy.permissions
  const isRule = (arg: xdr.ScVal) => read.field(arg, 'context_type') !== undefined
  if (
    policy.protectedContracts.includes(contract) ||
    POLICY_FUNCTIONS.includes(method) ||
    args.some(isRule)
  ) {
    return notManagement(call, enforcement)
  }
  if (isLimited(policy, call) || MONEY_FUNCTIONS.includes(method)) {
    const why =
      method === 'transfer'
        ? `has no allowance for token ${contract}`
        : `may move money only by "transfer", not by ${contextLabel(call)}`
    return refusal(enforcement, 'SPENDING_NOT_ALLOWED', why)
  }
  if (method === WEB_AUTH_FUNCTION) {
    const [account, domain] = ['account', 'home_domain'].map((name) =>
      read.attempt(() => read.binaryString(read.field(args[0], name))),
    )
    if (
      account === enforcement.snapshot.address &&
      domain !== undefined &&
      login.includes(foldCase(domain))
    )
      return undefined
    const allowed =
      login.length > 0 ? `only to ${login.map((listed) => quote(listed)).join(', ')}` : 'to no site'
    return refusal(
      enforcement,
      'LOGIN_NOT_ALLOWED',
      `may sign this account in ${allowed}, and this is for ${quote(domain ?? '')}`,
    )
  }
  const scopes = calls.filter((scope) => scope.contract === contract)
  if (scopes.some(({ functions }) => functions.includes(method))) return undefined
  const isOpen = anyCall || scopes.some(({ functions }) => functions.length === 0)
  if (isOpen && !POWERFUL_FUNCTIONS.includes(method)) return undefined
  if (policy.generation === 1 && enforcement.snapshot.contracts[contract] === 'batch') {
    return refusal(
      enforcement,
      'CALL_NOT_ALLOWED',
      'is under the first permissions policy, which does not know batches. Ask an admin to move the grant, with `moveGrant` or "starlatch session move"',
    )
  }
  return refusal(
    enforcement,
    'CALL_NOT_ALLOWED',
    `may not call ${contextLabel(call)}${isOpen ? ', unless its grant names that function' : ''}`,
  )
}
