// A refused payment is on no ledger, so the relayer reports it.
import {
  type AccountSnapshot,
  authDigest,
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
  unknown,
} from '@starlatch/core'
import type { Context } from '../context.ts'
import { transferOf } from '../relay/in-flight.ts'
import { addActivity } from './activity.ts'
import { amountFields } from './amounts.ts'

/** Anyone can cause these, by sending again what an account has signed, or by sending it with another call. */
const REPLAYS = ['NONCE_USED', 'AUTH_MISSING', 'AUTH_MALFORMED', 'RATE_LIMITED']

/** Only what a signer of the account really signed is recorded, or strangers could fill its history. */
export async function recordRefusal(
  { client, db, now }: Context,
  entries: readonly Entry[],
  [snapshot]: readonly AccountSnapshot[],
  error: StarlatchError,
): Promise<boolean> {
  const [entry, ...others] = entries
  // With a false entry beside it, anyone could have a good payment refused.
  if (!others.every(isDelegateEntry)) return false
  const proof = entry && isLoadable(entry.invocation) ? proofFromScVal(entry.signature) : undefined
  if (!entry || !proof || snapshot?.address !== entry.address || REPLAYS.includes(error.code))
    return false
  const { address: account, ledger } = snapshot
  const transfers = contextsOf(entry.invocation).map((context) => transferOf(context, account))
  const index = transfers.findIndex(Boolean)
  const listed = snapshot.rules.flatMap(({ signers }) => signers.map(signerId))
  const payload = signaturePayload(entry, snapshot.networkPassphrase)
  const digest = authDigest({
    account,
    payload,
    ruleIds: proof.ruleIds,
    form: digestFormOf(snapshot),
  })
  const isGenuine =
    !freshnessFault(snapshot, entry, ledger + 1) &&
    proof.signatures.length > 0 &&
    proof.signatures.every(({ signer }) => listed.includes(signerId(signer))) &&
    !judgeSignatures(snapshot, proof, digest, () => unknown('It signs in another entry.'))
  const transfer = transfers[index]
  if (!transfer || !isGenuine) return false

  const source = bytesToHex(payload)
  const activity = {
    ...{
      id: `${lastEventId(ledger)}-${source.slice(0, 16)}`,
      account,
      ledger,
      time: new Date(now()).toISOString(),
    },
    ...amountFields(client, transfer.token, transfer.amount),
    type: 'payment.refused',
    ruleId: proof.ruleIds[index],
    keys: proof.signatures.map(({ signer }) => formatSigner(signer, snapshot)),
    counterparty: transfer.to,
    code: error.code,
    reason: error.message,
  } as const
  return db
    .transaction()
    .execute((transaction) => addActivity(transaction, activity, now(), source))
}
