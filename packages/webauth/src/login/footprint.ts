import { type Entry, equalBytes, fromScAddress, readXdr } from '@starlatch/core'
import { fromNode, type Network, readEntries, type Simulation } from '@starlatch/rpc'
import * as xdr from '@stellar/stellar-sdk/xdr'
import { refuse } from '../challenge.ts'

/**
 * SEP-45 lets a challenge write the parties' nonces, and restore the web auth contract's instance.
 * Restoring another archived entry passes too, if the call leaves it as it was. Without that, an
 * account that had been idle for a month could not sign in.
 */
export async function assertNoSideEffects(
  network: Network,
  { data, written }: Simulation,
  entries: readonly Entry[],
): Promise<void> {
  const parties = entries.map(({ address }) => address)
  const ownerOf = (key: xdr.LedgerKey) =>
    key.type === 'contractData' ? fromScAddress(key.contractData.contract) : ''
  const refuseWrite = (key: xdr.LedgerKey) =>
    refuse(
      `it would write to ${ownerOf(key) ? `the storage of ${ownerOf(key)}` : `a ${key.type} entry`}`,
    )

  const archived =
    data.ext.type === 'resourceExt' ? data.ext.resourceExt.archivedSorobanEntries : []
  const restored = data.resources.footprint.readWrite.filter((key, index) => {
    const isNonce = key.type === 'contractData' && key.contractData.key.type === 'scvLedgerKeyNonce'
    if (isNonce && parties.includes(ownerOf(key))) return false
    if (!archived.includes(index)) refuseWrite(key)
    return key.type !== 'contractCode'
  })
  const stored = await readEntries(network, restored)
  for (const key of restored) {
    const before = stored.get(key)?.data
    const text = written.find((entry) => entry.key === key.toXdr('base64'))?.after
    const after = text && fromNode(() => readXdr(xdr.LedgerEntry, text, 'An entry')).data
    if (!before || !after || !equalBytes(before.toXdr(), after.toXdr())) refuseWrite(key)
  }
}
