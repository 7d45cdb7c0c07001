import { base64Text, equalBytes, readXdr, xdrBytes } from '@starlatch/core'
import * as xdr from '@stellar/stellar-sdk/xdr'
import { fromNode, type Network } from '../transport/rpc.ts'
import { type Answered, fetchEntries } from './batch.ts'
import { decodeEntry } from './decode-entry.ts'
import { oddStorage } from './odd-storage.ts'

export interface StoredEntry {
  readonly data: xdr.LedgerEntryData
  /** The last ledger in which the entry is live. A node gives 0 for one that is archived. */
  readonly liveUntil: number | undefined
}

export interface Entries {
  /** The ledger that they are of. If they took several requests, the oldest of those. */
  readonly ledger: number
  /** The last ledger in which all of the entries are live. */
  readonly liveUntil: number
  get(key: xdr.LedgerKey): StoredEntry | undefined
}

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
    return fromNode(() => decodeEntry(entry.xdr))
  } catch (error) {
    const rest = fromNode(() => withoutValue(entry))
    if (rest?.isInstance) return rest.blank
    throw rest ? oddStorage('sent a stored value that cannot be decoded.') : error
  }
}

/** Decodes, when they are asked for, those of a node's answers that `encoded` names. */
export function entriesOf(
  encoded: ReadonlyMap<xdr.LedgerKey, string>,
  answers: ReadonlyMap<string, Answered>,
): Entries {
  const own = [...encoded.values()].flatMap((key) => answers.get(key) ?? [])
  const lowest = (values: number[]) => values.reduce((a, b) => Math.min(a, b), Infinity)
  const decoded = new Map<string, StoredEntry>()
  return {
    ledger: own.length > 0 ? lowest(own.map(({ ledger }) => ledger)) : 0,
    liveUntil: lowest(own.flatMap(({ entry }) => entry?.liveUntilLedgerSeq ?? [])),
    get(key) {
      const entry = answers.get(encoded.get(key) ?? encodeKey(key))?.entry
      if (!entry) return undefined
      const { liveUntilLedgerSeq: liveUntil } = entry
      const stored = decoded.get(entry.key) ?? { data: entryData(entry), liveUntil }
      decoded.set(entry.key, stored)
      return stored
    },
  }
}

const encodedKeys = new WeakMap<xdr.LedgerKey, string>()

/** A key as a node takes it. */
export function encodeKey(key: xdr.LedgerKey): string {
  const text = encodedKeys.get(key) ?? base64Text.encode(key.toXdr())
  encodedKeys.set(key, text)
  return text
}

/** Reads entries in one round trip. An entry is absent only if the node said so. */
export async function readEntries(
  network: Network,
  keys: readonly xdr.LedgerKey[],
): Promise<Entries> {
  const encoded = new Map(keys.map((key) => [key, encodeKey(key)]))
  return entriesOf(encoded, await fetchEntries(network, [...encoded.values()]))
}

export const contractValue = (entry: StoredEntry | undefined): xdr.ScVal | undefined =>
  entry?.data.type === 'contractData' ? entry.data.contractData.val : undefined
