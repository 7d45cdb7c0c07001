// A refused payment is on no ledger, so the relayer reports it.
import type { Activity, Client } from '@starlatch/client'
import {
  type AccountSnapshot,
  authDigest,
  batchedCalls,
  bytesToHex,
  contextsOf,
  digestFormOf,
  type Entry,
  formatSigner,
  freshnessFault,
  isDelegateEntry,
  isLoadable,
  judgeSignatures,
  lastEventId,
  proofFromScVal,
  type StarlatchError,
  signaturePayload,
  signerId,
  sum,
  unknown,
} from '@starlatch/core'
import type { Context } from '../context.ts'
import { transferOf } from '../relay/in-flight.ts'
import { lock } from '../store/lock.ts'
import type { Database } from '../store/schema.ts'
import { dropDeliveries } from '../webhooks/outbox.ts'
import { addActivity, IS_REFUSAL } from './activity.ts'
import { amountFields } from './amounts.ts'

/**
 * Anyone can cause the first of these, by sending again what an account has signed, or by sending it
 * with another call or other x402 terms. With the last, the payment may have been made.
 */
const NO_REFUSALS = [
  'NONCE_USED',
  'AUTH_MISSING',
  'AUTH_MALFORMED',
  'SIGNATURE_TOO_LONG_LIVED',
  'RATE_LIMITED',
  'TRANSACTION_UNCONFIRMED',
]

/** A refusal costs its signer nothing, so without a limit anyone could fill the disk from an account of their own. */
export const MAX_REFUSALS = 1000

/** A payment as it would be listed if it were refused, less the time and the cause. */
interface Attempted {
  readonly source: string
  readonly activity: Omit<Activity, 'time'>
}

function signedPayment(entries: readonly Entry[], [snapshot]: readonly AccountSnapshot[]) {
  const [entry, ...others] = entries
  // With a false entry beside it, anyone could have a good payment refused.
  if (!entry || !others.every(isDelegateEntry) || snapshot?.address !== entry.address)
    return undefined
  const proof = isLoadable(entry.invocation) ? proofFromScVal(entry.signature) : undefined
  if (!proof) return undefined
  const contexts = contextsOf(entry.invocation)
  // A transfer of 0 is no payment, as in the index.
  const transfers = contexts
    .map((call) => transferOf(call, entry.address))
    .map((transfer) => (transfer?.amount === 0n ? undefined : transfer))
  const index = transfers.findIndex(Boolean)
  const first = transfers[index]
  if (!first) return undefined
  const isBatch = contexts.some((context) => batchedCalls(context, snapshot))
  const transfer = together(first, isBatch ? transfers.filter((one) => !!one) : [first])
  const payload = signaturePayload(entry, snapshot.networkPassphrase)
  return { entry, snapshot, proof, transfer, payload, ruleId: proof.ruleIds[index] }
}

type Transfer = NonNullable<ReturnType<typeof transferOf>>

/**
 * A batch is refused as a whole, so it is listed once. With an item for each payment, one free request
 * would make a hundred rows and webhooks, and push as many older refusals out.
 */
function together({ token, to }: Transfer, all: readonly Transfer[]) {
  return {
    token,
    amount: sum(all.flatMap((one) => (one.token === token ? one.amount : []))),
    to: all.every((one) => one.to === to) ? to : undefined,
    payments: all.length > 1 ? all.length : undefined,
  }
}

type SignedPayment = NonNullable<ReturnType<typeof signedPayment>>

/** Only what a signer of the account really signed is recorded, or strangers could fill its history. */
function isGenuine({ entry, snapshot, proof, payload }: SignedPayment): boolean {
  const listed = snapshot.rules.flatMap(({ signers }) => signers.map(signerId))
  const { ruleIds, signatures } = proof
  const digest = authDigest({
    account: entry.address,
    payload,
    ruleIds,
    form: digestFormOf(snapshot),
  })
  return (
    !freshnessFault(snapshot, entry, snapshot.ledger + 1) &&
    signatures.length > 0 &&
    signatures.every(({ signer }) => listed.includes(signerId(signer))) &&
    !judgeSignatures(snapshot, proof, digest, () => unknown('It signs in another entry.'))
  )
}

function attempted(client: Client, payment: SignedPayment): Attempted {
  const { snapshot, proof, transfer, ruleId } = payment
  const source = bytesToHex(payment.payload)
  const activity = {
    id: `${lastEventId(snapshot.ledger)}-${source.slice(0, 16)}`,
    type: 'payment.refused',
    account: snapshot.address,
    ledger: snapshot.ledger,
    ...amountFields(client, transfer.token, transfer.amount),
    ruleId,
    keys: proof.signatures.map(({ signer }) => formatSigner(signer, snapshot)),
    counterparty: transfer.to,
    payments: transfer.payments,
  } as const
  return { source, activity }
}

/** For a call whose authorization has passed, in case it fails later. */
export function paymentIn(
  client: Client,
  entries: readonly Entry[],
  snapshots: readonly AccountSnapshot[],
): Attempted | undefined {
  const payment = signedPayment(entries, snapshots)
  return payment && attempted(client, payment)
}

/** Past the limit, an account's oldest refusal makes way for its newest, and takes its unsent webhooks along. */
async function makeRoom(transaction: Database, account: string): Promise<void> {
  const refusals = transaction
    .selectFrom('activity')
    .where('account', '=', account)
    .where(IS_REFUSAL)
    .orderBy('id')
    .limit(1)
  const isOver = await refusals.select('id').offset(MAX_REFUSALS).executeTakeFirst()
  const oldest = isOver && (await refusals.select(['id', 'source']).executeTakeFirst())
  if (!oldest) return
  await transaction
    .deleteFrom('activity')
    .where('account', '=', account)
    .where('id', '=', oldest.id)
    .execute()
  await dropDeliveries(transaction, account, oldest.source)
}

/** In the caller's transaction. Says whether it was recorded. */
export async function addRefusal(
  transaction: Database,
  { source, activity }: Attempted,
  { code, message: reason }: Pick<StarlatchError, 'code' | 'message'>,
  now: number,
): Promise<boolean> {
  if (NO_REFUSALS.includes(code)) return false
  // Two at once would each make room by the same row.
  await lock(transaction, 'refusals')
  const refusal = { ...activity, time: new Date(now).toISOString(), code, reason }
  const isNew = await addActivity(transaction, refusal, now, source)
  if (isNew) await makeRoom(transaction, activity.account)
  return isNew
}

/** For a call that was refused at once. */
export async function recordRefusal(
  { client, db, now }: Context,
  entries: readonly Entry[],
  snapshots: readonly AccountSnapshot[],
  error: StarlatchError,
): Promise<boolean> {
  const payment = signedPayment(entries, snapshots)
  if (!payment || !isGenuine(payment)) return false
  return db
    .transaction()
    .execute((transaction) => addRefusal(transaction, attempted(client, payment), error, now()))
}
