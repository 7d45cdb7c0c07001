// The permissions policy, step for step as `contracts/policies/permissions` enforces it.
import type * as xdr from '@stellar/stellar-sdk/xdr'
import { permissionState, tallyAt } from '../account/allowance.ts'
import { type CallContext, contextLabel } from '../account/entry/call.ts'
import {
  MONEY_FUNCTIONS,
  POLICY_FUNCTIONS,
  POWERFUL_FUNCTIONS,
  WEB_AUTH_FUNCTION,
} from '../account/function-names.ts'
import type { Tally } from '../account/permissions.ts'
import { type Policy, ruleLabel } from '../account/rule.ts'
import { money } from '../account/token-text.ts'
import { type ErrorCode, quote } from '../errors.ts'
import { foldCase } from '../values/domain.ts'
import { formatTime } from '../values/duration.ts'
import * as read from '../values/from-scval.ts'
import type { Enforcement } from './enforcement.ts'
import { overLimit } from './limit-refusal.ts'
import { type Denied, denied } from './verdict.ts'

type Granted = Policy & { type: 'permissions' }

const refusal = ({ rule }: Enforcement, code: ErrorCode, what: string) =>
  denied(code, `${ruleLabel(rule)} ${what}.`)

export function enforcePermissions(policy: Granted, enforcement: Enforcement): Policy | Denied {
  const { context, ledger, snapshot } = enforcement
  const { startsAt, endsAt = Number.POSITIVE_INFINITY, spend } = policy.permissions
  if (ledger.time < startsAt)
    return refusal(enforcement, 'RULE_NOT_STARTED', `starts at ${formatTime(startsAt)}`)
  if (ledger.time >= endsAt)
    return refusal(enforcement, 'RULE_EXPIRED', `ended at ${formatTime(endsAt)}`)
  if (context.type !== 'call')
    return refusal(enforcement, 'CALL_NOT_ALLOWED', 'may not create contracts')
  if (context.contract === snapshot.address || context.contract === policy.address)
    return notManagement(context, enforcement)
  const isLimited = spend.some(({ token }) => token === context.contract)
  if (isLimited && context.method === 'transfer') return countTransfer(policy, context, enforcement)
  return callFault(policy, context, isLimited, enforcement) ?? policy
}

const notManagement = (call: CallContext, enforcement: Enforcement) =>
  refusal(
    enforcement,
    'ADMIN_REQUIRED',
    `can never manage the account or its policies, as ${contextLabel(call)} could`,
  )

function countTransfer(
  policy: Granted,
  { contract, args }: CallContext,
  enforcement: Enforcement,
): Policy | Denied {
  const { snapshot, ledger } = enforcement
  const transfer = read.attempt(() => ({
    from: read.address(args[0]),
    to: read.address(args[1]),
    amount: read.i128(args[2]),
  }))
  if (
    !transfer ||
    args.length !== 3 ||
    transfer.from !== snapshot.address ||
    transfer.amount < 0n
  ) {
    return refusal(
      enforcement,
      'POLICY_REFUSED',
      'allows a transfer only from this account, to an address, of an amount that is not negative',
    )
  }
  const { to, amount } = transfer
  const tallies = [...policy.tallies]
  for (const [i, allowance] of policy.permissions.spend.entries()) {
    const { token, maxPerCall = amount, period } = allowance
    if (token !== contract) continue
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
  isLimited: boolean,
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
  if (isLimited || MONEY_FUNCTIONS.includes(method)) {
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
  return refusal(
    enforcement,
    'CALL_NOT_ALLOWED',
    `may not call ${contextLabel(call)}${isOpen ? ', unless its grant names that function' : ''}`,
  )
}
