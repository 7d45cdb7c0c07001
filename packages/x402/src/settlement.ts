// Whether a payment that was handed over has been made. The chain says so, and never the seller.
import { type Account, holderOf } from '@starlatch/client'
import {
  callContext,
  type Entry,
  entryFromXdr,
  equalBytes,
  read,
  sc,
  toScAddress,
} from '@starlatch/core'
import {
  ask,
  getTransaction,
  ifReadable,
  innerEnvelope,
  ledgerRange,
  nonceKey,
  readEntries,
  seenLedger,
} from '@starlatch/rpc'
import * as xdr from '@stellar/stellar-sdk/xdr'
import * as z from 'zod/mini'

/** What a signed payment moves. The amount is in base units. */
export interface Moved {
  readonly token: string
  readonly payee: string
  readonly amount: string
}

/** A payment that the chain has. */
export interface Settled extends Moved {
  readonly hash: string
}

/** A payment that was handed over, with the first and the last ledger that can hold it. */
export interface Try extends Moved {
  readonly first: number
  readonly last: number
}

/** `unknown` is for a node that cannot tell. */
export type Found = Settled | 'none' | 'unknown'

/** An entry can ride along in a transaction that never uses it. One that is used leaves its nonce behind. */
function wroteNonce(meta: xdr.TransactionMeta, address: string, nonce: bigint): boolean {
  const operations = meta.type === 'v3' || meta.type === 'v4' ? meta.value.operations : []
  const owner = toScAddress(address).toXdr()
  return operations
    .flatMap(({ changes }) => changes)
    .flatMap((change) =>
      change.type === 'ledgerEntryCreated' || change.type === 'ledgerEntryUpdated'
        ? change.value.data
        : [],
    )
    .flatMap((data) => (data.type === 'contractData' ? data.value : []))
    .some(
      ({ contract, key }) =>
        key.type === 'scvLedgerKeyNonce' &&
        key.value.nonce === nonce &&
        equalBytes(contract.toXdr(), owner),
    )
}

function movedBy({ invocation: { function: fn } }: Entry): Moved | undefined {
  if (fn.type !== 'sorobanAuthorizedFunctionTypeContractFn') return undefined
  const { contract, args } = callContext(fn.contractFn)
  return read.attempt(() => ({
    token: contract,
    payee: read.address(args[1]),
    amount: String(read.i128(args[2])),
  }))
}

/** Where it cannot be told which of several tries was paid, the record must not say too little. */
const dearestOf = <T extends Moved>(tries: readonly T[]): T | undefined =>
  tries.toSorted((a, b) => Number(BigInt(b.amount) - BigInt(a.amount)))[0]

/** The payment under this nonce that a transaction made. */
export async function paymentIn(
  { client, address }: Account,
  nonce: bigint,
  hash: string,
): Promise<Found> {
  const { status, envelopeXdr, resultMetaXdr } = await getTransaction(client, hash)
  if (status === 'FAILED') return 'none'
  const envelope = ifReadable(xdr.TransactionEnvelope, envelopeXdr)
  if (!envelope) return 'unknown'
  const signed = innerEnvelope(envelope)
    .tx.operations.flatMap(({ body }) =>
      body.type === 'invokeHostFunction' ? body.value.auth : [],
    )
    .flatMap((entry) => entryFromXdr(entry) ?? [])
    .filter((entry) => entry.address === address && entry.nonce === nonce)
  const moved = dearestOf(signed.flatMap((entry) => movedBy(entry) ?? []))
  if (!moved) return 'none'
  const meta = ifReadable(xdr.TransactionMeta, resultMetaXdr)
  if (!meta) return 'unknown'
  return wroteNonce(meta, address, nonce) ? { ...moved, hash } : 'none'
}

/** Whether the chain remembers the nonce as used, and the ledger that says so. */
export async function readNonce({ client, address }: Account, nonce: bigint) {
  const key = nonceKey(address, nonce)
  const entries = await readEntries(client, [key])
  return { isSpent: entries.get(key) !== undefined, ledger: entries.ledger }
}

/** Where to look: a span of ledgers, and the token and the payee if those are known. */
export type Search = Pick<Try, 'first' | 'last'> & Partial<Moved>

const MAX_EVENTS = 1000

const eventsReply = z.object({
  latestLedger: z.int(),
  events: z.nullish(z.array(z.object({ txHash: z.string() }))),
})

/** The events of the account's transfers that fit the search. */
async function transfersIn({ client, address }: Account, { first, last, token, payee }: Search) {
  const topics = [
    sc.symbol('transfer').toXdr('base64'),
    sc.address(address).toXdr('base64'),
    payee === undefined ? '*' : sc.address(holderOf(payee)).toXdr('base64'),
  ]
  const params = {
    startLedger: first,
    endLedger: last + 1,
    // A Stellar asset adds its name as a fourth topic.
    filters: [
      { type: 'contract', contractIds: token && [token], topics: [topics, [...topics, '*']] },
    ],
    pagination: { limit: MAX_EVENTS },
  }
  const minLedger = Math.min(last, seenLedger(client))
  return (await ask(client, 'getEvents', params, eventsReply, { minLedger })).events ?? []
}

/** Looks for the payment in the node's history, which outlasts the chain's memory of a nonce. */
export async function findPayment(
  agent: Account,
  nonce: bigint,
  searches: readonly Search[],
): Promise<Found> {
  const { oldest } = await ledgerRange(agent.client)
  const looked = new Set<string>()
  let isSure = true
  for (const search of searches) {
    isSure &&= search.first >= oldest
    if (search.last < oldest || search.first > seenLedger(agent.client)) continue
    const events = await transfersIn(agent, { ...search, first: Math.max(search.first, oldest) })
    isSure &&= events.length < MAX_EVENTS
    for (const { txHash } of events) {
      if (looked.has(txHash)) continue
      looked.add(txHash)
      const found = await paymentIn(agent, nonce, txHash)
      if (typeof found === 'object') return found
      // A transfer that the node lists and cannot show may be this very payment.
      isSure &&= found === 'none'
    }
  }
  return isSure ? 'none' : 'unknown'
}

/** A payment whose nonce is spent, as far as it can be told which try it was. */
export async function whichWasPaid(
  agent: Account,
  nonce: bigint,
  tries: readonly Try[],
): Promise<Partial<Settled>> {
  const found = await findPayment(agent, nonce, tries).catch(() => 'unknown' as const)
  return typeof found === 'object' ? found : { ...dearestOf(tries) }
}
