// Stellar assets as XDR. The SDK's `Asset` would add its key pairs and a second Ed25519 library to a page's bundle.
import { contractAddress, utf8ToBytes } from '@starlatch/core'
import { toAccountId } from '@starlatch/rpc'
import * as xdr from '@stellar/stellar-sdk/xdr'

/** XLM has no issuer. Any other code is 1 to 12 letters and digits. */
export interface Asset {
  readonly code: string
  readonly issuer?: string
}

/** An issued asset, as one of the two XDR unions that can hold it. */
export function issuedAsset<Value>(
  union: {
    assetTypeCreditAlphanum4(asset: xdr.AlphaNum4): Value
    assetTypeCreditAlphanum12(asset: xdr.AlphaNum12): Value
  },
  code: string,
  issuer: string,
): Value {
  const isShort = code.length <= 4
  const assetCode = utf8ToBytes(code.padEnd(isShort ? 4 : 12, '\0'))
  const fields = { assetCode, issuer: toAccountId(issuer) }
  return isShort
    ? union.assetTypeCreditAlphanum4(new xdr.AlphaNum4(fields))
    : union.assetTypeCreditAlphanum12(new xdr.AlphaNum12(fields))
}

/** The address of an asset's contract. */
export function assetAddress({ code, issuer }: Asset, networkPassphrase: string): string {
  const asset = issuer
    ? issuedAsset<xdr.Asset>(xdr.Asset, code, issuer)
    : xdr.Asset.assetTypeNative()
  return contractAddress(
    networkPassphrase,
    xdr.ContractIdPreimage.contractIdPreimageFromAsset(asset),
  )
}
