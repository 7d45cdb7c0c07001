// An account's entries name each other, so they are found in stages. Keys that later stages will
// probably want go out with the first request, and then those stages need none.
import type * as xdr from '@stellar/stellar-sdk/xdr'
import { type Answered, fetchEntries } from '../read/batch.ts'
import { type Entries, encodeKey, entriesOf } from '../read/ledger.ts'
import type { Network } from '../transport/rpc.ts'

/** Reads entries, and asks the node only for those that it has not had yet. */
export type Reader = (
  keys: readonly xdr.LedgerKey[],
  guesses?: readonly string[],
) => Promise<Entries>

/** It keeps what it has read, so each snapshot takes a new one. */
export function createReader(network: Network): Reader {
  const answers = new Map<string, Answered>()
  return async (keys, guesses = []) => {
    const encoded = new Map(keys.map((key) => [key, encodeKey(key)]))
    const missing = [...encoded.values()].filter((key) => !answers.has(key))
    // A guess alone is not worth a request.
    if (missing.length > 0) {
      const asked = [...missing, ...guesses.filter((key) => !answers.has(key))]
      const fetched = await fetchEntries(network, asked)
      for (const key of asked) answers.set(key, fetched.get(key) as Answered)
    }
    return entriesOf(encoded, answers)
  }
}
