import type { Entry } from '../account/entry/entry.ts'
import type { AccountSnapshot } from '../account/snapshot.ts'
import { type Denied, denied } from './verdict.ts'

/** The host's own checks, which hold for every kind of account. */
export function freshnessFault(
  snapshot: AccountSnapshot,
  entry: Entry,
  ledger: number,
): Denied | undefined {
  if (entry.expiration < ledger) {
    return denied(
      'SIGNATURE_EXPIRED',
      `The signature ended with ledger ${entry.expiration}, and this is ledger ${ledger}. Sign again.`,
    )
  }
  const last = ledger + snapshot.maxEntryTtl - 1
  if (entry.expiration > last) {
    return denied(
      'SIGNATURE_TOO_LONG_LIVED',
      `The signature claims to hold until ledger ${entry.expiration}; the network allows ${last} at most.`,
    )
  }
  if ((snapshot.nonces.get(entry.nonce) ?? 0) >= ledger) {
    return denied('NONCE_USED', `Nonce ${entry.nonce} is spent: this entry has been used already.`)
  }
  return undefined
}
