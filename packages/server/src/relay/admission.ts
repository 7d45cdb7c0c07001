// Decides whether a signed call becomes a job, and takes its fee from the budgets.

import { encodeSignedCall, type SignedCall } from '@starlatch/client'
import {
  type Entry,
  entryFromXdr,
  fromScAddress,
  isDelegateEntry,
  isLimited,
  policyOfType,
  roleOf,
  StarlatchError,
} from '@starlatch/core'
import {
  assertFeeWithin,
  confirmingAbsence,
  feeOf,
  leastPrice,
  type Simulation,
  simulate,
} from '@starlatch/rpc'
import type { ServerContext } from '../context.ts'
import { paymentIn } from '../indexer/refusals.ts'
import { locked } from '../store/lock.ts'
import { type Budgets, charge, dayOf, LIMITED_SHARE } from './budgets.ts'
import { type Checked, mayBeLag } from './check.ts'
import { assertRoomFor } from './in-flight.ts'
import { busyMs, callOf, EXCLUSIVE, type Job, type JobStore, standsFor } from './jobs.ts'
import type { RelayerSettings } from './options.ts'
import { assertAccountsSponsored, assertEntriesUsed, createdCode } from './sponsorship.ts'

const MAX_UNFINISHED_PER_ACCOUNT = 200
const MAX_RACES = 50

export const entriesOf = ({ auth }: SignedCall): Entry[] =>
  auth.flatMap((entry) => entryFromXdr(entry) ?? [])

/** The account that a call is put down to. */
export const accountOf = (call: SignedCall): string | undefined =>
  entriesOf(call).find((entry) => !isDelegateEntry(entry))?.address

/**
 * Plain payments can be in flight together. Any other call may need more resources once an earlier
 * one has landed, as under the stock limit, whose entry grows with each payment.
 */
const needsToBeAlone = ({ isPlainCall, snapshots: [snapshot] }: Checked) =>
  !isPlainCall || Boolean(snapshot?.rules.some((rule) => policyOfType(rule, 'spendingLimit')))

function exclusivity({ func, auth }: SignedCall, account: string, checked: Checked): number {
  if (auth.length === 0) return EXCLUSIVE.no
  const isOnAccount =
    func.type === 'hostFunctionTypeInvokeContract' &&
    fromScAddress(func.invokeContract.contractAddress) === account
  if (isOnAccount) return EXCLUSIVE.first
  return needsToBeAlone(checked) ? EXCLUSIVE.yes : EXCLUSIVE.no
}

const busy = () =>
  new StarlatchError(
    'RATE_LIMITED',
    'This account has too many calls in flight. Wait for some to land.',
    { retryAfter: 5 },
  )

export function admission(
  { client, db, now }: ServerContext,
  settings: RelayerSettings,
  jobs: JobStore,
) {
  return async (
    id: string,
    call: SignedCall,
    checked: Checked,
    caller: string,
  ): Promise<{ job: Job; simulation: Simulation; isFirst: boolean }> => {
    const entries = entriesOf(call)
    assertAccountsSponsored(call.func, entries, checked.snapshots, settings)
    const simulation =
      checked.simulation ??
      (await confirmingAbsence(client, () => simulate(client, call), { isDoubtful: mayBeLag }))
    assertEntriesUsed(entries, simulation.data)
    const fee = feeOf(leastPrice(simulation.data))
    assertFeeWithin(fee, settings.maxFee)

    const account = accountOf(call) ?? `caller ${caller}`
    const own = (list: readonly Entry[]) => list.filter(({ address }) => address === account)
    const isCreation = createdCode(call.func, settings) !== undefined
    const snapshot = checked.snapshots.find(({ address }) => address === account)
    const isByGrant = snapshot?.rules.some((rule) => isLimited(roleOf(rule, snapshot)))
    const payment = paymentIn(client, entries, checked.snapshots)
    const budgets: Budgets = {
      day: dayOf(now()),
      spender: account,
      ...(isByGrant && { isByGrant }),
      ...(isCreation && { creator: caller }),
    }
    const job: Job = {
      ...{
        id,
        status: 'queued',
        version: 0,
        account,
        fee,
        attempts: 0,
        created_at: now(),
        busy_until: now() + busyMs(client),
      },
      ...{ channel: null, attempt: null, hash: null, code: null, reason: null },
      exclusive: exclusivity(call, account, checked),
      payment: payment ? JSON.stringify(payment) : null,
      call: JSON.stringify(encodeSignedCall(call)),
      budgets: JSON.stringify(budgets),
    }

    // The node cannot be asked inside a transaction. So if another instance takes a job of this
    // account meanwhile, the count is made again.
    for (let race = 0; race < MAX_RACES; race++) {
      const pending = (await jobs.unfinished(account)).filter((other) => other.id !== id)
      if (pending.length >= MAX_UNFINISHED_PER_ACCOUNT * (isByGrant ? LIMITED_SHARE : 1))
        throw busy()
      await assertRoomFor(
        client,
        pending.flatMap((other) => own(entriesOf(callOf(other)))),
        own(entries),
      )
      const stored = await locked(db, 'relay', async (transaction) => {
        const existing = await transaction
          .selectFrom('relay_jobs')
          .selectAll()
          .where('id', '=', id)
          .executeTakeFirst()
        if (existing && standsFor(existing, call)) return { job: existing, isFirst: false }
        const isNew = (other: Job) => !pending.some((counted) => counted.id === other.id)
        if (entries.length > 0 && (await jobs.unfinished(account, transaction)).some(isNew))
          return undefined
        await charge(transaction, budgets, { fee, accounts: 1 }, { ...settings, now: now() })
        const next = { ...job, version: (existing?.version ?? -1) + 1 }
        if (existing) await transaction.deleteFrom('relay_jobs').where('id', '=', id).execute()
        await transaction.insertInto('relay_jobs').values(next).execute()
        return { job: next, isFirst: true }
      })
      if (stored) return { ...stored, simulation }
    }
    throw busy()
  }
}
