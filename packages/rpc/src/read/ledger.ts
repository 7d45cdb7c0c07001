import {
  equalBytes,
  type LedgerMoment,
  readXdr,
  SECONDS_PER_LEDGER,
  xdrBytes,
} from '@starlatch/core'
import * as xdr from '@stellar/stellar-sdk/xdr'
import * as z from 'zod/mini'
import { ask, fromNode, type Network } from '../transport/rpc.ts'
import { accountKey } from './ledger-keys.ts'
import { oddStorage } from './odd-storage.ts'

const MAX_KEYS_PER_REQUEST = 200

export interface StoredEntry {
  readonly data: xdr.LedgerEntryData
  /** The last ledger in which the entry is live. A node gives 0 for one that is archived. */
  readonly liveUntil: number | undefined
}

export interface Entries {
  /** The node's latest ledger. */
  readonly ledger: number
  /** The last ledger in which all of the entries are live. */
  readonly liveUntil: number
  get(key: xdr.LedgerKey): StoredEntry | undefined
}

const ledgerEntries = z.object({
  latestLedger: z.int(),
  entries: z.nullish(
    z.array(
      z.object({ key: z.string(), xdr: z.string(), liveUntilLedgerSeq: z.optional(z.int()) }),
    ),
  ),
})

/** The entry with a void value, if all but its value is as its key says. */
function withoutValue(entry: { key: string; xdr: string }) {
  const key = readXdr(xdr.LedgerKey, entry.key, "A ledger entry's key")
  if (key.type !== 'contractData') return undefined
  const fields = { ...key.value, ext: xdr.ExtensionPoint.v0(), val: xdr.ScVal.scvVoid() }
  const blank = xdr.LedgerEntryData.contractData(new xdr.ContractDataEntry(fields))
  const head = blank.toXdr().slice(0, -4)
  const given = xdrBytes(entry.xdr, 'A ledger entry').slice(0, head.length)
  const isInstance = key.value.key.type === 'scvLedgerKeyContractInstance'
  return equalBytes(given, head) ? { blank, isInstance } : undefined
}

/**
 * Anyone's contract can store what we cannot decode: a value that is nested too deeply, or of a newer
 * protocol. Such an instance counts as there, with a void value.
 */
function entryData(entry: { key: string; xdr: string }): xdr.LedgerEntryData {
  try {
    return fromNode(() => readXdr(xdr.LedgerEntryData, entry.xdr, 'A ledger entry'))
  } catch (error) {
    const rest = fromNode(() => withoutValue(entry))
    if (rest?.isInstance) return rest.blank
    throw rest ? oddStorage('sent a stored value that cannot be decoded.') : error
  }
}

/** Reads entries in one round trip. An entry is absent only if the node said so. */
export async function readEntries(
  network: Network,
  keys: readonly xdr.LedgerKey[],
): Promise<Entries> {
  const encoded = new Map(keys.map((key) => [key, key.toXdr('base64')]))
  const wanted = [...new Set(encoded.values())]
  const batches = Array.from({ length: Math.ceil(wanted.length / MAX_KEYS_PER_REQUEST) }, (_, i) =>
    wanted.slice(i * MAX_KEYS_PER_REQUEST, (i + 1) * MAX_KEYS_PER_REQUEST),
  )
  const replies = await Promise.all(
    batches.map((keys) => ask(network, 'getLedgerEntries', { keys }, ledgerEntries)),
  )
  const found = new Map<string, StoredEntry>()
  for (const entry of replies.flatMap(({ entries }) => entries ?? [])) {
    const data = entryData(entry)
    found.set(entry.key, { data, liveUntil: entry.liveUntilLedgerSeq })
  }
  return {
    ledger: Math.max(0, ...replies.map(({ latestLedger }) => latestLedger)),
    liveUntil: [...found.values()].reduce(
      (first, { liveUntil = first }) => Math.min(first, liveUntil),
      Number.POSITIVE_INFINITY,
    ),
    get: (key) => found.get(encoded.get(key) ?? key.toXdr('base64')),
  }
}

export const contractValue = (entry: StoredEntry | undefined): xdr.ScVal | undefined =>
  entry?.data.type === 'contractData' ? entry.data.contractData.val : undefined

/** A classic account's entry, or `undefined` if the node says that there is none. */
export async function readClassicAccount(
  network: Network,
  address: string,
): Promise<xdr.AccountEntry | undefined> {
  const key = accountKey(address)
  const entry = (await readEntries(network, [key])).get(key)
  return entry?.data.type === 'account' ? entry.data.account : undefined
}

const seconds = z.optional(
  z.pipe(z.union([z.int(), z.string().check(z.regex(/^\d{1,15}$/))]), z.transform(Number)),
)
const health = z.object({
  oldestLedger: z.optional(z.int()),
  latestLedger: z.int(),
  latestLedgerCloseTime: seconds,
  nextLedgerCloseTime: seconds,
})

/**
 * The ledger that a transaction sent now would land in. A node that has fallen behind fails
 * `getHealth`, so its old state is never judged as current. The localnet says when its next ledger
 * would close, because it closes none while idle.
 */
export async function nextLedger(network: Network): Promise<LedgerMoment> {
  const reply = await ask(network, 'getHealth', undefined, health)
  const latestTime = reply.latestLedgerCloseTime ?? Math.floor(Date.now() / 1000)
  return {
    sequence: reply.latestLedger + 1,
    time: reply.nextLedgerCloseTime ?? latestTime + SECONDS_PER_LEDGER,
  }
}

/** The ledgers whose transactions and events the node holds. */
export async function ledgerRange(network: Network): Promise<{ oldest: number; latest: number }> {
  const { oldestLedger = 1, latestLedger } = await ask(network, 'getHealth', undefined, health)
  return { oldest: oldestLedger, latest: latestLedger }
}
