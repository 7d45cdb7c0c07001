import { equalBytes } from '@starlatch/core'
import { accountKey } from '@starlatch/rpc'
import * as xdr from '@stellar/stellar-sdk/xdr'
import { fromBase64, ledgerEntry, toBase64 } from '../chain/entries.ts'
import type { Header } from '../chain/host.ts'
import type { Change } from '../chain/outcome.ts'
import type { LookUp, Stored } from '../chain/store.ts'

export type Draft = ReturnType<typeof draftOver>

/** Writes that lie over a ledger, or over another draft, and can be dropped. */
export function draftOver(below: LookUp, header: Header) {
  const writes = new Map<string, Stored | undefined>()
  const stored = (key: Uint8Array) =>
    writes.has(toBase64(key)) ? writes.get(toBase64(key)) : below(key)
  const set = (key: xdr.LedgerKey, value: Stored | undefined) =>
    void writes.set(key.toXdr('base64'), value)
  const get = (key: xdr.LedgerKey) => {
    const found = stored(key.toXdr())
    return found && xdr.LedgerEntry.fromXdr(found.entry).data
  }
  const put = (key: xdr.LedgerKey, data: xdr.LedgerEntryData) =>
    set(key, { entry: ledgerEntry(data, header.sequence).toXdr(), liveUntil: undefined })

  return {
    header,
    stored,
    set,
    get,
    put,
    account(address: string): xdr.AccountEntry | undefined {
      const data = get(accountKey(address))
      return data?.type === 'account' ? data.account : undefined
    },
    /** Writes an account with some of its fields changed. */
    putAccount(account: xdr.AccountEntry, changes: Partial<xdr.AccountEntry> = {}) {
      const key = xdr.LedgerKey.account(new xdr.LedgerKeyAccount({ accountId: account.accountId }))
      const changed = { ...account, ...changes }
      put(
        key,
        xdr.LedgerEntryData.account(
          new xdr.AccountEntry({ ...changed, ext: extensionOf(changed) }),
        ),
      )
    },
    /** What an account can spend and still hold its reserve, with `more` subentries than it has. */
    spendable: (account: xdr.AccountEntry, more = 0): bigint =>
      account.balance - BigInt((2 + account.numSubEntries + more) * header.baseReserve),
    changes: (): Change[] =>
      [...writes]
        .map(([text, after]) => ({ key: fromBase64(text), before: below(fromBase64(text)), after }))
        .filter(({ before, after }) =>
          before && after
            ? before.liveUntil !== after.liveUntil || !equalBytes(before.entry, after.entry)
            : before !== after,
        ),
  }
}

type Extended = Pick<xdr.AccountEntry, 'ext' | 'signers'>

/** When the account's sequence number last moved. */
export function sequenceMark({
  ext,
}: Pick<xdr.AccountEntry, 'ext'>): xdr.AccountEntryExtensionV3 | undefined {
  const v2 = ext.type === 'v1' && ext.v1.ext.type === 'v2' ? ext.v1.ext.v2 : undefined
  return v2?.ext.type === 'v3' ? v2.ext.v3 : undefined
}

/** There are no offers and no sponsors here, so the mark is all that an account's extension holds. */
export function extensionOf(account: Extended, mark = sequenceMark(account)): xdr.AccountEntryExt {
  if (!mark) return account.ext
  const v2 = new xdr.AccountEntryExtensionV2({
    numSponsored: 0,
    numSponsoring: 0,
    signerSponsoringIDs: account.signers.map(() => null),
    ext: xdr.AccountEntryExtensionV2Ext.v3(mark),
  })
  const liabilities = new xdr.Liabilities({ buying: 0n, selling: 0n })
  return xdr.AccountEntryExt.v1(
    new xdr.AccountEntryExtensionV1({ liabilities, ext: xdr.AccountEntryExtensionV1Ext.v2(v2) }),
  )
}
