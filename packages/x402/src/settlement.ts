// Whether a payment that was handed over has been made. The chain says so, and never the seller.
import type { Account } from '@starlatch/client'
import { entryFromXdr, sc } from '@starlatch/core'
import {
  ask,
  getTransaction,
  ifReadable,
  innerEnvelope,
  ledgerRange,
  nodeFault,
  nonceKey,
  readEntries,
} from '@starlatch/rpc'
import * as xdr from '@stellar/stellar-sdk/xdr'
import * as z from 'zod/mini'

/** A signed payment, as far as it takes to find it on the chain. */
export interface Trace {
  readonly token: string
  /** The holder that the token's event names. */
  readonly payee: string
  /** The first and the last ledger that can hold it. */
  readonly first: number
  readonly last: number
}

/** Whether that transaction succeeded, and with the account's entry under this nonce. */
export async function usesNonce(
  { client, address }: Account,
  nonce: bigint,
  hash: string,
): Promise<boolean> {
  const { status, envelopeXdr } = await getTransaction(client, hash)
  const envelope = status === 'SUCCESS' && ifReadable(xdr.TransactionEnvelope, envelopeXdr)
  if (!envelope) return false
  return innerEnvelope(envelope)
    .tx.operations.flatMap(({ body }) =>
      body.type === 'invokeHostFunction' ? body.value.auth : [],
    )
    .map(entryFromXdr)
    .some((entry) => entry?.address === address && entry.nonce === nonce)
}

/** Whether the chain remembers the nonce as used, and the ledger that says so. */
export async function readNonce({ client, address }: Account, nonce: bigint) {
  const key = nonceKey(address, nonce)
  const entries = await readEntries(client, [key])
  return { isSpent: entries.get(key) !== undefined, ledger: entries.ledger }
}

const MAX_EVENTS = 1000

const eventsReply = z.object({
  latestLedger: z.int(),
  events: z.nullish(z.array(z.object({ txHash: z.string() }))),
})

/** The transactions in which the token tells of a transfer from the account to the payee. */
async function candidates({ client, address }: Account, trace: Trace): Promise<string[]> {
  const head = [sc.symbol('transfer'), sc.address(address), sc.address(trace.payee)]
  const topics = head.map((topic) => topic.toXdr('base64'))
  const params = {
    startLedger: trace.first,
    endLedger: trace.last + 1,
    // A Stellar asset adds its name as a fourth topic.
    filters: [{ type: 'contract', contractIds: [trace.token], topics: [topics, [...topics, '*']] }],
    pagination: { limit: MAX_EVENTS },
  }
  const { events } = await ask(client, 'getEvents', params, eventsReply)
  if (events?.length === MAX_EVENTS) throw nodeFault('has too many such payments to look through.')
  return [...new Set(events?.map(({ txHash }) => txHash))]
}

/**
 * Looks for the payment in the node's history, which outlasts the chain's memory of a nonce.
 * Resolves to its hash, to `none`, or to `unknown` if that history no longer reaches back so far.
 */
export async function findPayment(
  agent: Account,
  nonce: bigint,
  traces: readonly Trace[],
): Promise<{ readonly hash: string } | 'none' | 'unknown'> {
  const { oldest, latest } = await ledgerRange(agent.client)
  for (const trace of traces.filter(({ first }) => first >= oldest && first <= latest)) {
    for (const hash of await candidates(agent, trace)) {
      if (await usesNonce(agent, nonce, hash)) return { hash }
    }
  }
  return traces.some(({ first }) => first < oldest) ? 'unknown' : 'none'
}
