// All that a server asks of its node for a SEP-45 challenge, which is one call at most.
import { read } from '@starlatch/core'
import { linkOf, seenLedger } from '../link/link.ts'
import { healthOf } from '../read/health.ts'
import { instanceOf } from '../read/instance.ts'
import { contractValue, readEntries } from '../read/ledger.ts'
import { instanceKey } from '../read/ledger-keys.ts'
import { isOddStorage } from '../read/odd-storage.ts'
import { lastSettings } from '../read/settings.ts'
import type { Network } from '../transport/rpc.ts'
import { countersOf, layoutOf, rememberRules } from './layout.ts'
import { noteLikelyPolicy } from './proof-guesses.ts'
import { storedKey } from './storage-keys.ts'

/** The part of the time between two ledgers for which challenges share one answer. */
const SHARED_PART = 1 / 5

/** The newest ledger, and the time between ledgers. */
export interface LatestLedger {
  readonly latestLedger: number
  readonly ledgerSeconds: number
}

/**
 * What the end of a challenge for `account` is counted from. Nothing is decided on it: the signed
 * challenge is judged on state and settings that are read then.
 */
export async function ledgerBeforeLogin(network: Network, account: string): Promise<LatestLedger> {
  const { intervalMs, localnet } = linkOf(network).chain
  // A localnet with one node cannot fall behind, and any answer names its ledger. There the judge
  // needs a call of its own for the time, so this one prepares the only read that is left for it.
  const call = localnet?.isLatest
    ? readOutline(network, account)
    : healthOf(network, intervalMs * SHARED_PART)
  const [{ ledgerSeconds }] = await Promise.all([lastSettings(network), call])
  return { latestLedger: seenLedger(network), ledgerSeconds }
}

/** Learns how far the account has counted, and which policy it has, to guess its entries by. */
async function readOutline(network: Network, account: string): Promise<void> {
  const newestPolicyId = Math.max(layoutOf(network, account).nextPolicyId - 1, 0)
  const ownKey = instanceKey(account)
  const policyKey = storedKey(account, 'PolicyData', newestPolicyId)
  const entries = await readEntries(network, [ownKey, policyKey])
  const instance = instanceOf(entries.get(ownKey))
  if (!instance?.kind.startsWith('account')) return
  const nothingRead = { lookedUp: [], rules: [], isComplete: false }
  rememberRules(network, account, { ...countersOf(instance), ...nothingRead })
  try {
    const stored = contractValue(entries.get(policyKey))
    const policy = stored && read.attempt(() => read.address(read.field(stored, 'policy')))
    if (policy?.startsWith('C')) noteLikelyPolicy(network, policy)
  } catch (error) {
    // A guess is no reason to refuse a challenge.
    if (!isOddStorage(error)) throw error
  }
}
