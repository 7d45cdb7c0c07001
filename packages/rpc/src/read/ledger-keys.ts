import { remembered, toScAddress } from '@starlatch/core'
import { StrKey } from '@stellar/stellar-sdk/base'
import * as xdr from '@stellar/stellar-sdk/xdr'

export const toAccountId = (address: string): xdr.PublicKey =>
  xdr.PublicKey.publicKeyTypeEd25519(StrKey.decodeEd25519PublicKey(address))

export const accountKey = (address: string): xdr.LedgerKey =>
  xdr.LedgerKey.account(new xdr.LedgerKeyAccount({ accountId: toAccountId(address) }))

const scAddressOf = remembered(toScAddress)

export const dataKey = (
  contract: string,
  key: xdr.ScVal,
  durability = xdr.ContractDataDurability.persistent,
): xdr.LedgerKey =>
  xdr.LedgerKey.contractData(
    new xdr.LedgerKeyContractData({ contract: scAddressOf(contract), key, durability }),
  )

/** The same object for one contract, as a rule, so that it is encoded once. */
export const instanceKey: (contract: string) => xdr.LedgerKey = remembered((contract) =>
  dataKey(contract, xdr.ScVal.scvLedgerKeyContractInstance()),
)

export const nonceKey = (address: string, nonce: bigint): xdr.LedgerKey =>
  dataKey(
    address,
    xdr.ScVal.scvLedgerKeyNonce(new xdr.ScNonceKey({ nonce })),
    xdr.ContractDataDurability.temporary,
  )

export const codeKey = (wasmHash: string): xdr.LedgerKey =>
  xdr.LedgerKey.contractCode(new xdr.LedgerKeyContractCode({ hash: wasmHash }))
