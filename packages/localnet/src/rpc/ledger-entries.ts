import * as xdr from '@stellar/stellar-sdk/xdr'
import * as z from 'zod/mini'
import { toBase64 } from '../chain/entries.ts'
import { decoded, method, RpcError } from './method.ts'

const MAX_KEYS = 200

export const getLedgerEntries = method(
  z.object({ keys: z.array(z.string()) }),
  (node, { keys }) => {
    if (keys.length > MAX_KEYS) {
      throw new RpcError(
        'invalidParams',
        `key count (${keys.length}) exceeds maximum supported (${MAX_KEYS})`,
      )
    }
    // A real node passes the keys on to Stellar Core, which refuses these.
    if (keys.length === 0 || new Set(keys).size < keys.length)
      throw new RpcError('internal', 'there must be at least one key, and none twice')
    const latestLedger = node.latest.sequence
    const entries = keys.flatMap((text, index) => {
      const key = decoded(xdr.LedgerKey, text)
      if (!key) throw new RpcError('invalidParams', `cannot unmarshal key value at index ${index}`)
      if (key.type === 'ttl')
        throw new RpcError('invalidParams', 'ledger ttl entries cannot be queried directly')
      const bytes = key.toXdr()
      const { entry, liveUntil } = node.entry(bytes) ?? {}
      if (!entry) return []
      // A `LedgerEntry` is a ledger number, the data, and an extension that is always empty here.
      return {
        key: toBase64(bytes),
        xdr: toBase64(entry.subarray(4, -4)),
        extXdr: toBase64(entry.subarray(-4)),
        lastModifiedLedgerSeq: new DataView(entry.buffer, entry.byteOffset).getUint32(0),
        ...(liveUntil !== undefined && {
          liveUntilLedgerSeq: liveUntil < latestLedger ? 0 : liveUntil,
        }),
      }
    })
    return { entries, latestLedger }
  },
)
