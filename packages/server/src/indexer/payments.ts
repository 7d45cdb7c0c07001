// Token events, and who signed for them.
import type { Activity, Client } from '@starlatch/client'
import {
  authDigest,
  contextsOf,
  type Entry,
  entryFromXdr,
  formatSigner,
  innermost,
  isLoadable,
  judgeSignatures,
  muxedAddress,
  type Proof,
  proofFromScVal,
  read,
  readXdr,
  signaturePayload,
  unknown,
} from '@starlatch/core'
import { getTransaction, innerEnvelope, nodeFault, nonceKey } from '@starlatch/rpc'
import * as xdr from '@stellar/stellar-sdk/xdr'
import { activityOf } from './activity.ts'
import { amountFields } from './amounts.ts'
import type { ChainEvent } from './events.ts'
import { type Kinds, kindsOf } from './kinds.ts'

const LOOKUPS_AT_ONCE = 8

type Authorized = (
  event: ChainEvent,
  account: string,
  amount: bigint,
) => Promise<Pick<Activity, 'ruleId' | 'keys'> | undefined>

/** Finds the rule and the keys in the transaction's own entries, and fetches each transaction once. */
export function attribute(client: Client): Authorized {
  const lanes: Promise<unknown>[] = []
  const lookups = new Map<string, ReturnType<typeof lookUp>>()

  async function lookUp({ hash, ledger }: ChainEvent) {
    const record = await getTransaction(client, hash)
    if (record.status === 'NOT_FOUND' && ledger >= (record.oldestLedger ?? 0))
      throw nodeFault(`has an event of transaction ${hash}, and not the transaction.`)
    const envelope = record.envelopeXdr
      ? read.attempt(() =>
          readXdr(xdr.TransactionEnvelope, record.envelopeXdr ?? '', 'The envelope'),
        )
      : undefined
    const body = envelope && innerEnvelope(envelope).tx.operations[0]?.body
    const auth = body?.type === 'invokeHostFunction' ? body.value.auth : []
    // The chain ignores an entry that is not used, so anyone could add a false one. A used one spends its nonce.
    const entries = auth
      .flatMap((entry) => entryFromXdr(entry) ?? [])
      .filter((entry) => isLoadable(entry.invocation) && wasUsed(entry, record.resultMetaXdr))
    const signers = entries.flatMap(
      ({ signature }) => proofFromScVal(signature)?.signatures.map(({ signer }) => signer) ?? [],
    )
    return {
      entries,
      contracts: await kindsOf(
        client,
        signers.flatMap((signer) => (signer.type === 'external' ? [signer.verifier] : [])),
      ),
    }
  }

  return async (event, account, amount) => {
    if (!lookups.has(event.hash)) {
      const lane = lookups.size % LOOKUPS_AT_ONCE
      const lookup = (lanes[lane] ?? Promise.resolve()).then(() => lookUp(event))
      lanes[lane] = lookup
      lookups.set(event.hash, lookup)
    }
    const { entries, contracts } = await (lookups.get(event.hash) as ReturnType<typeof lookUp>)
    const claims = entries
      .filter(({ address }) => address === account)
      .flatMap((entry) => {
        const index = contextsOf(entry.invocation)
          .map((context) => innermost(context, account))
          .findIndex(
            (call) =>
              call.type === 'call' &&
              call.contract === event.contract &&
              read.attempt(() => read.i128(call.args.at(-1))) === amount,
          )
        const proof = proofFromScVal(entry.signature)
        if (index < 0 || !proof) return []
        const keys = proof.signatures.map(({ signer }) => formatSigner(signer, { contracts }))
        return { entry, proof, by: { ruleId: proof.ruleIds[index], keys } }
      })
    // A false entry can share the nonce of a used one. Unless its signatures give it away, nobody is named.
    const isContested = ({ entry }: (typeof claims)[number]) =>
      entries.some(
        (other) => other !== entry && other.address === account && other.nonce === entry.nonce,
      )
    const [claim, rival] = claims.filter(
      (one) =>
        !isContested(one) || isGenuine(one.entry, one.proof, contracts, client.networkPassphrase),
    )
    if (claims.length === 0) return undefined
    return claim && !(rival && isContested(claim)) ? claim.by : { keys: [] }
  }
}

function isGenuine(
  entry: Entry,
  proof: Proof,
  contracts: Kinds,
  networkPassphrase: string,
): boolean {
  const input = {
    account: entry.address,
    payload: signaturePayload(entry, networkPassphrase),
    ruleIds: proof.ruleIds,
  }
  return (
    proof.signatures.length > 0 &&
    (['0.8', '0.7'] as const).some(
      (form) =>
        !judgeSignatures(
          { contracts, networkPassphrase },
          proof,
          authDigest({ ...input, form }),
          () => unknown('It signs in another entry.'),
        ),
    )
  )
}

/** The meta is searched as bytes, because a newer protocol's may not decode. */
const wasUsed = ({ address, nonce }: Entry, meta = '') =>
  /^[GC]/.test(address) &&
  Buffer.from(meta, 'base64').includes(Buffer.from(nonceKey(address, nonce).toXdr().subarray(4)))

function movementOf({ name, topics, value }: ChainEvent) {
  return read.attempt(() => {
    // With a muxed recipient the value is a map (CAP-67).
    const amount = read.i128(read.field(value, 'amount') ?? value)
    const first = read.address(topics[0])
    if (name === 'transfer')
      return {
        amount,
        from: first,
        to: muxedOf(read.address(topics[1]), read.field(value, 'to_muxed_id')),
      }
    return name === 'mint' ? { amount, to: first } : { amount, from: first }
  })
}

function muxedOf(address: string, id: xdr.ScVal | undefined): string {
  return id?.type === 'scvU64' && address.startsWith('G') ? muxedAddress(address, id.u64) : address
}

/** A token that the operator has not named counts only where the account authorized the payment. */
export async function paymentsIn(
  client: Client,
  event: ChainEvent,
  { isAccount, mayReceive }: Record<'isAccount' | 'mayReceive', (address: string) => boolean>,
  authorized: Authorized,
): Promise<Activity[]> {
  const { from = '', to = '', amount } = movementOf(event) ?? {}
  if (amount === undefined) return []
  const isNamed = client.tokens.some(({ address }) => address === event.contract)
  const money = amountFields(client, event.contract, amount)
  const signed = isAccount(from) ? await authorized(event, from, amount) : undefined
  return [
    ...(isAccount(from) && (isNamed || signed)
      ? [
          {
            ...activityOf(event, from, 'payment.made'),
            ...money,
            ...signed,
            counterparty: to || undefined,
          },
        ]
      : []),
    ...(mayReceive(to) && isNamed && to !== from
      ? [
          {
            ...activityOf(event, to, 'payment.received'),
            ...money,
            counterparty: from || undefined,
          },
        ]
      : []),
  ]
}
