import { toAccountId } from '@starlatch/rpc'
import * as xdr from '@stellar/stellar-sdk/xdr'
import type { Draft } from './draft.ts'
import { addressOf } from './operation.ts'

type Credit = Exclude<
  xdr.Asset | xdr.ChangeTrustAsset,
  { type: 'assetTypeNative' | 'assetTypePoolShare' }
>

export const AUTHORIZED = 1

export function creditAsset(credit: Credit) {
  const isShort = credit.type === 'assetTypeCreditAlphanum4'
  const asset = isShort
    ? xdr.TrustLineAsset.assetTypeCreditAlphanum4(credit.alphaNum4)
    : xdr.TrustLineAsset.assetTypeCreditAlphanum12(credit.alphaNum12)
  const keyOf = (holder: string) =>
    xdr.LedgerKey.trustline(new xdr.LedgerKeyTrustLine({ accountId: toAccountId(holder), asset }))
  return {
    asset,
    issuer: addressOf(credit.value.issuer),
    isValid: (isShort ? /^[a-z\d]{1,4}\0*$/i : /^[a-z\d]{5,12}\0*$/i).test(
      String.fromCharCode(...credit.value.assetCode.value),
    ),
    lineOf(draft: Draft, holder: string): xdr.TrustLineEntry | undefined {
      const data = draft.get(keyOf(holder))
      return data?.type === 'trustline' ? data.trustLine : undefined
    },
    putLine(
      draft: Draft,
      holder: string,
      line: ConstructorParameters<typeof xdr.TrustLineEntry>[0] | undefined,
    ): void {
      if (line)
        draft.put(keyOf(holder), xdr.LedgerEntryData.trustline(new xdr.TrustLineEntry(line)))
      else draft.set(keyOf(holder), undefined)
    },
  }
}
