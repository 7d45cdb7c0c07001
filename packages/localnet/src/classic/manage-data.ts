import * as xdr from '@stellar/stellar-sdk/xdr'
import { MAX_SUBENTRIES, type Operation } from './operation.ts'

const result = (name: xdr.ManageDataResult['type']) =>
  xdr.OperationResult.opInner(xdr.OperationResultTr.manageData(xdr.ManageDataResult[name]()))

const isPrintableAscii = (byte: number) => byte >= 0x20 && byte <= 0x7e

/** Sets a named value on the source account, or removes it. Each is a subentry, and needs a reserve. */
export function manageData({ dataName, dataValue }: xdr.ManageDataOp): Operation {
  const isValidName = dataName.bytes.length > 0 && dataName.bytes.every(isPrintableAscii)
  return {
    level: 'medium',
    success: result('manageDataSuccess'),
    malformed: isValidName ? undefined : result('manageDataInvalidName'),
    apply(draft, source) {
      const { accountId, numSubEntries } = source
      const key = xdr.LedgerKey.data(new xdr.LedgerKeyData({ accountId, dataName }))
      const exists = draft.get(key) !== undefined
      if (!dataValue) {
        if (!exists) return result('manageDataNameNotFound')
        draft.set(key, undefined)
        draft.putAccount(source, { numSubEntries: numSubEntries - 1 })
        return result('manageDataSuccess')
      }
      if (!exists) {
        if (numSubEntries >= MAX_SUBENTRIES) return xdr.OperationResult.opTooManySubentries()
        if (draft.spendable(source, 1) < 0n) return result('manageDataLowReserve')
        draft.putAccount(source, { numSubEntries: numSubEntries + 1 })
      }
      const entry = new xdr.DataEntry({
        accountId,
        dataName,
        dataValue,
        ext: xdr.DataEntryExt.v0(),
      })
      draft.put(key, xdr.LedgerEntryData.data(entry))
      return result('manageDataSuccess')
    },
  }
}
