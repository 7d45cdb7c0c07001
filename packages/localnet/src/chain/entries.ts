import { toAccountId } from '@starlatch/rpc'
import * as xdr from '@stellar/stellar-sdk/xdr'

export const ledgerEntry = (
  data: xdr.LedgerEntryData,
  lastModifiedLedgerSeq: number,
): xdr.LedgerEntry =>
  new xdr.LedgerEntry({ lastModifiedLedgerSeq, data, ext: xdr.LedgerEntryExt.v0() })

/** A classic account as it is when created in `ledger`. */
export const newAccount = (address: string, balance: bigint, ledger: number): xdr.AccountEntry =>
  new xdr.AccountEntry({
    accountId: toAccountId(address),
    balance,
    seqNum: BigInt(ledger) << 32n,
    numSubEntries: 0,
    inflationDest: null,
    flags: 0,
    homeDomain: '',
    thresholds: Uint8Array.of(1, 0, 0, 0),
    signers: [],
    ext: xdr.AccountEntryExt.v0(),
  })

/** For large values, many times faster than the SDK's `toXdr('base64')`. */
export const toBase64 = (bytes: Uint8Array): string =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('base64')

export const fromBase64 = (text: string): Uint8Array => Buffer.from(text, 'base64')
